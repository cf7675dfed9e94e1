"""Times ground motions beside NumPy and SciPy, and linear systems of three sizes, in CPU time on one thread.

Usage: vibration.py, with FESRA_LIBRARY and PYTHONPATH set. It prints one JSON object for bench.py.
"""

import importlib.util
import json
import resource
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fesra

Array = NDArray[np.float64]
Source = Callable[[int], Array]  # A batch of realisations, after skipping so many.

STEPS, DT, COUNT, BATCH = 1500, 0.02, 10_000, 50
ORDER = np.arange(20.0)
# alpha, beta, gamma, theta, nu and eta. All components arrive at once, so none can be skipped.
COMPONENTS = np.c_[ORDER**0, 1 + ORDER % 3, 0.5 + 0.05 * ORDER, 0 * ORDER, 1 + 0.2 * ORDER, 4 + 3 * ORDER]


def process(kind: str, values: list[float]) -> fesra.Variables:
    variables = fesra.Variables()
    variables.add_process("a", kind, [STEPS, DT, *values])
    return variables


GROUND = process("conte_peng", list(COMPONENTS.ravel()))


def seconds(work: Callable[..., object], *arguments: Any, **named: Any) -> float:
    start = time.process_time()
    work(*arguments, **named)
    return time.process_time() - start


def stream(count: int, *sources: Source) -> list[float]:
    """The time of each source for `count` realisations. They take turns, and each one's energy is checked."""
    times, energies = np.zeros((2, len(sources)))
    for skip in range(0, count, BATCH):
        for k, source in enumerate(sources):
            start = time.process_time()
            drawn = source(skip)
            times[k] += time.process_time() - start
            energies[k] += np.square(drawn).sum() / count
    expected = fesra.process_statistic("mean_square", GROUND)["mean_square"].sum()
    assert np.allclose(energies, expected, rtol=0.15), energies / expected
    return list(times)


def ours(method: str) -> Source:
    return lambda skip: fesra.simulate(method, GROUND, count=BATCH, skip=skip)["realisations"]


def peer(method: str) -> Source:
    """The same recursions by `lfilter`, on a whole batch at once, and from rest."""
    from scipy import signal

    t, generator, filters = DT * np.arange(1, STEPS + 1), np.random.default_rng(0), []
    for alpha, beta, gamma, _, nu, eta in COMPONENTS:
        amplitude, omega = alpha * t**beta * np.exp(-gamma * t), np.hypot(nu, eta)
        if method == "filter":
            turn = np.exp((-nu + 1j * eta) * DT)
            lost, rest = 1 - abs(turn) ** 2, 1 - turn**2
            gain = np.sqrt(2 * lost * rest / (lost + abs(rest)))
            filters.append(
                ([gain.real, -(gain * turn.conj()).real], [1, -2 * turn.real, 1 - lost], amplitude)
            )
            continue
        size = np.sqrt(2 * nu / DT) / np.sinc(omega * DT / (2 * np.pi)) ** 2
        for numerator in [omega], [1, 0]:
            above, below, _ = signal.cont2discrete((numerator, [1, 2 * nu, omega**2]), DT, "foh")
            filters.append((size * above[0], below, amplitude))
    noise = np.empty((BATCH, STEPS))

    def batch(_: int) -> Array:
        total = np.zeros_like(noise)
        for above, below, amplitude in filters:
            filtered = signal.lfilter(above, below, generator.standard_normal(out=noise))
            filtered *= amplitude
            total += filtered
        return total

    return batch


def tower(n: int) -> dict[str, float]:
    """The roof of a shear building of n storeys, with a period of 1 s and a damper in the first."""
    stiffness = 16.0 * n * n * (np.diag([2.0] * (n - 1) + [1.0]) - np.eye(n, k=1) - np.eye(n, k=-1))
    damping = 0.2 * np.eye(n) + 1e-3 * stiffness + np.diag([2.0 * n] + [0.0] * (n - 1))
    systems, white = [], process("white_noise", [1.0])

    def build(**options: int) -> None:
        systems.append(fesra.LinearSystem(np.eye(n), damping, stiffness, -np.ones(n), **options))
        systems[-1].set_responses(np.eye(n)[-1])

    return {
        "all complex modes": seconds(build),
        "stationary moments": seconds(systems[0].statistic, "stationary", white),
        "moments, white noise": seconds(systems[0].statistic, "moments", white),
        "ten modes": seconds(build, modes=10, basis=min(n, 40)),
        "ten, passage, white noise": seconds(systems[1].statistic, "first_passage", white, [3, -3]),
        "ten, passage, ground motion": seconds(systems[1].statistic, "first_passage", GROUND, [3, -3]),
    }


def peak_mib() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    stream(COUNT // 10, ours("filter"))
    before = peak_mib()
    stream(COUNT, ours("filter"))
    growth = peak_mib() - before
    sources = (ours, peer) if importlib.util.find_spec("scipy") else (ours,)
    times = {m: stream(COUNT, *(source(m) for source in sources)) for m in ("filter", "interpolated_filter")}
    times["fft"] = stream(COUNT, ours("fft"))
    times["cosines"] = [stream(BATCH, ours("cosines"))[0] * COUNT / BATCH]
    towers = {n: tower(n) for n in (10, 100, 1000)}
    print(json.dumps({"seconds": times, "growth_mib": growth, "towers": towers}))


if __name__ == "__main__":
    main()
