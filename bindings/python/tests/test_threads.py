"""The option "threads", with evaluators and laws written in Python."""

import threading

import pytest
from test_analyses import normals

import fesra


def sampling(threads):
    return fesra.Analysis("sampled_moments", normals(1), samples=60, threads=threads)


def spring(step):
    model = fesra.Model(1)
    nodes = [model.add_node([0], 1), model.add_node([0], 1)]
    model.add_constraint("fixed", nodes[:1], [0])
    model.add_element("spring", nodes, fesra.Material(fesra.Law("own", step, ["k"]), [2]), 0)
    model.add_nodal_load(model.add_load("linear"), 1, [1])
    model.add_stage("load_control", 1, [1])
    model.add_response("node[1].displacement[0]")
    model.add_variable("load.factor")
    return model


def elsewhere():
    """Tells whether it runs on a thread of the library's. The caller's waits until one has come."""
    reached = threading.Event()

    def is_other():
        other = threading.current_thread() is not threading.main_thread()
        if other:
            reached.set()
        assert reached.wait(60)
        return other

    return is_other


def test_threads_give_the_answer_of_one_and_progress_is_told_on_the_callers():
    is_other, told = elsewhere(), set()

    def evaluator(x, _):
        is_other()
        return x[0] / 2

    def step(strain, old, p):
        return p[0] * strain, p[0], old

    found = sampling(3).run(evaluator, progress=lambda *_: told.add(threading.current_thread()))
    assert found["sd"] == sampling(1).run(lambda x, _: x[0] / 2)["sd"] and told <= {threading.main_thread()}
    assert found["sd"] == pytest.approx(sampling(3).run(spring(step))["sd"], rel=1e-14)


def test_an_exception_on_another_thread_is_raised_as_it_was():
    is_other = elsewhere()
    with pytest.raises(ZeroDivisionError):
        sampling(3).run(lambda x, _: 1 / (not is_other()))

    def step(strain, old, p):
        if abs(strain) > 0 and (is_other() or abs(strain) > 0.5):
            raise KeyError("too far")
        return p[0] * strain, p[0], old

    is_other = elsewhere()
    with pytest.raises(KeyError, match="too far"):
        sampling(3).run(spring(step))
