"""What all benchmarks share: running a program, and printing a figure beside its limit."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import Any


def run(*command: str | Path) -> dict[str, Any]:
    """The JSON object that a program prints."""
    printed: dict[str, Any] = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return printed


def limit(label: str, value: float, most: float, unit: str) -> bool:
    """Prints a figure that has an upper limit, and says whether it keeps it."""
    print(
        f"{label:<28}{value:>10.2f} {unit}; limit {most:g}{'' if value <= most else ', MISSED'}", flush=True
    )
    return value <= most
