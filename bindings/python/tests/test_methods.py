"""The methods beyond FORM reach Python by name, and their plots show their numbers."""

import os

import numpy as np
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose

import fesra
from fesra import plot

LOADS = np.linspace(0.2, 2, 10)


def variables():
    found = fesra.Variables()
    found.add("k", "lognormal", [10, 1])
    found.add("q", "normal", [1, 0.2])
    return found


def stretch(x, wants_gradient):
    values = x[1] * LOADS**2 / x[0]
    return (values, np.array([-values / x[0], values / x[1]])) if wants_gradient else values


def margin(x, wants_gradient):
    g = x[0] - 4 * x[1] ** 2
    return (g, np.array([1, -8 * x[1]])) if wants_gradient else g


def test_each_plot_shows_its_result():
    inputs, axes = variables(), pyplot.subplots(3, 2, figsize=(13, 10), layout="constrained")[1].flat
    fosm = fesra.Analysis("fosm", inputs, responses=10).run(stretch)
    assert_allclose(plot.pushover(LOADS, fosm, label="FOSM", ax=axes[0]).lines[0].get_xdata(), LOADS**2 / 10)
    swings = fesra.Analysis("swings", inputs, responses=10, reanalysis=1).run(stretch)
    bars = plot.tornado(swings, inputs, response=9, swing="swing_sd", ax=axes[1]).patches
    assert_allclose([bar.get_width() for bar in bars], [-0.08, 4 / 9 - 0.4, 0.08, 4 / 11 - 0.4])
    assert_allclose(plot.javelin(swings, inputs, response=9, ax=axes[2]).lines[0].get_xdata()[9], 0.4)
    density = plot.javelin(swings, inputs, response=9, curve="pdf", ax=axes[3]).lines[0].get_ydata()
    assert_allclose(density[9], 1 / (0.08 * np.sqrt(2 * np.pi)))
    mvpp = fesra.Analysis("mvpp", inputs).run(margin)
    assert_allclose(plot.principal_plane(mvpp, ax=axes[4]).lines[0].get_ydata()[6], mvpp["beta"], atol=1e-3)
    sampled = fesra.Analysis("importance_sampling", inputs).run(margin)
    assert_allclose(plot.convergence(sampled, ax=axes[5]).lines[0].get_ydata()[-1], sampled["pf"], rtol=0.05)
    if "WORK" in os.environ:
        pyplot.savefig(os.path.join(os.environ["WORK"], "methods.png"))
    pyplot.close("all")


def test_runs_with_no_answer_are_counted_by_cause_and_warned_of():
    standard, causes = fesra.Variables(), []
    standard.add("a", "normal", [0, 1])

    def troubled(x, _):
        if abs(x[0]) > 2:
            causes.append(fesra.InvalidParameterError if x[0] < 0 else fesra.NotConvergedError)
            raise causes[-1]("no answer")
        return 1.5 - x[0]

    analysis = fesra.Analysis("monte_carlo", standard, max_samples=1000)
    with pytest.warns(fesra.NoAnswerWarning, match="invalid parameter.*no equilibrium") as caught:
        found = analysis.run(troubled)
    assert (caught[0].filename, str(caught[0].message)) == (__file__, found["note"])
    assert found["invalid_samples"] == causes.count(fesra.InvalidParameterError) > 0
    assert found["unconverged_samples"] == causes.count(fesra.NotConvergedError) > 0

    analysis.reset()
    while (batch := analysis.ask()) is not None:
        x = batch.points[:, 0]
        statuses = (x < -2) * fesra.InvalidValueError.status + (x > 2) * fesra.SingularError.status
        analysis.tell(1.5 - x, statuses=statuses)
    with pytest.warns(fesra.NoAnswerWarning):
        assert analysis.result()["note"] == found["note"]
    assert analysis.run(lambda x, _: 1.5 - x[0])["note"] == ""
