"""How time and memory grow with the elements, the steps and the gradients, up to a frame of 10,000 DOFs.

Usage: scale.py RELEASE_DIRECTORY. bench.py runs it too.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from rows import limit

BAY, STOREY = 6.0, 3.5
STEEL = {"law": "bilinear", "E": 2e8, "fy": 3e5, "b": 0.02}
SHAPE = {"type": "wide_flange", "d": 0.4, "tw": 0.02, "bf": 0.3, "tf": 0.025, "n_web": 10, "n_flange": 2}


@dataclass(frozen=True)
class Frame:
    """A steel frame of ten storeys with two elements to a member, pushed to a drift of 2%."""

    bays: int = 11
    steps: int = 100
    gradients: int = 100
    storeys: int = 10
    options: str = ""

    def case(self) -> dict[str, Any]:
        lines, floors = self.bays + 1, range(1, self.storeys + 1)
        nodes = [[BAY * i, STOREY * j] for j in range(self.storeys + 1) for i in range(lines)]
        columns = [(lines * (j - 1) + i, lines * j + i) for j in floors for i in range(lines)]
        beams = [(lines * j + i, lines * j + i + 1) for j in floors for i in range(self.bays)]
        ends = []
        for a, b in columns + beams:
            ends += [[a, len(nodes)], [len(nodes), b]]
            nodes.append([(p + q) / 2 for p, q in zip(nodes[a], nodes[b], strict=True)])
        beam = {"type": "displacement_beam", "rule": "legendre", "points": 4, "transform": "linear"}
        forces = [{"node": lines * j + i, "force": [j, 0, 0]} for j in floors for i in range(lines)]
        roof, own = lines * self.storeys, range(len(ends))
        names = [("materials", "fy"), ("materials", "E"), ("sections", "d"), ("sections", "tf")]
        pointers = [f"/{group}/{i}/{name}" for group, name in names for i in own][: self.gradients]
        push = {"node": roof, "dof": 0, "du": 0.02 * STOREY * self.storeys / self.steps}
        return {
            "ndm": 2,
            "ndf": 3,
            "options": self.options,
            "nodes": nodes,
            "supports": [{"node": i, "dofs": [0, 1, 2]} for i in range(lines)],
            "materials": [STEEL for _ in own],
            "sections": [{**SHAPE, "material": i} for i in own],
            "elements": [{**beam, "nodes": pair, "section": i} for i, pair in enumerate(ends)],
            "loads": [{"series": "linear", "factor": 1.0, "nodal": forces}],
            "analysis": [{"type": "displacement_control", "steps": self.steps, **push}],
            "parameters": [{"name": pointer, "moves": {pointer: 1}} for pointer in pointers],
            "record": {"steps": [self.steps], "responses": [{"kind": "load_factor"}]},
        }


@dataclass(frozen=True)
class Run:
    seconds: float
    mib: float
    gradient: list[float]


def run(release: Path, frame: Frame, method: str) -> Run:
    """The time of the analysis, and the peak memory of the whole process."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as case:
        json.dump(frame.case(), case)
        case.flush()
        command = [str(release / "examples" / "run_case"), case.name, "--method", method]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            printed = json.load(process.stdout)
            usage = os.wait4(process.pid, 0)[2]
    slopes = [rows[0][-1] for rows in printed["gradient"].values()]
    return Run(printed["seconds"], usage.ru_maxrss / 1024, slopes)


def show(label: str, found: Run) -> Run:
    print(f"{label:<44}{found.seconds:>8.2f} s{found.mib:>8.0f} MiB", flush=True)
    return found


def growth(release: Path) -> list[bool]:
    """Ten times the elements, the steps and the gradients, each in turn."""
    usual, met = Frame(), []
    larger = {"elements": Frame(bays=115), "steps": Frame(steps=1000), "gradients": Frame(gradients=1000)}
    for method in ("ddm", "adjoint"):
        base = show(f"Frame of 1,050 DOFs, {method}", run(release, usual, method))
        for name, frame in larger.items():
            found = show(f"  10 x the {name}", run(release, frame, method))
            met.append(limit("  over the usual size", found.seconds / base.seconds, 15, "x the time"))
            met.append(limit("  over the usual size", found.mib / base.mib, 12, "x the memory"))
    return met


def large(release: Path) -> list[bool]:
    """10,000 parameters by the adjoint, and some of them by DDM in blocks."""
    frame = Frame(bays=115, gradients=10_000)
    adjoint = show("10,410 DOFs, 10,000 gradients, adjoint", run(release, frame, "adjoint"))
    tight = replace(frame, options="memory_budget=2e8")
    small = show("  with a budget of 200 MB", run(release, tight, "adjoint"))
    ddm = show("  60 of them by DDM, in that budget", run(release, replace(tight, gradients=60), "ddm"))
    gaps = [
        abs(a - b) for other in (small, ddm) for a, b in zip(other.gradient, adjoint.gradient, strict=False)
    ]
    return [
        limit("Large frame, adjoint", adjoint.mib, 2048, "MiB"),
        limit("Large frame, gap", 1e9 * max(gaps) / max(map(abs, ddm.gradient)), 1, "x 1e-9 of the gradient"),
    ]


def threads(release: Path) -> list[bool]:
    """The large frame's elements on two threads."""
    met = []
    for method, frame in (("ddm", Frame(bays=115, gradients=20)), ("adjoint", Frame(bays=115))):
        one = show(f"10,410 DOFs, {frame.gradients} gradients, {method}", run(release, frame, method))
        two = show("  on two threads", run(release, replace(frame, options="threads=2"), method))
        met.append(
            limit(
                "  that differ in any bit",
                sum(a != b for a, b in zip(one.gradient, two.gradient, strict=True)),
                0,
                "gradients",
            )
        )
    return met


def scale(release: Path) -> list[bool]:
    return growth(release) + large(release) + threads(release)


if __name__ == "__main__":
    scale(Path(sys.argv[1]))
