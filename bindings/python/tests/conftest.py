"""tests/hosts/python.sh runs these tests, with FESRA_LIBRARY set to the release build."""

import os

os.environ["MPLBACKEND"] = "Agg"
os.environ["OPENBLAS_NUM_THREADS"] = "1"
