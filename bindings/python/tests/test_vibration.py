"""Ground motions and linear systems reach Python with their shapes, and their plots show their numbers."""

import numpy as np
import pytest
import random_vibration as example
from matplotlib import pyplot
from numpy.testing import assert_allclose

import fesra
from fesra import plot


def test_matrices_keep_their_rows_and_columns():
    m, c, k = np.diag([1.0, 2]), np.array([[0.6, 4], [-4, 0.9]]), np.array([[300.0, -100], [-100, 100]])
    system = fesra.LinearSystem(m, c, k, [1, 3])
    by_u, by_v = np.arange(6).reshape(2, 3), np.eye(2, 3)
    u = np.linalg.solve(k + 7j * c - 49 * m, [1, 3])
    for weights, expected in [((by_u, by_v), u @ (by_u + 7j * by_v)), ((None, [0, 1]), 7j * u[1])]:
        system.set_responses(*weights)
        found = system.frequency_response([0, 7])
        assert_allclose(found["frf_real"][1] + 1j * found["frf_imaginary"][1], expected, rtol=1e-12)
    assert fesra.LinearSystem(m, c, k, [1, 3], modes=1).modes()["shape_real"].shape == (2, 1)
    with pytest.raises(fesra.WrongSizeError, match="stiffness has shape"):
        fesra.LinearSystem(m, c, np.eye(3), [1, 3])
    with pytest.raises(fesra.WrongSizeError, match="components has shape"):
        fesra.Variables().add_process("a", "conte_peng", steps=9, dt=0.01, components=np.ones((6, 2)))


def test_the_example_agrees_with_monte_carlo_and_each_plot_shows_its_result():
    ground, frame = example.earthquake(300), example.frame()
    passage = frame.statistic("first_passage", ground, barrier=0.04, second_barrier=-0.04)
    sampled = example.monte_carlo(1000)
    assert_allclose(passage["vanmarcke"][-1, 0], sampled[-1], rtol=0.2)
    assert len(example.figures(passage, sampled)) == 2

    assert_allclose(plot.failure_probability(passage, 1).lines[2].get_ydata(), passage["vanmarcke"][:, 1])
    moments = frame.statistic("moments", ground)
    assert_allclose(plot.bandwidth(moments).lines[1].get_ydata(), moments["bandwidth"][:, 1])
    drawn = fesra.simulate("fft", ground, count=2, seed=3)
    assert_allclose(plot.realisations(drawn).lines[0].get_ydata(), drawn["realisations"][:, 0])
    spectrum = fesra.process_statistic("spectrum", ground, omega=[9, 3, 6])
    shown = plot.evolutionary_spectrum(spectrum).collections[0].get_array()
    assert_allclose(shown, spectrum["spectrum"][[1, 2, 0]])
    pyplot.close("all")
