"""Variables, analyses, the model and records, against closed forms."""

import math
import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fesra


def normals(count=2):
    variables = fesra.Variables()
    for index in range(count):
        variables.add(f"x{index}", "normal", [0, 1])
    return variables


def parabola(x, _):
    return 3 - x[0] + 0.2 * (x[1] - 1) ** 2, [-1, 0.4 * (x[1] - 1)]


def test_keywords_choose_the_form_of_a_distribution_and_a_matrix_correlates_them():
    variables = fesra.Variables()
    variables.add("a", "uniform", lower=2, upper=6)
    variables.add("b", "truncated_exponential", rate=2, lower=1, upper=np.inf)
    variables.add("c", "table", probabilities=[0, 0.5, 1], quantiles=[2, 4, 6])
    variables.add("d", "table", [[0, 2], [0.5, 4], [1, 6]])
    assert_allclose([variables.marginal(name, "quantile", 0.25) for name in "acd"], 3)
    assert_allclose(variables.moments("b"), [1.5, 0.5])
    variables.set_correlations(0.5 + 0.5 * np.eye(4), "normal")
    variables.set_correlations([[1, 0.5], [0.5, 1]], first="c")
    assert variables.normal_correlation("a", "d") == 0.5
    assert_allclose(variables.normal_correlation("c", "d"), 2 * np.sin(np.pi / 12))
    with pytest.raises(fesra.WrongSizeError, match="shape"):
        variables.set_correlations(np.eye(3))


def test_variables_map_both_ways():
    variables = fesra.Variables()
    variables.add("a", "normal", mean=1, sd=2)
    variables.add("b", "normal", 5, sd=3)
    variables.correlate("a", 1, 0.6)
    matrix = np.array([[1.0, 2], [3, 4], [5, 6]])
    wider = variables.clone()
    wider.add_process("f", "basis", steps=3, dt=1, matrix=matrix)
    wider.modify_process("f", "mean", values=[10, 20, 30])
    assert (len(wider), wider.standard_size, wider.names) == (5, 4, ["a", "b", "f", "f", "f"])
    assert_allclose(wider.to_physical([1, 0, 1, -2]), [3, 6.8, 7, 15, 23])
    assert_allclose(wider.gradient_to_standard(np.zeros(4), [1, 0, 0, 1, 0]), [2, 0, 3, 4])
    assert_allclose(variables.to_standard([3, 6.8]), [1, 0], atol=1e-14)
    assert (*variables.moments("b"), variables.normal_correlation(0, "b")) == pytest.approx((5, 3, 0.6))
    at = np.asfortranarray(matrix)
    assert_allclose(variables.marginal("a", "cdf", at), np.vectorize(math.erfc)((1 - at) / 8**0.5) / 2)
    with pytest.raises(fesra.WrongSizeError, match=r"shape \(3, any\)"):
        wider.add_process("g", "basis", steps=3, dt=1, matrix=matrix.T)


@pytest.mark.parametrize("differences", [0, 2])
def test_ask_and_tell_gives_what_run_gives(differences):
    form = fesra.Analysis("form", normals(), differences=differences)
    expected = form.run(lambda x, wanted: parabola(x, wanted) if wanted else parabola(x, wanted)[0])
    form.reset()
    while batch := form.ask():
        values, gradients = zip(*(parabola(x, True) for x in batch.points), strict=True)
        form.tell(values, gradients if batch.wants_gradients else None, np.zeros(len(values), int))
    assert_array_equal(form.result()["design_point"], expected["design_point"])
    along = np.linspace(0, 1, 10001)
    assert expected["beta"] == pytest.approx(np.hypot(3 + 0.2 * (along - 1) ** 2, along).min(), rel=1e-5)


def test_a_gradient_has_a_column_for_each_response():
    matrix, check = (
        np.array([[1.0, 2], [3, 4], [5, 6]]),
        fesra.Analysis("gradient_check", normals(3), responses=2),
    )
    result = check.run(lambda x, wanted: (x @ matrix, matrix) if wanted else tuple(x @ matrix))
    assert_allclose([result["gradient"], result["forward"]], [matrix] * 2)
    check.reset()
    while batch := check.ask():
        check.tell(batch.points @ matrix, [matrix] * len(batch.points))
    assert_array_equal(check.result()["gradient"], matrix)
    assert isinstance(result["summary"], str) and "verdict" in result and "beta" not in result
    with pytest.raises(fesra.WrongSizeError, match=r"\(2, 3\); it must have shape \(3, 2\)"):
        check.run(lambda x, _: (x @ matrix, matrix.T))


