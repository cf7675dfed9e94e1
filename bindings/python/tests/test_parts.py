"""Parts, one by one and many at once, against differences and identities. No matrix here is symmetric."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fesra

PATHS = ["fy", "d", "node[1].x"]
U = 0.02 * np.sin(np.arange(36.0) ** 2).reshape(3, 2, 6)  # steps, parts, DOFs
DU = np.cos(np.arange(36.0) ** 2).reshape(2, 6, 3)


def beam(length=3.0, law="bilinear"):
    steel = fesra.Material(law, [2e8, 3e5], b=0.02)
    section = fesra.Section("wide_flange_2d", steel, d=0.25, tw=0.02, bf=0.25, tf=0.02, n_web=4)
    part = fesra.Element("displacement_beam_2d", [section], [0, 0, 1, length], mass=2, geometry="p_delta")
    part.set_gradients(3)
    for gradient, path in enumerate(PATHS):
        part.seed(gradient, path)
    return part


def slopes(function, at, step):
    moves = np.diag(np.broadcast_to(step, len(at)))
    return np.stack(
        [(function(at + move) - function(at - move)) / (2 * move.sum()) for move in moves], axis=-1
    )


def close(found, expected, tolerance=1e-6):
    assert found.shape == expected.shape
    scale = np.abs(expected).max(axis=0) + 1e-300
    assert_allclose(found / scale, expected / scale, rtol=0, atol=tolerance)


def by_parameters(function):
    def moved(values):
        part = beam()
        for path, value in zip(PATHS, values, strict=True):
            part.set_parameter(path, value)
        return function(part)

    values = np.array([beam().get_parameter(path) for path in PATHS])
    return slopes(moved, values, 1e-6 * values)


def test_tangents_and_derivatives_match_differences():
    part, u = beam(), U[0, 0]
    watched = part.watch("section[0].fibre[0].stress")
    close(part.trial(u)[1], slopes(lambda u: beam().trial(u)[0], u, 1e-8))
    close(part.conditional(), by_parameters(lambda part: part.trial(u)[0]))
    assert_array_equal(part.conditional(1, 1), part.conditional()[:, [1]])
    close(part.unconditional(np.zeros((6, 3))), part.conditional())

    def stress(part):
        part.trial(u)
        return np.array([part.response(part.watch("section[0].fibre[0].stress"))])

    close(part.response_derivative(watched)[None], by_parameters(stress))
    close(part.unconditional(DU[0]), part.conditional() + part.trial(u)[1] @ DU[0], 1e-12)
    close(
        part.matrix_derivative("consistent_mass", u), by_parameters(lambda p: p.matrix("consistent_mass") @ u)
    )
    assert "section[0].fibre[0].stress" in part.responses
    assert part.parameters["node[1].y"] == 3


def test_a_uniform_load_acts_through_its_tangent():
    part, w, dw = beam(), np.array([1.0, -2.0]), np.array([[1.0, 2, 3], [4, 5, 6]])
    part.set_load(w)
    force, _ = part.trial(np.zeros(6))
    close(force, part.load_tangent() @ w, 1e-12)
    before = part.conditional()
    part.set_load_derivative(dw)
    close(part.conditional() - before, part.load_tangent() @ dw, 1e-12)


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, lambda a: np.tile(a, 2)[:, ::2]])
def test_many_parts_give_what_each_gives_in_any_layout(layout):
    each = [beam(3), beam(4)]
    many = copy.deepcopy(fesra.Parts(each))
    equations = np.array([[-1, -1, -1, 0, 1, 2], [0, 1, 2, 3, 4, -1]])
    for u in U:
        trials = [part.trial(own) for part, own in zip(each, u, strict=True)]
        for found, expected in zip(many.trial(np.asfortranarray(u)), zip(*trials, strict=True), strict=True):
            assert_array_equal(found, expected)
        assert_array_equal(many.conditional(), [part.conditional() for part in each])
        assert_array_equal(many.unconditional(DU), [each[i].unconditional(DU[i]) for i in range(2)])
        wanted = [each[i].matrix_derivative("lumped_mass", u[i], 1) for i in range(2)]
        assert_array_equal(many.matrix_derivative("lumped_mass", u, 1), wanted)

        rhs, looped, assembled = layout(np.zeros((5, 3))), layout(np.zeros((5, 3))), np.zeros((6, 3))
        many.add_conditional(equations, rhs)
        np.add.at(assembled, equations, -many.conditional())
        du = layout(DU[0, :5])
        many.take_unconditional(equations, du)
        for part, own in zip(each, equations, strict=True):
            part.add_conditional(own, looped)
            if part is each[0]:
                part.take_unconditional(own, du)
            else:
                part.unconditional(np.vstack([du, np.zeros(3)])[own])
            part.commit()
        assert_array_equal([rhs, looped], [assembled[:5]] * 2)
        many.commit()
    many.trial(U[0])
    many.revert()
    many.commit()
    for one, other in zip(many, each, strict=True):
        assert_array_equal(one.save_state(), other.save_state())


def test_the_adjoint_matches_ddm():
    many, weights = fesra.Parts([beam(3), beam(4)]), DU[:, :, 0]
    many.record()
    for u in U:
        _, tangents = many.trial(u)
        dforce = many.unconditional(np.zeros((2, 6, 3)))
        many.commit()
    dforce += many.matrix_derivative("lumped_mass", U[0])
    one = many[1].clone()
    assert one.recorded_steps == 3 and one.recorded_bytes > 0

    many.adjoint_start()
    one.adjoint_start()
    many.adjoint_matrix("lumped_mass", weights, U[0])
    one.adjoint_matrix("lumped_mass", weights[1], U[0, 1])
    assert_array_equal(many.adjoint_deformation()[1], tangents)
    for given in weights, 0 * weights, 0 * weights:
        assert_array_equal(many.adjoint_deformation()[0][1], one.adjoint_deformation()[0])
        by_load = given[1] @ one.adjoint_load_tangent()
        assert_allclose([many.adjoint_force(given)[1], one.adjoint_force(given[1])], [by_load] * 2)
    assert_allclose(many.adjoint_gradient(), np.einsum("pi,pik->k", weights, dforce), rtol=1e-10)
    assert_allclose([one.adjoint_parameter(path) for path in PATHS], weights[1] @ dforce[1], rtol=1e-10)


def test_material_points_need_no_axis_of_one_and_their_state_can_be_saved():
    points = fesra.Parts(fesra.Material("bilinear", [200e3, fy, 0.02]) for fy in (400, 500))
    points.record()
    stress = points[0].watch("stress")
    assert_allclose(points.trial([0.01, 0.001])[0], [[432], [200]])
    points.commit()
    points.adjoint_start()
    points[0].adjoint_response(stress)
    points.adjoint_deformation()
    assert points.adjoint_force([0, 0]).shape == (2, 0)
    assert points[0].adjoint_parameter("fy") == pytest.approx(0.98)

    saved = points[0].save_state()
    points.reset()
    assert_array_equal(points[0].committed(), [[0], [0]])
    points[0].load_state(saved)
    points[0].revert()
    assert_allclose(points[0].committed(), [[0.01], [432]])


def test_newmark_gives_the_average_acceleration_and_its_transpose():
    rule, (u, v, a, new, by_u, by_v, by_a) = fesra.Newmark(0.1), np.sin(np.arange(42.0) ** 2).reshape(7, 2, 3)
    new_v, new_a = rule.correct(new, *rule.predict(u.T.copy().T, v, a))
    assert_allclose([new, new_v], [u + 0.05 * (v + new_v), v + 0.05 * (a + new_a)], atol=1e-12)
    assert rule.factors() == pytest.approx((20, 400))
    backwards = np.sum(
        [rule.adjoint_correct(by_u, by_v, by_a), *rule.adjoint_predict(by_v, by_a)] * np.array([new, u, v, a])
    )
    assert backwards == pytest.approx(np.sum(by_u * new + by_v * new_v + by_a * new_a))


def test_a_keyword_can_follow_a_list_of_fibres():
    fibres = np.ravel([[1, 0, 2, 0], [0, 1, 3, 0], [-1, -1, 4, 0]])
    section = fesra.Section("fibre_3d", fesra.Material("elastic", 10), fibres, GJ=7)
    assert_allclose(section.matrix("initial_stiffness").diagonal(), [90, 60, 70, 7])
