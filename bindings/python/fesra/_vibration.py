"""Realisations of processes, and the exact random vibration of linear systems."""

import numpy as np
from numpy.typing import ArrayLike

from . import _catalogue
from ._arrays import dense, reals, vector
from ._call import OUT, Handle, call
from ._result import Result, result
from ._variables import Variables


def simulate(method: str, process: Variables, values: ArrayLike = (), /, **named: float) -> Result:
    """Draws "realisations" (steps, count) of one process, by one of `kinds("simulation")`.

    For example `simulate("filter", ground, count=100, seed=1, skip=300)` gives the fourth hundred of a seed.
    """
    values, _ = _catalogue.arrange(_catalogue.kind("simulation", method), values, named)
    return result("fesra_simulate", method, process, values, values.size, OUT)


def process_statistic(kind: str, process: Variables, values: ArrayLike = (), /, **named: ArrayLike) -> Result:
    """One of `kinds("process_statistic")`, as in `process_statistic("spectrum", ground, omega=omega)`."""
    values, _ = _catalogue.arrange(_catalogue.kind("process_statistic", kind), values, named)
    return result("fesra_process_statistic", kind, process, values, values.size, OUT)


class LinearSystem(Handle):
    """M ü + C u̇ + K u = load f(t) under one random process f. For a ground acceleration the load is -M r.

    The option `modes` keeps the lowest complex modes, and `basis` seeks them among the lowest undamped ones.
    """

    _C_TYPE = "fesra_linear_system"

    def __init__(
        self, mass: ArrayLike, damping: ArrayLike, stiffness: ArrayLike, load: ArrayLike, **options: int
    ) -> None:
        load = vector("load", load)
        named = {"mass": mass, "damping": damping, "stiffness": stiffness}
        m, c, k = (dense(reals(name, given, (load.size, load.size)).T) for name, given in named.items())
        self._own(call("fesra_linear_system_new", m, c, k, load, load.size, _catalogue.options(options), OUT))

    @property
    def size(self) -> int:
        """The number n of its DOFs."""
        return int(call("fesra_linear_system_size", self, OUT))

    def set_responses(self, displacement: ArrayLike | None = None, velocity: ArrayLike | None = None) -> None:
        """Chooses m responses by their weights (n, m). At first they are the n displacements."""
        if displacement is None:
            displacement = np.zeros_like(reals("velocity", velocity))  # type: ignore[arg-type]
        by_u = reals("displacement", displacement, (self.size, None))
        by_v = None if velocity is None else dense(reals("velocity", velocity, by_u.shape).T)
        call("fesra_linear_system_set_responses", self, dense(by_u.T), by_v, self.size, by_u.shape[1])

    def modes(self) -> Result:
        """The complex modes, with their frequencies and damping ratios."""
        return result("fesra_linear_system_modes", self, OUT)

    def frequency_response(self, omega: ArrayLike) -> Result:
        """The steady responses to exp(iωt): "frf_real" and "frf_imaginary", (frequencies, m)."""
        omega = vector("omega", omega)
        return result("fesra_linear_system_frequency_response", self, omega, omega.size, OUT)

    def statistic(
        self, kind: str, excitation: Variables, values: ArrayLike = (), /, **named: ArrayLike
    ) -> Result:
        """One of `kinds("linear_statistic")`, as in `statistic("first_passage", ground, barrier=0.05)`."""
        values, _ = _catalogue.arrange(_catalogue.kind("linear_statistic", kind), values, named)
        return result("fesra_linear_system_statistic", self, kind, excitation, values, values.size, OUT)
