"""A steel bar or column in OpenSeesPy, with fesra's objects at one level and the host's own above it."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import openseespy.opensees as ops
from plugin import Plugin

fesra = Plugin(os.environ["PLUGIN"])

NOMINAL = {"E": 2e8, "fy": 3e5, "b": 0.03, "d": 0.3, "load": 1.0}
NOMINAL |= {"height": 3.0, "mass": 0.8, "w": 9.0, "area": 4e-4}
TOP, STEPS, DT = 3, 45, 0.02
WEB, WIDTH, FLANGE = 0.01, 0.2, 0.02

# Plain Newton cycles at some reversals. These end on the converged tangent. The spelling is the host's.
ALGORITHM = {
    "LoadControl": ("Newton", "-intialThenCurrent"),
    "Newmark": ("NewtonLineSearch", "-type", "Bisection"),
    "DisplacementControl": ("Newton",),
}


@dataclass(frozen=True)
class Column:
    """Two elements, pushed to and fro at the top until they yield in both directions. Units: kN, m, s."""

    element: str = "Truss"  # or zeroLength, dispBeamColumn, forceBeamColumn
    level: str = "material"  # or section, element; or Steel02, with nothing of fesra's
    analysis: str = "LoadControl"  # or Newmark, DisplacementControl
    parameters: tuple[str, ...] = ("E", "fy", "b")
    law: str = "giuffre_menegotto_pinto"
    space: bool = False
    geometry: str = "linear"
    # The element's own mass and uniform load, and a ground motion.
    mass: str | None = None
    rayleigh: tuple[float, float, float, float] = (0.5, 0, 0, 0)
    by_command: bool = False

    def stock(self) -> Column:
        return replace(self, level="Steel02")

    @property
    def is_bar(self) -> bool:
        return self.element in ("Truss", "zeroLength")

    def build(self, values: Mapping[str, float] = NOMINAL) -> None:
        ops.wipe()
        ndm, ndf = (1, 1) if self.is_bar else (3, 6) if self.space else (2, 3)
        ops.model("basic", "-ndm", ndm, "-ndf", ndf)
        for tag, along in enumerate((0.0, 1.0, values["height"]), 1):
            ops.node(tag, *([along * (self.element == "Truss")] if self.is_bar else [0.0, along, 0.0][:ndm]))
        ops.fix(1, *[1] * ndf)
        ops.mass(TOP, *[8.0, 8.0, 8.0 * self.space, 0.0, 0.0, 0.0][:ndf])
        self._material(values)
        if not self.is_bar:
            self._section(values)
        for tag in (1, 2):
            self._element(tag, values)
        self._loads(values, ndf)
        ops.system("FullGeneral")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.test("NormDispIncr", 1e-13, 60)
        ops.algorithm(*ALGORITHM[self.analysis])
        if self.analysis == "Newmark":
            ops.rayleigh(*self.rayleigh)
            ops.integrator("Newmark", 0.5, 0.25)
        elif self.analysis == "LoadControl":
            ops.integrator("LoadControl", DT)
        else:
            ops.integrator("DisplacementControl", TOP, 1, 2e-4 if self.is_bar else 2e-3)
        ops.analysis("Transient" if self.analysis == "Newmark" else "Static")

    def _material(self, values: Mapping[str, float]) -> None:
        e, fy, b = values["E"], values["fy"], values["b"]
        if self.element == "zeroLength":
            e, fy = e * values["area"], fy * values["area"]
        if self.level == "Steel02":
            ops.uniaxialMaterial("Steel02", 1, fy, e, b, 18.0, 0.925, 0.15, 0.01, 1.0, 0.02, 1.0)
        else:
            curve = [] if self.law == "bilinear" else [18, 0.925, 0.15, 0.01, 1, 0.02, 1]
            fesra.material(1, self.law, [e, fy, b, *curve])

    def _section(self, values: Mapping[str, float]) -> None:
        shape, torsion = [values["d"], WEB, WIDTH, FLANGE], [5e3] * self.space
        if self.level in ("section", "element"):
            kind, cells = ("wide_flange_3d", " n_width=2") if self.space else ("wide_flange_2d", "")
            fesra.section(1, kind, shape + torsion, [1], "n_web=4 n_flange=1" + cells)
            return
        ops.section("Fiber", 1, *["-GJ", 5e3] * self.space)
        half, across = values["d"] / 2, 1 + self.space
        ops.patch("rect", 1, 4, 1, FLANGE - half, -WEB / 2, half - FLANGE, WEB / 2)
        for bottom in (-half, half - FLANGE):
            ops.patch("rect", 1, 1, across, bottom, -WIDTH / 2, bottom + FLANGE, WIDTH / 2)

    def _element(self, tag: int, values: Mapping[str, float]) -> None:
        nodes, xz = (tag, tag + 1), [0.0, 0.0, 1.0] * self.space
        mass = [values["mass"]] if self.mass else []
        if self.level == "element" and self.is_bar:
            fesra.element(tag, "truss_1d", nodes, [values["area"]], [1])
        elif self.level == "element":
            kind = "force_beam" if self.element == "forceBeamColumn" else "displacement_beam"
            kind += "_3d" if self.space else "_2d"
            options = f"rule=lobatto points=3 geometry={self.geometry}"
            fesra.element(tag, kind, nodes, xz + mass, [1], options, self.mass or "lumped_mass")
        elif self.element == "Truss":
            ops.element("Truss", tag, *nodes, values["area"], 1)
        elif self.element == "zeroLength":
            ops.element("zeroLength", tag, *nodes, "-mat", 1, "-dir", 1)
        else:
            ops.geomTransf("Linear", tag, *xz)
            ops.beamIntegration("Lobatto", tag, 1, 3)
            tight = ["-iter", 50, 1e-22] if self.element == "forceBeamColumn" else []
            ops.element(self.element, tag, *nodes, tag, tag, *tight, *(["-mass", *mass] if mass else []))

    def _loads(self, values: Mapping[str, float], ndf: int) -> None:
        wave = [math.sin(0.23 * step) * (1 + step / 200) for step in range(4 * STEPS)]
        if self.analysis == "DisplacementControl":
            ops.timeSeries("Linear", 1)
        else:
            ops.timeSeries("Path", 1, "-dt", DT, "-values", *wave)
        ops.pattern("Plain", 1, 1)
        ops.load(TOP, *[self.push * values["load"], -150.0, 9.0 * self.space, 0.0, 0.0, 0.0][:ndf])
        if self.mass:
            ops.eleLoad("-ele", 1, "-type", "-beamUniform", values["w"], *[3.0] * self.space, -5.0)
        if self.mass and self.analysis == "Newmark":
            ops.timeSeries("Path", 2, "-dt", DT, "-values", *wave[7:], "-factor", 2.5)
            ops.pattern("UniformExcitation", 2, 1, "-accel", 2)

    @property
    def push(self) -> float:
        return 125.0 if self.is_bar else 135.0

    def unit(self, name: str) -> float:
        """The host's parameter over the nominal value of that name."""
        if self.element == "zeroLength" and name in ("E", "fy"):
            return NOMINAL["area"]
        return self.push if name == "load" else 1.0

    def bind(self, tag: int, name: str) -> None:
        outside = {
            "load": ("loadPattern", 1, "loadAtNode", TOP, 1),
            "w": ("loadPattern", 1, "elementLoad", 1, "wy"),
            "height": ("node", TOP, "coord", 1 if self.is_bar else 2),
        }
        if name in outside:
            ops.parameter(tag, *outside[name])
            return
        inner = ("material", 1, name) if self.element == "zeroLength" else (name,)
        ops.parameter(tag, "element", 1, *inner)
        ops.addToParameter(tag, "element", 2, *inner)

    def differentiate(self) -> None:
        """Tags fall as gradient indices rise, so the host's loop takes the gradients in reverse."""
        for number, name in enumerate(self.parameters):
            self.bind(99 - number, name)
        ops.sensitivityAlgorithm("-computeByCommand" if self.by_command else "-computeAtEachStep")

    def step(self, count: int = 1) -> int:
        return ops.analyze(count, DT) if self.analysis == "Newmark" else ops.analyze(count)

    def response(self) -> float:
        return ops.getLoadFactor(1) if self.analysis == "DisplacementControl" else ops.nodeDisp(TOP, 1)

    def gradient(self) -> list[float]:
        """Each derivative times its parameter, so that all compare with the response."""
        if self.by_command:
            ops.computeGradients()
        controlled = self.analysis == "DisplacementControl"
        return [
            (ops.sensLambda(1, 99 - k) if controlled else ops.sensNodeDisp(TOP, 1, 99 - k))
            * (self.unit(name) * NOMINAL[name])
            for k, name in enumerate(self.parameters)
        ]

    def history(self, read, steps: int = STEPS) -> np.ndarray:
        """What `read` gives after each of the next steps."""
        rows = []
        for _ in range(steps):
            if self.step() != 0:
                raise RuntimeError(f"a step failed in {self}")
            rows.append(read())
        return np.array(rows)

    def responses(self, values: Mapping[str, float] = NOMINAL, read=None) -> np.ndarray:
        self.build(values)
        return self.history(read or self.response)

    def ddm(self) -> np.ndarray:
        self.build()
        self.differentiate()
        return self.history(self.gradient)

    def differences(self, read=None, step: float = 1e-6) -> np.ndarray:
        def moved(name: str, sign: int) -> np.ndarray:
            return self.responses(NOMINAL | {name: NOMINAL[name] * (1 + sign * step)}, read)

        return np.array([(moved(name, 1) - moved(name, -1)) / (2 * step) for name in self.parameters]).T


def gap(found: np.ndarray, expected: np.ndarray) -> float:
    """The largest error in any column, over that column's largest entry. NaN if there is one."""
    return float(np.max(np.abs(found - expected) / np.max(np.abs(expected), axis=0)))
