"""Laws written in Python, against the built-in one and against differences."""

import cmath
import gc
import math
import operator

import numpy as np
import pytest
from numpy.testing import assert_allclose
from own_law import bilinear

import fesra

NAMES = {"parameters": ["E", "fy", "b"], "history": ["plastic_strain"]}


def with_jacobian(strain, history, parameters):
    stress, tangent, new = bilinear(strain, history, parameters)
    (plastic,), (E, fy, b) = history, parameters
    if tangent == E:
        return stress, tangent, new, [[E, -E, strain - plastic, 0, 0], [0, 1, 0, 0, 0]]
    side = np.sign(stress - b * E * strain)
    row = np.array([b * E, 0, b * strain, side * (1 - b), E * strain - side * fy])
    return stress, tangent, new, [row, np.array([1, 0, stress / E**2, 0, 0]) - row / E]


def portal(law):
    """The drift of a portal that is pushed past yield and back, and its gradients times the parameters."""
    model, steel = fesra.Model(2), fesra.Material(law, E=2e8, fy=3e5, b=0.02)
    section = fesra.Section("wide_flange_2d", steel, [0.25, 0.02, 0.25, 0.02], n_web=4, n_flange=1)
    nodes = [model.add_node(at, 3) for at in ([0, 0], [0, 4], [5, 4], [5, 0])]
    model.add_constraint("fixed", [0, 3], [0, 1, 2])
    for first in range(3):
        model.add_element("force_beam_2d", nodes[first : first + 2], section, points=3)
    model.add_nodal_load(model.add_load("path", [1, 1, 0, 480, -500]), 1, [1, -0.3, 0])
    model.add_stage("load_control", 10, dt=0.2)
    model.add_response("node[1].displacement[0]")
    paths = [f"element[{e}].{name}" for e in range(3) for name in ("E", "fy", "b", "d")] + ["node[2].x"]
    for path in paths:
        model.add_variable(path)
    del law, steel, section
    gc.collect()
    values = np.array([model.get_parameter(path) for path in paths])
    history = model.run("ddm")["gradient_history"][:, 0]
    return values[:, None] * np.column_stack([history, model.run("adjoint")["gradient"]])


@pytest.mark.parametrize(
    ("jacobian", "step", "tolerance"),
    [("complex_step", bilinear, 1e-10), ("exact", with_jacobian, 1e-10), ("differences", bilinear, 1e-5)],
)
def test_a_bilinear_law_gives_the_built_in_ones_frame_gradients(jacobian, step, tolerance):
    found, expected = portal(fesra.Law("steel", step, **NAMES, jacobian=jacobian)), portal("bilinear")
    errors = np.abs(found - expected).max(axis=1) / np.abs(expected).max(axis=1)
    print(jacobian, errors.max())
    assert errors.max() < tolerance


def stress_slopes(function, p=0.7, strain=0.4):
    point = fesra.Material(fesra.Law("f", lambda e, _, q: (e * function(e + 0.1, q[0]), None, []), "p"), p)
    point.set_gradients(1)
    point.seed(0, "p")
    return [*(value.item() for value in point.trial(strain)), point.conditional().item()]


UNARY = (
    "sqrt exp expm1 log log10 log1p sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh square negative"
)
BINARY = [operator.add, operator.sub, operator.truediv, pow, min, max, np.minimum, np.maximum, np.power]


@pytest.mark.parametrize(
    "function",
    [
        *(lambda a, b, name=name: getattr(np, name)(a * b) for name in UNARY.split()),
        *BINARY,
        *(lambda a, b, f=f: f(np.float64(0.6), a) * f(2, b) * f(b * b, 0.9) for f in BINARY),
        lambda a, b: abs(a - b) + np.abs(a - 2 * b) + np.fabs(-b) + (a - b) ** 3 * np.sign(a - b),
        lambda a, b: np.abs(np.array([a, -b])).sum() + np.linalg.norm([a, b]) + np.clip(a, 0, b),
        lambda a, b: np.where(a > b, a, b * b) + (0 * a) ** b + np.sqrt(0 * a),
    ],
)
def test_the_complex_step_keeps_the_derivative_through_ordinary_code(function):
    def stress(strain, p):
        return strain * function(strain + 0.1, p)

    by_strain = (stress(0.4 + 1e-6, 0.7) - stress(0.4 - 1e-6, 0.7)) / 2e-6
    by_p = (stress(0.4, 0.7 + 1e-6) - stress(0.4, 0.7 - 1e-6)) / 2e-6
    assert_allclose(stress_slopes(function), [stress(0.4, 0.7), by_strain, by_p], rtol=1e-7, atol=1e-12)


@pytest.mark.parametrize(
    "drop", [float, complex, math.exp, cmath.exp, np.float64, lambda a: np.array([a], float)[0]]
)
def test_what_would_drop_the_derivative_is_refused(drop):
    with pytest.raises((TypeError, ValueError)):
        stress_slopes(lambda a, b: drop(a))


@pytest.mark.parametrize(
    ("answer", "error", "words"),
    [
        (None, TypeError, "must return"),
        ((1.0, 1.0, 0.0), fesra.WrongSizeError, "a list of 1"),
        (("1", 1.0, [0.0]), TypeError, "stress must be a real number"),
        ((math.nan, 1.0, [0.0]), fesra.NotConvergedError, "cut the step"),
        (fesra.NotConvergedError(), fesra.NotConvergedError, "cut the step"),
        (ZeroDivisionError("mine"), ZeroDivisionError, "mine\nfesra: .*returned -1"),
    ],
)
def test_a_law_that_fails_raises_and_leaves_the_part_whole(answer, error, words):
    def step(strain, history, _):
        if strain > 1 and isinstance(answer, Exception):
            raise answer
        return answer if strain > 1 else (strain, 1.0, history)

    point = fesra.Material(fesra.Law("fragile", step, history="h"))
    with pytest.raises(error, match=words):
        point.trial(2)
    assert point.trial(0.5)[0] == 0.5
