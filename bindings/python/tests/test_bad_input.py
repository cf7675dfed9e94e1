"""Mistakes raise ordinary exceptions, the process lives, and nothing leaks."""

import copy
import gc
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from test_analyses import normals, oscillator, parabola
from test_parts import U, beam

import fesra
from fesra import _library
from fesra._call import Handle


def steel():
    return fesra.Material("bilinear", [200e3, 400, 0.02])


def form(evaluator):
    return fesra.Analysis("form", normals()).run(evaluator)


MISTAKES = [
    (lambda: fesra.Material("steel", [1]), ValueError, 'unknown .*"steel".*bilinear'),
    (lambda: fesra.Material(3), TypeError, "must be a str"),
    (lambda: fesra.Material("bilinear", E=1, Fy=1, b=0), KeyError, '^"bilinear".*"Fy"; it takes E, fy, b$'),
    (lambda: fesra.Material("bilinear", E=1, b=0), ValueError, "needs fy"),
    (lambda: fesra.Material("bilinear", [1, 1], fy=1), ValueError, "both in order and by name"),
    (lambda: fesra.Material("bilinear", E=[1, 1], fy=0), ValueError, "E has shape"),
    (lambda: fesra.Material("bilinear", [1, -1, 0]), ValueError, "fy is -1.0; it must be positive"),
    (lambda: fesra.Material("bilinear", ["1", "1", "0"]), TypeError, "real numbers"),
    (lambda: fesra.Section("fibre_2d", steel(), np.ones((3, 3))), ValueError, "parameters has shape"),
    (lambda: fesra.Element("spring", [None]), TypeError, r"parts\[0\] must be a fesra.Part"),
    (lambda: fesra.Element("force_beam_2d", steel(), rule="lobatto points=3"), ValueError, "one word"),
    (lambda: fesra.Analysis("form", steel()), TypeError, "must be a fesra.Variables"),
    (lambda: fesra.Analysis("form", normals(), start=2), KeyError, "starts"),
    (lambda: steel().trial(None), TypeError, "real numbers"),
    (lambda: steel().trial(1j), TypeError, "real numbers"),
    (lambda: steel().trial(np.ma.masked_all(1)), TypeError, "masked"),
    (lambda: steel().trial(np.nan), ValueError, "finite"),
    (lambda: steel().set_gradients(-1), IndexError, "count is -1"),
    (lambda: steel().set_gradients(2**64 + 1), IndexError, "count is"),
    (lambda: steel().set_gradients(1.0), TypeError, "must be an int"),
    (lambda: steel().set_parameter("fy\0x", 1), ValueError, "NUL"),
    (lambda: steel().set_parameter("fy", "1"), TypeError, "real number"),
    (lambda: steel().conditional(0, 10**12), IndexError, "there are 0"),
    (lambda: steel().load_state(np.ones_like(steel().save_state())), fesra.BadDataError, "state"),
    (lambda: beam().trial(np.zeros((2, 3))), ValueError, r"shape \(2, 3\); it must have shape \(6,\)"),
    (lambda: beam().trial([[0], [0, 0]]), ValueError, "ragged"),
    (lambda: beam().unconditional(np.zeros((3, 6))), ValueError, "du has shape"),
    (lambda: beam().add_conditional(range(6), np.zeros((6, 3), "f4")), TypeError, "float64"),
    (lambda: beam().add_conditional(range(6), np.zeros((6, 3))[::-1]), TypeError, "reversed"),
    (lambda: beam().add_conditional(range(6), np.broadcast_to(0.0, (6, 3))), TypeError, "writable"),
    (lambda: beam().add_conditional(range(6), np.zeros((5, 3))), IndexError, r"equations\[5\] is 5"),
    (lambda: beam().add_conditional([2**32] * 6, np.zeros((6, 3))), IndexError, "must lie between"),
    (lambda: beam().add_conditional(np.zeros(6), np.zeros((6, 3))), TypeError, "integers"),
    (lambda: fesra.Parts([beam()] * 2), ValueError, "twice"),
    (lambda: fesra.Parts([beam(), steel()]), ValueError, r"sizes \[1, 6\]"),
    (lambda: fesra.Parts([beam(), beam()]).trial(U[0].T), ValueError, "u has shape"),
    (lambda: fesra.Parts([steel(), steel()]).trial([0, np.inf]), ValueError, r"parts\[1\]"),
    (lambda: oscillator(1).add_constraint("fixed", [-1], [0]), IndexError, "nodes must lie"),
    (lambda: oscillator(1).run(progress="yes"), TypeError, "progress"),
    (lambda: oscillator(9).run(progress=lambda *_: 1 / 0), ZeroDivisionError, "fesra: "),
    (lambda: form(None), TypeError, "function or a fesra.Model"),
    (lambda: form(lambda x, _: None), TypeError, "real numbers"),
    (lambda: form(lambda x, _: 1.0), TypeError, "differences=1"),
    (lambda: form(lambda x, _: (1.0, 1.0)), ValueError, "gradient has shape"),
    (lambda: form(parabola)["Beta"], KeyError, "beta, "),
    (lambda: fesra.Analysis("form", normals()).tell(1.0), RuntimeError, "ask"),
    (lambda: pickle.dumps(steel()), TypeError, "cannot be pickled"),
    (lambda: copy.copy(fesra.Newmark(1)), TypeError, "cannot be pickled"),
]


