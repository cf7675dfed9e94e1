"""Times the Python host of benchmark B1 with its 179 gradients, on one thread.

Usage: b1_host.py RELEASE_DIRECTORY REPEATS
"""

import json
import os
import runpy
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

if __name__ == "__main__":
    os.environ |= {"FESRA_LIBRARY": f"{sys.argv[1]}/libfesra.so", "OPENBLAS_NUM_THREADS": "1"}
    sys.path.insert(0, str(ROOT / "bindings" / "python"))
    host = runpy.run_path(str(ROOT / "examples" / "python" / "steel_frame.py"))
    seconds = []
    for _ in range(int(sys.argv[2])):
        start = time.process_time()
        host["push"](list(host["NOMINAL"].values()))
        seconds.append(time.process_time() - start)
    print(json.dumps({"seconds": min(seconds)}))
