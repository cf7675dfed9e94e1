"""What a signal handler raises reaches the caller. Left alone, most of these calls would take hours."""

import signal
from contextlib import contextmanager

import numpy as np
import pytest
from test_analyses import normals

import fesra

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there are no timers")


def ring(*_):
    raise TimeoutError


@contextmanager
def times_out(seconds=0.05, handler=ring, expected=TimeoutError):
    usual = signal.signal(signal.SIGALRM, handler)
    try:
        with pytest.raises(expected):
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        assert signal.getsignal(signal.SIGALRM) is handler
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


def process(kind, values):
    variables = fesra.Variables()
    variables.add_process("a", kind, values)
    return variables


def chain(masses, steps):
    model, steel = fesra.Model(1), fesra.Material("bilinear", [100, 1, 0.1])
    model.add_constraint("fixed", [model.add_node([0], 1)], [0])
    for i in range(masses):
        model.set_mass(model.add_node([0], 1), [1])
        model.add_element("spring", [i, i + 1], steel, 0)
    model.add_nodal_load(model.add_load("linear"), masses, [1e-6])
    model.add_stage("newmark", steps, [0.01])
    model.add_response(f"node[{masses}].displacement[0]")
    model.add_variable("load.factor")
    return model


def test_a_timeout_between_callbacks_is_raised_and_is_no_sample():
    # Most of the time goes into the points, so the signal is waiting as a callback is entered.
    ground = process("kanai_tajimi", [5000, 0.02, 1, 15, 0.6])
    analysis = fesra.Analysis("sampled_moments", ground, samples=4000)
    for _ in range(6):
        with times_out(0.005):
            analysis.run(lambda x, _: 1.0)
    found = analysis.run(lambda x, _: 1.0)
    assert (found["evaluations"], found["failed_evaluations"]) == (4000, 0)


def test_so_is_one_whose_handler_the_evaluator_has_set():
    def evaluator(x, _):
        if not armed:
            armed.append(signal.signal(signal.SIGALRM, ring))
            signal.setitimer(signal.ITIMER_REAL, 0.005)
        return 1.0

    ground = process("kanai_tajimi", [5000, 0.02, 1, 15, 0.6])
    for _ in range(6):
        armed = []
        with pytest.raises(TimeoutError):
            fesra.Analysis("sampled_moments", ground, samples=4000).run(evaluator)
        assert signal.signal(signal.SIGALRM, armed[0]) is ring


def test_so_is_one_of_the_class_that_an_evaluator_raises_for_no_answer():
    def give_up(*_):
        raise fesra.NotConvergedError

    analysis = fesra.Analysis("sampled_moments", normals(1), samples=10)
    with times_out(0, give_up, fesra.NotConvergedError):
        analysis.run(lambda x, _: signal.raise_signal(signal.SIGALRM))
    assert analysis.run(lambda x, _: x[0])["failed_evaluations"] == 0


def test_a_handler_that_raises_nothing_stops_nothing_and_may_use_the_library():
    noise, calls = process("white_noise", [1000, 0.02, 1]), []
    usual = signal.signal(signal.SIGALRM, lambda *_: calls.append(fesra.simulate("filter", noise)))
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.01)
        while not calls:
            found = fesra.Analysis("sampled_moments", noise, samples=500).run(lambda x, _: 1.0)
    finally:
        signal.signal(signal.SIGALRM, usual)
    assert found["evaluations"] == 500


def test_ctrl_c_ends_a_simulation():
    ground = process("conte_peng", [2e5, 0.02, 1.5, 2, 0.001, 0, 2, 12])
    with times_out(handler=signal.default_int_handler, expected=KeyboardInterrupt):
        fesra.simulate("cosines", ground, count=50)


@pytest.mark.parametrize("threads", [1, 3])
def test_an_analysis_of_a_model_is_ended_on_all_its_threads(threads):
    model, analysis = chain(2000, 10**7), fesra.Analysis("monte_carlo", normals(1), threads=threads)
    model.set_recorded_steps([10**7])
    with times_out(0.2):
        analysis.run(model)
    assert analysis.result()["evaluations"] == 0


def test_a_statistic_of_a_linear_system_is_ended():
    stiffness = np.diag(np.arange(1.0, 101) ** 2)
    system = fesra.LinearSystem(np.eye(100), 0.1 * np.eye(100), stiffness, np.ones(100))
    system.set_responses(np.ones(100))
    with times_out():
        system.statistic("moments", process("kanai_tajimi", [1e6, 0.01, 1, 15, 0.6]))
