"""A shear frame with a damper under a made-up earthquake: its chance of first passage, beside Monte Carlo.

Given a folder, it saves its pictures there.
"""

import sys

import numpy as np

import fesra

STEPS, DT, BARRIER = 3000, 0.005, 0.04
MASS, STOREY = 28_800.0, 40.56e6  # Barbato (2007), section 8.7.2
M = MASS * np.eye(3)
K = STOREY * np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1]])
C = 0.536 * M + 4.74e-4 * K + np.diag([1.557e5, 0, 0])


def earthquake(steps=STEPS):
    components = [  # alpha, beta, gamma, theta, nu, eta
        [4.0, 2, 1.3, 0.0, 5.0, 34.0],
        [0.9, 3, 1.1, 1.0, 2.5, 18.0],
        [0.25, 3, 0.8, 3.5, 1.2, 6.0],
    ]
    ground = fesra.Variables()
    ground.add_process("a", "conte_peng", steps=steps, dt=STEPS * DT / steps, components=components)
    return ground


def frame():
    """Its responses are the roof's displacement and the top storey's drift."""
    system = fesra.LinearSystem(M, C, K, -M @ np.ones(3))
    system.set_responses(np.array([[0, 0, 1], [0, -1, 1]]).T)
    return system


def monte_carlo(runs, batch=1000):
    """The share of runs in which the roof has passed a barrier by each step. A step's load is constant."""
    rates = DT * np.block([[0 * M, np.eye(3), np.zeros((3, 1))], [-K / MASS, -C / MASS, -np.ones((3, 1))]])
    rates, step = np.vstack([rates, np.zeros(7)]), np.eye(7)
    for order in range(20, 0, -1):
        step = np.eye(7) + rates @ step / order
    shares = np.zeros(STEPS)
    for skip in range(0, runs, batch):
        states, failed = np.zeros((7, batch)), np.zeros(batch, bool)
        drawn = fesra.simulate("filter", earthquake(), count=batch, skip=skip)
        for k, accelerations in enumerate(drawn["realisations"]):
            states[6] = accelerations
            states = step @ states
            failed |= abs(states[2]) > BARRIER
            shares[k] += failed.sum() / runs
    return shares


def figures(passage, sampled):
    from matplotlib import pyplot

    from fesra import plot

    ground, layout = earthquake(300), {"figsize": (11, 3.4), "layout": "constrained"}
    motion, (left, right) = pyplot.subplots(1, 2, **layout)
    plot.realisations(fesra.simulate("filter", earthquake(), count=3), ax=left)
    plot.evolutionary_spectrum(fesra.process_statistic("spectrum", ground, np.linspace(0, 50, 200)), ax=right)
    response, (left, right) = pyplot.subplots(1, 2, **layout)
    plot.bandwidth(frame().statistic("moments", ground), ["roof", "top drift"], ax=left)
    right.plot(DT * np.arange(100, STEPS + 1, 100), sampled[99::100], "k.", label="Monte Carlo", zorder=3)
    plot.failure_probability(passage, ax=right)
    return {"ground_motion": motion, "first_passage": response}


def estimates():
    passage = frame().statistic("first_passage", earthquake(300), [BARRIER, -BARRIER])
    return passage, monte_carlo(10_000)


if __name__ == "__main__":
    passage, sampled = estimates()
    for name in "poisson", "vanmarcke", "modified_vanmarcke":
        print(f"{name} = {passage[name][-1, 0]:.3f}")
    print(f"Monte Carlo = {sampled[-1]:.3f}")
    if len(sys.argv) > 1:
        for name, figure in figures(passage, sampled).items():
            figure.savefig(f"{sys.argv[1]}/{name}.png")
