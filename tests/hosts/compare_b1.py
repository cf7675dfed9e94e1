"""Compares what two hosts print for benchmark B1. Usage: compare_b1.py EXPECTED.json FOUND.json TOLERANCE.

Gradients are matched by their order. Each is measured against the largest of its kind, such as all the fy.
"""

import json
import sys
from pathlib import Path

expected, found = (json.loads(Path(path).read_text("utf-8")) for path in sys.argv[1:3])
kinds: dict[str, list[tuple[float, float]]] = {}
kinds["response"] = list(zip(expected["response"][0], found["response"][0], strict=True))
for (name, ours), theirs in zip(expected["gradient"].items(), found["gradient"].values(), strict=True):
    kinds.setdefault(name.rstrip("0123456789"), []).extend(zip(ours[0], theirs[0], strict=True))
errors = [abs(a - b) / max(abs(a) for a, _ in pairs) for pairs in kinds.values() for a, b in pairs]
print(f"{Path(sys.argv[2]).stem}: {len(found['gradient'])} gradients, largest error {max(errors):.1e}")
sys.exit(0 if found["gradient"] and all(error <= float(sys.argv[3]) for error in errors) else 1)