@pytest.mark.parametrize(("mistake", "error", "words"), MISTAKES)
def test_a_mistake_is_named(mistake, error, words):
    with pytest.raises(error, match=words):
        mistake()


def test_every_object_is_freed_once_also_after_a_mistake(monkeypatch):
    made, freed, own = [], [], Handle._own
    gc.collect()
    monkeypatch.setattr(Handle, "_own", lambda self, at, *more: made.append(at) or own(self, at, *more))
    for name, free in _library.FUNCTIONS.items():
        if name.endswith("_free"):
            monkeypatch.setitem(_library.FUNCTIONS, name, lambda at, free=free: freed.append(at) or free(at))
    for mistake, error, _ in MISTAKES:
        with pytest.raises(error):
            mistake()
    with fesra.Material(fesra.Law("spring", lambda strain, *_: (strain, 1, []))) as point:
        point.close()
    del point
    gc.collect()
    assert len(made) > len(MISTAKES) and sorted(made) == sorted(freed)


def test_a_closed_object_is_refused_also_among_others():
    with steel() as point:
        many = fesra.Parts([steel(), point])
    for use in lambda: point.trial(0), point.clone, many.commit, lambda: fesra.Element("spring", point):
        with pytest.raises(fesra.OutOfOrderError, match="has been closed"):
            use()
    assert repr(point) == "<Material: closed>"


@pytest.mark.parametrize("verb", ["close", "reset", "result"])
def test_an_evaluator_cannot_use_its_own_analysis(verb):
    analysis = fesra.Analysis("form", normals())
    with pytest.raises(fesra.OutOfOrderError, match="in use"):
        analysis.run(lambda *_: getattr(analysis, verb)())
    assert analysis.run(parabola)["converged"]


def test_a_second_thread_is_refused_a_busy_part_but_not_its_clone():
    def step(strain, *_):
        if strain == 1:
            busy.set()
            release.wait(60)
        return strain, 1, []

    busy, release = threading.Event(), threading.Event()
    point = fesra.Material(fesra.Law("slow", step))
    clone, many = point.clone(), fesra.Parts([point])
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(many.trial, 1)
        busy.wait(60)
        with pytest.raises(fesra.OutOfOrderError, match="in use"):
            point.commit()
        assert clone.trial(2)[0] == 2
        release.set()
    assert running.result()[0] == 1


@pytest.fixture
def ctrl_c():
    """The usual handler, which a shell takes away from a job in the background."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("attempt", range(10))
def test_ctrl_c_stops_a_run_wherever_it_lands(ctrl_c, attempt):
    model, timer = oscillator(1_000_000), threading.Timer(0.001 * attempt, ctrl_c)
    model.set_recorded_steps([1])
    with pytest.raises(KeyboardInterrupt):
        model.run(progress=lambda done, _: done == 1 and timer.start())
    assert 0 < model.result()["completed_steps"] < 1_000_000
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_ctrl_c_does_not_wait_for_a_slow_evaluator(ctrl_c):
    def slow(*_):
        ctrl_c()
        threading.Event().wait(60)
        finished.append(True)

    finished = []
    with pytest.raises(KeyboardInterrupt):
        form(slow)
    assert not finished
