# Installs the Python package from a wheel and from a git URL, and runs FORM on the frame with the sources gone.
. tests/hosts/snapshot.bash
needs git
"$PYTHON" -c 'import hatchling, numpy, pip' || { echo "pip, hatchling or NumPy is missing" && exit 77; }
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
unset FESRA_LIBRARY LD_LIBRARY_PATH
pip() { "$PYTHON" -m pip "$@" --no-index --no-deps --no-build-isolation --no-cache-dir; }

pip wheel . --wheel-dir "$outside"
pip install "$outside"/fesra-*-py3-none-*.whl --target "$outside/from a wheel"

# pip's clone equals the working tree. A copy of the build, dated ahead of it, spares Cargo compiling it again.
snapshot "$WORK/origin"
mkdir -p "$outside/build/release"
cp -r "$RELEASE"/{.fingerprint,build,deps} "$outside/build/release"
find "$outside/build" -exec touch -d "@$(($(date +%s) + 3600))" {} +
CARGO_TARGET_DIR=$outside/build pip install "git+file://$WORK/origin" --target "$outside/from git"
rm -rf "$WORK/origin" "$outside/build"

cp examples/python/steel_frame.py "$outside"
cd "$outside"
for site in "$outside"/from*; do
    export PYTHONPATH=$site OPENBLAS_NUM_THREADS=1
    [ -e "$site/fesra/py.typed" ] && [ -e "$site/fesra/plot/__init__.py" ] || exit 1
    "$PYTHON" -c 'import fesra; print(fesra._library.PATH)' | grep -xF "$site/fesra/libfesra.so"
    "$PYTHON" steel_frame.py | grep -x 'beta = 2.011.'
done
