"""The example hosts against the C hosts, and the pictures of their results."""

import json
import os
import runpy
import subprocess
from pathlib import Path

import numpy as np
import oscillator
import pytest
import steel_frame
from matplotlib import pyplot
from numpy.testing import assert_allclose, assert_array_equal

import fesra
from fesra import plot

ROOT = Path(__file__).resolve().parents[3]


def c_host(folder, source, *arguments):
    library = Path(os.environ["FESRA_LIBRARY"])
    command = [
        "cc",
        "-O1",
        f"-I{ROOT}/include",
        ROOT / source,
        library,
        f"-Wl,-rpath,{library.parent}",
        "-lm",
    ]
    subprocess.run([*command, "-o", folder / "host"], check=True)
    return subprocess.run([folder / "host", *arguments], check=True, capture_output=True, text=True).stdout


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize(
    ("name", "printed"),
    [("first_gradient", "stress = 432, d stress / d fy = 0.98"), ("first_beta", "beta = 2.0000")],
)
def test_the_first_programs_print_the_closed_forms(name, printed, capsys):
    runpy.run_module(name)
    assert capsys.readouterr() == (printed + "\n", "")


def test_the_frame_gives_the_c_hosts_gradients(tmp_path):
    expected = json.loads(c_host(tmp_path, "benches/b1_host.c", "ddm", "1"))
    x = np.array(list(steel_frame.NOMINAL.values()))
    drift, gradients = steel_frame.push(x)
    assert_allclose(drift[[49, 99]], expected["response"][0], rtol=1e-10)
    wanted = np.array([expected["gradient"][name][0] for name in steel_frame.NOMINAL])
    scale = np.where(x == 0, 1, x)[:, None]
    assert_allclose(scale * gradients[:, [49, 99]], scale * wanted, rtol=1e-9, atol=1e-12)


def test_form_on_the_frame_finds_the_demos_beta_and_ranks_its_variables(tmp_path):
    variables = steel_frame.random_variables()
    result = fesra.Analysis("form", variables).run(steel_frame.limit_state)
    assert result["beta"] == pytest.approx(2.0110, abs=1e-4)

    steel_frame.draw(tmp_path, variables, result)
    ranking, histories = (pyplot.figure(number).axes[0] for number in pyplot.get_fignums())
    shown = [variables.index(label.get_text()) for label in ranking.get_yticklabels()]
    assert_array_equal([bar.get_width() for bar in ranking.patches], result["gamma"][shown])
    assert_array_equal(np.abs(result["gamma"][shown]), np.sort(np.abs(result["gamma"]))[:-16:-1])
    assert len(histories.lines) == 8


def test_telm_on_the_oscillator_gives_the_c_hosts_numbers(tmp_path):
    expected = np.loadtxt(c_host(tmp_path, "examples/c/telm_host.c").splitlines()[2:])
    systems = oscillator.identify()
    assert_allclose(systems["beta"], expected[:, 1], rtol=1e-3)
    assert oscillator.passage(systems, systems["thresholds"][1])["pf"] == pytest.approx(
        expected[1, 2], rel=0.02
    )

    oscillator.draw(tmp_path, systems)
    assert len(list(tmp_path.glob("*.png"))) == 6
    assert_array_equal(plot.impulse_responses(systems).lines[2].get_ydata(), systems["irf"][:, 2])


def test_telm_plots_sort_the_thresholds_and_leave_out_one_that_failed():
    noise, weights = fesra.Variables(), 0.6 * 0.8 ** np.arange(60)[::-1]
    noise.add_process("f", "white_noise", steps=60, dt=0.5, psd=0.25 / np.pi)
    telm = fesra.Analysis("telm", noise, thresholds=[0.9, 3, -0.5, 0.4], max_samples=200)
    with pytest.raises(fesra.NotConvergedError, match="cannot reach"):
        telm.run(lambda x, _: (np.tanh(weights @ x), weights * (1 - np.tanh(weights @ x) ** 2)))
    systems = telm.result()
    upper, lower = plot.reliability_indices(systems).lines
    assert_allclose(upper.get_xydata(), [[0.4, np.arctanh(0.4)], [0.9, np.arctanh(0.9)]], rtol=1e-4)
    assert_allclose(lower.get_xydata(), [[-0.5, np.arctanh(0.5)]], rtol=1e-4)
    assert [line.get_label() for line in plot.frequency_responses(systems).lines] == ["-0.5", "0.4", "0.9"]
    assert "sampled" in plot.tail_probabilities(systems).get_legend_handles_labels()[1]
    early = fesra.statistic("distribution", systems, noise, time=1)
    assert_array_equal(plot.tail_probabilities(systems, early).lines[0].get_ydata(), early["pf"][[3, 0]])


def test_histories_are_scaled_ranked_and_named():
    ax = plot.sensitivity_histories(
        [1, 2], [[1, 2], [3, -4], [0, 0]], ["a", "b", "c"], scale=[10, 1, 1], top=2
    )
    assert [(line.get_label(), *line.get_ydata()) for line in ax.lines] == [("a", 10, 20), ("b", 3, -4)]
    with pytest.raises(fesra.WrongSizeError, match="2 names"):
        plot.sensitivity_histories([1, 2], np.ones((3, 2)), ["a", "b"])