def test_a_run_goes_on_after_an_exception():
    form, calls = fesra.Analysis("form", normals()), []

    def once(x, wanted):
        calls.append(x)
        if len(calls) == 3:
            raise OSError("disk full")
        return parabola(x, wanted)

    with pytest.raises(OSError, match=r"disk full\nfesra: .*run it again"):
        form.run(once)
    assert "beta" not in form.result()
    assert form.run(once)["beta"] == form.run(parabola)["beta"]
    assert len(calls) == form.result()["evaluations"] + 1


def test_a_failure_of_the_solver_is_stepped_around_or_named_as_the_cause():
    def solver(x, _):
        if x[0] > limit:
            raise fesra.NotConvergedError("no equilibrium")
        return 9 - math.exp(x[0]), [-math.exp(x[0]), 0]

    form, limit = fesra.Analysis("form", normals()), 2.5
    assert form.run(solver)["beta"] == pytest.approx(math.log(9), rel=1e-4)
    assert form.result()["failed_evaluations"] > 0
    limit = -100
    with pytest.raises(fesra.HostFailedError) as caught:
        form.run(solver)
    assert str(caught.value.__cause__) == "no equilibrium"


def test_the_model_and_its_analysis_agree_with_evaluate(capsys):
    example = runpy.run_module("cantilever")
    model, variables = example["model"], example["variables"]
    form = fesra.Analysis("form", variables)
    assert f"beta = {form.run(model.clone().evaluate)['beta']:.4f}" in capsys.readouterr().out
    told = []
    result = form.run(model, progress=lambda *counts: told.append(counts))
    assert told[-1] == (result["evaluations"], None)
    assert model.evaluate(result["design_point"])[0] == pytest.approx(0, abs=1e-4)

    model.add_response("node[0].reaction[2]")
    model.add_element_load(0, 0, [0, 0.01])
    model.seed(model.add_variable(), "node[1].y", 2)
    model.set_recorded_steps([5, 10, 20])
    weights, history = np.array([[1, 2, 3], [4e-3, 5e-3, 6e-3]]), model.run("ddm")["gradient_history"]
    model.run("adjoint")
    assert_allclose(model.adjoint_gradient(weights), np.einsum("nms,ms->n", history, weights), rtol=1e-9)
    assert_allclose(model.evaluate([3e5, 100, 0], True)[1], history[:, :, -1], rtol=1e-9, atol=1e-12)


def oscillator(steps):
    model = fesra.Model(1, mass="lumped")
    ground, mass = model.add_node(0, 1), model.add_node(0, 1)
    model.add_constraint("fixed", ground, 0)
    model.set_mass(mass, 2)
    model.add_element("spring", [ground, mass], fesra.Material("elastic", 50), 0)
    model.add_ground_motion(model.add_load("constant", factor=3), 0)
    model.add_stage("newmark", steps, dt=1e-3)
    model.add_response("node[1].displacement[0]")
    return model


def test_an_oscillator_has_its_closed_form_and_a_bar_shows_only_when_asked(capsys):
    model = oscillator(1000)
    model.set_parameter("element[0].E", 32)
    assert model.modes(1)["omega"] == pytest.approx(4)
    result = model.run()
    assert_allclose(result["response"][0], 3 / 16 * (np.cos(4 * result["time"]) - 1), atol=1e-3)
    assert capsys.readouterr() == ("", "")
    model.run(progress=True)
    assert "1000/1000" in capsys.readouterr().err


def test_records_are_read_with_and_without_options(tmp_path):
    (path := tmp_path / "séisme 1.txt").write_text("0 1\n0.5 -2\n1 3\n")
    record = fesra.read_record(path)
    assert (record["dt"], list(record["acceleration"]), record["unit"]) == (0.5, [1, -2, 3], "")
    path.write_text("1\n2\n3\n")
    assert fesra.read_record(str(path), dt=0.1 + 0.2)["dt"] == 0.1 + 0.2
    with pytest.raises(OSError, match="missing"):
        fesra.read_record(tmp_path / "missing")
