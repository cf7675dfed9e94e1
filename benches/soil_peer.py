"""The model of examples/soil_structure/site.rs in OpenSeesPy. Prints its roof displacements and time.

Usage: soil_peer.py [SYSTEM]. OpenSees cannot link nodes of two DOFs to one of three, so stiff beams do that.
"""

from __future__ import annotations

import json
import sys
import time
from itertools import count, pairwise

import openseespy.opensees as ops

LAYERS = ((33.0, 54450.0), (50.0, 77600.0), (75.0, 121000.0), (100.0, 150000.0))
HALF = (0.0, 1.2, 2.35, 3.5, 4.65, 5.8, 7.0, 8.2, 9.5, 11.5, 14.0, 17.0, 21.0)
X = (*(-x for x in HALF[:0:-1]), *HALF)
DEPTHS = (0.0, 0.6, 1.2, 2.2, 3.2, 4.7, 6.2, 8.2, 10.2)
COLUMNS, STOREY, THICKNESS, STEPS = (6, 12, 18), 3.6, 4.0, 50
tags = count(1000)


def clay(tag: int, g: float, k: float, strength: float, peak: float) -> None:
    """fesra's parameters, which are of simple shear, as OpenSees' cohesion and octahedral strain.

    The wheel reads the number of surfaces as the first optional argument.
    """
    cohesion, octahedral = strength * 0.75**0.5, peak * (2 / 3) ** 0.5
    ops.nDMaterial("PressureIndependMultiYield", tag, 2, 0, g, k, cohesion, octahedral, 20)


def ground() -> None:
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for row, depth in enumerate(DEPTHS):
        for line, x in enumerate(X):
            ops.node(row * len(X) + line + 1, x, -depth)
        if depth != DEPTHS[-1]:
            ops.equalDOF(row * len(X) + 1, (row + 1) * len(X), 1, 2)
    ops.fixY(-DEPTHS[-1], 1, 1)
    ops.nDMaterial("ElasticIsotropic", 5, 20e6, 0.2)
    for layer, (strength, g) in enumerate(LAYERS, 1):
        clay(layer, g, 3 * g, strength, 0.1)
    for row in range(len(DEPTHS) - 1):
        for line in range(len(X) - 1):
            top, is_footing = row * len(X) + line + 1, row == 0 and (line in COLUMNS or line + 1 in COLUMNS)
            nodes = (top + len(X), top + len(X) + 1, top + 1, top)
            ops.element(
                "quad", next(tags), *nodes, THICKNESS, "PlaneStrain", 5 if is_footing else row // 2 + 1
            )
            weight = 18 * THICKNESS * (X[line + 1] - X[line]) * (DEPTHS[row + 1] - DEPTHS[row]) / 4
            for corner in nodes:
                ops.load(corner, 0, -weight)
    for layer in range(1, 5):
        ops.updateMaterialStage("-material", layer, "-stage", 1)


def section(tag: int, h: float, b: float, bar: float) -> None:
    y, c = h / 2 - 0.05, 0.05
    ops.section("Fiber", tag)
    for material, cells, low, high, width in (
        (1, 10, -y, y, b - 2 * c),
        (2, 10, -y, y, 2 * c),
        (2, 2, -y - c, -y, b),
        (2, 2, y, y + c, b),
    ):
        ops.patch("rect", material, cells, 1, low, 0, high, width)
    for side in (-y, y):
        ops.fiber(side, 0, 2 * bar, 3)
    ops.beamIntegration("Legendre", tag, tag, 4)


def node(x: float, y: float) -> int:
    ops.node(tag := next(tags), x, y)
    return tag


def member(first: int, last: int, kind: int) -> list[int]:
    (x, y), (x_end, y_end) = ops.nodeCoord(first), ops.nodeCoord(last)
    inner = [node(x + share * (x_end - x), y + share * (y_end - y)) for share in (0.25, 0.5, 0.75)]
    elements = []
    for pair in pairwise([first, *inner, last]):
        elements.append(next(tags))
        ops.element("dispBeamColumn", elements[-1], *pair, 1, kind)
    return elements


def frame() -> list[list[int]]:
    """The joints of each floor."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete01", 1, -34.49e3, -0.004, -20.69e3, -0.014)
    ops.uniaxialMaterial("Concrete01", 2, -27.59e3, -0.002, 0, -0.008)
    ops.uniaxialMaterial("Hardening", 3, 200e6, 248.2e3, 0, 1612.9e3)
    section(1, 0.5, 0.5, 1.9e-3)
    section(2, 0.55, 0.4, 1.6e-3)
    ops.geomTransf("Linear", 1)
    floors = [[node(X[line], floor * STOREY) for line in COLUMNS] for floor in range(3)]
    for base, line in zip(floors[0], COLUMNS, strict=True):
        ops.equalDOF(line + 1, base, 1, 2)
        for side in (line - 1, line + 1):
            ops.equalDOF(side + 1, end := node(X[side], 0), 1, 2)
            ops.element("elasticBeamColumn", next(tags), base, end, 1, 1e12, 1, 1)
    for below, above in pairwise(floors):
        for ends in zip(below, above, strict=True):
            member(*ends, 1)
        for ends in pairwise(above):
            ops.eleLoad("-ele", *member(*ends, 2), "-type", "-beamUniform", -25)
    return floors


def pushover(system: str) -> list[float]:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.timeSeries("Path", 1, "-dt", 1, "-values", 0, 1, 1, 1)
    ops.timeSeries("Path", 2, "-dt", 1, "-values", 0, 0, 750, 1500)
    ops.pattern("Plain", 1, 1)
    ground()
    floors = frame()
    ops.pattern("Plain", 2, 2)
    for floor in (1, 2):
        for joint in floors[floor]:
            ops.load(joint, floor / 9, 0, 0)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    status, roof = ops.analyze(10), []
    ops.integrator("LoadControl", 1 / STEPS)
    for _ in range(STEPS):
        status = status or ops.analyze(1)
        roof.append(1000 * ops.nodeDisp(floors[2][1], 1))
    if status:
        raise RuntimeError("OpenSees found no equilibrium")
    return roof


if __name__ == "__main__":
    times = []
    for system in sys.argv[1:] or ("SparseSYM", "UmfPack") * 2:
        start = time.perf_counter()
        roof = pushover(system)
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "roof": roof}))
