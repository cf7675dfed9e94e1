"""Newmark's rule, for a solver's own time stepping."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, reals
from ._call import OUT, Handle, call


def _copies(u: ArrayLike, v: ArrayLike, a: ArrayLike) -> tuple[Array, Array, Array]:
    u = reals("u", u)
    return u.copy(), reals("v", v, u.shape).copy(), reals("a", a, u.shape).copy()


class Newmark(Handle):
    """Newmark's rule for one time step. The defaults are the average acceleration.

    It is linear, so the same calls serve the response and its gradients. u, v and a may have any one shape,
    and are left as they are.
    """

    _C_TYPE = "fesra_newmark"

    def __init__(self, dt: float, gamma: float = 0.5, beta: float = 0.25) -> None:
        self._own(call("fesra_newmark_new", dt, gamma, beta, OUT))

    def factors(self) -> tuple[float, float]:
        """dv/du and da/du: the factors of C and M in the tangent."""
        damping, mass = call("fesra_newmark_factors", self, OUT, OUT)
        return damping, mass

    def predict(self, u: ArrayLike, v: ArrayLike, a: ArrayLike) -> tuple[Array, Array]:
        """From the old u, v and a: what the new v and a would be at a new u of zero."""
        u, v, a = _copies(u, v, a)
        call("fesra_newmark_predict", self, u, v, a, u.size)
        return v, a

    def correct(self, u: ArrayLike, v: ArrayLike, a: ArrayLike) -> tuple[Array, Array]:
        """v and a with the share of the displacement `u`, or of a change of it, added."""
        u, v, a = _copies(u, v, a)
        call("fesra_newmark_correct", self, u, v, a, u.size)
        return v, a

    def adjoint_correct(self, u: ArrayLike, v: ArrayLike, a: ArrayLike) -> Array:
        """From how the objective depends on a step's u, v and a: the transposed solve's right side."""
        u, v, a = _copies(u, v, a)
        call("fesra_newmark_adjoint_correct", self, u, v, a, u.size)
        return u

    def adjoint_predict(self, v: ArrayLike, a: ArrayLike) -> tuple[Array, Array, Array]:
        """How the objective depends on the u, v and a of the step before.

        `v` and `a` are how it depends on this step's, less `C.T @ λ` and `M @ λ`.
        """
        v = reals("v", v)
        u, v, a = _copies(np.zeros(v.shape), v, a)
        call("fesra_newmark_adjoint_predict", self, u, v, a, u.size)
        return u, v, a
