"""A scikit-fem host that gets plastic sensitivities point by point: a block, sheared and released.

scikit-fem has the mesh, the quadrature and the assembly. fesra has the law at each integration point.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import skfem
from numpy.typing import NDArray

import fesra

Array = NDArray[np.float64]
STEEL = {"E": 200e3, "nu": 0.3, "fy": 250.0, "H_iso": 1000.0, "H_kin": 3000.0}
TRACTIONS = [20.0, 40.0, 50.0, 55.0, 40.0, 20.0, 0.0]

mesh = skfem.MeshQuad.init_tensor(np.linspace(0, 2, 7), np.linspace(0, 1, 4))
basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad1()), intorder=2)
clamped = basis.get_dofs(lambda x: x[0] == 0).all()
load = skfem.LinearForm(lambda v, _: v[1]).assemble(basis.boundary(lambda x: x[0] == 2))


def strain(field: Any) -> Array:
    """xx, yy and the engineering shear, by element and point."""
    return np.array([field.grad[0, 0], field.grad[1, 1], field.grad[0, 1] + field.grad[1, 0]])


def at_points(u: Array) -> Array:
    return strain(basis.interpolate(u)).reshape(3, -1).T


def by_element(values: Array) -> Array:
    """One row for each point becomes scikit-fem's layout, with the element and its point last."""
    return np.moveaxis(values, 0, -1).reshape(*values.shape[1:], *basis.dx.shape)


def force(stress: Array) -> Array:
    form = skfem.LinearForm(lambda v, w: np.einsum("i...,i...", w.stress, strain(v)))
    return np.asarray(form.assemble(basis, stress=by_element(stress)))


def solve(tangent: Array, residual: Array) -> Array:
    form = skfem.BilinearForm(lambda u, v, w: np.einsum("i...,ij...,j...", strain(v), w.tangent, strain(u)))
    matrix = form.assemble(basis, tangent=by_element(tangent))
    return np.asarray(skfem.solve(*skfem.condense(matrix, residual, D=clamped)))


def residual_deflection(steel: dict[str, float]) -> tuple[float, Array]:
    """The mean deflection of the free end after unloading, and its gradient for the steel's parameters."""
    point = fesra.Material("j2_plane_strain", **steel)
    point.set_gradients(len(steel))
    for gradient, name in enumerate(steel):
        point.seed(gradient, name)
    points, u = fesra.Parts(point.clone() for _ in range(basis.dx.size)), basis.zeros()
    for traction in TRACTIONS:
        for _ in range(30):
            stress, tangent = points.trial(at_points(u))
            correction = solve(tangent, traction * load - force(stress))
            if np.abs(correction).max() <= 1e-13 * np.abs(u).max():
                break
            u += correction
        else:
            raise RuntimeError("no equilibrium")
        du = [solve(tangent, -force(dstress)) for dstress in np.moveaxis(points.conditional(), 2, 0)]
        points.unconditional(np.stack([at_points(column) for column in du], axis=2))
        points.commit()
    return float(load @ u), np.array(du) @ load


if __name__ == "__main__":
    deflection, gradient = residual_deflection(STEEL)
    print(f"residual deflection = {deflection:.6f}")
    for (name, value), slope in zip(STEEL.items(), gradient, strict=True):
        print(f"relative sensitivity to {name} = {slope * value / deflection:.4f}")
