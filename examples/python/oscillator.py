"""TELM on a host with its own time stepping: a Bouc-Wen oscillator under white noise, after Fujimura and
Der Kiureghian (2007), in N, m and s. The gradient for all 600 ordinates comes from one adjoint pass.

Usage: oscillator.py [FOLDER]. With a folder, it saves its pictures there.
"""

import sys

import numpy as np

import fesra

STEPS, DT, MASS, DAMPING, SIGMA = 600, 0.02, 3e5, 1.5e5, 0.29959938268055
# In Newmark's average acceleration method, v = RATE (u - old u) - old v and a = RATE (v - old v) - old a.
RATE = 2 / DT
INERTIA = RATE * (RATE * MASS + DAMPING)


def forwards(spring, ground):
    """Solves m (a + ground) + c v + f(u) = 0 from rest, and gives the last u."""
    u = v = a = 0.0
    for shaking in ground:
        trial = u + DT * v
        for _ in range(50):
            new_v = RATE * (trial - u) - v
            new_a = RATE * (new_v - v) - a
            force, tangent = spring.trial(trial)
            change = -(MASS * (new_a + shaking) + DAMPING * new_v + force.item()) / (INERTIA + tangent.item())
            if abs(change) <= 1e-13 * (abs(trial) + abs(u)):
                break
            trial += change
        else:
            raise fesra.NotConvergedError("Newton's method found no equilibrium")
        spring.commit()
        u, v, a = trial, new_v, new_a
    return u


def backwards(spring):
    """The same steps, transposed, in reverse. u, v and a say how the last displacement depends on each."""
    u, v, a, gradient = 1.0, 0.0, 0.0, np.empty(STEPS)
    spring.adjoint_start()
    for step in reversed(range(STEPS)):
        later, tangent = spring.adjoint_deformation()
        weight = -(u + RATE * (v + RATE * a) + later.item()) / (INERTIA + tangent.item())
        spring.adjoint_force(weight)
        gradient[step] = MASS * weight
        a += MASS * weight
        v += DAMPING * weight + RATE * a
        u, v, a = -RATE * v, -v - RATE * a, -a
    return gradient


def respond(ground, wants_gradient):
    spring = fesra.Material("bouc_wen", k0=2.1e7, alpha=0.1, n=1, gamma=0.5 / SIGMA, beta=0.5 / SIGMA, A=1)
    spring.record(wants_gradient)
    return forwards(spring, ground.tolist()), backwards(spring) if wants_gradient else None


def identify():
    noise = fesra.Variables()
    noise.add_process("ground", "white_noise", steps=STEPS, dt=DT, psd=1)
    return fesra.Analysis("telm", noise, thresholds=SIGMA * np.array([0.5, 1, 2, 3])).run(respond)


def passage(systems, barrier):
    """The chance of passing a barrier in a modulated Kanai-Tajimi earthquake, with no further run."""
    quake = fesra.Variables()
    quake.add_process("ground", "kanai_tajimi", steps=STEPS, dt=DT, psd=0.4, omega=15.7, zeta=0.6)
    quake.modify_process("ground", "amin_ang", t1=0, t2=2, t3=7, decay=0.5)
    return fesra.statistic("series", systems, quake, barrier=barrier)


def draw(folder, systems):
    from fesra import plot

    for curves in (
        plot.impulse_responses,
        plot.frequency_responses,
        plot.design_excitations,
        plot.reliability_indices,
        plot.tail_probabilities,
    ):
        curves(systems).figure.savefig(f"{folder}/{curves.__name__}.png")
    ax = None
    for barrier in systems["thresholds"][:2]:
        ax = plot.first_passage(passage(systems, barrier), label=f"{barrier:.2f} m", ax=ax)
    ax.figure.savefig(f"{folder}/first_passage.png")


if __name__ == "__main__":
    systems = identify()
    print(f"host runs = {systems['evaluations']:.0f}\nthreshold     beta  first passage")
    for threshold, beta in zip(systems["thresholds"], systems["beta"], strict=True):
        print(f"{threshold:9.4f} {beta:8.4f} {passage(systems, threshold)['pf']:14.3e}")
    if len(sys.argv) > 1:
        draw(sys.argv[1], systems)
