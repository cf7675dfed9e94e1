# Runs the Python package's tests against the release build.
"$PYTHON" -c 'import matplotlib, numpy, pytest, skfem, tqdm' || { echo "NumPy, tqdm, Matplotlib, scikit-fem or pytest is missing" && exit 77; }
FESRA_LIBRARY=$RELEASE/libfesra.so "$PYTHON" -m pytest -q --basetemp "$WORK"
