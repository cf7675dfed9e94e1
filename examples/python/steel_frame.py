"""A small finite element program: the pushover of the three-bay, three-storey steel frame of Haukaas and
Scott (2006, section 10.1), in kN and m, and FORM on it. It owns its mesh, assembly, solver and Newton loop,
and calls fesra for all elements at once. The lines marked DDM are all that it takes for 179 exact gradients.

Usage: steel_frame.py [FOLDER]. With a folder, it saves its pictures there.
"""

import sys
from itertools import combinations

import numpy as np

import fesra

# Joint 4 * line + floor stands at (5 * line, 4 * floor). The columns come first, and then the girders.
# Each member is four elements, with three nodes of its own.
MEMBERS = [(j, j + 1) for j in range(16) if j % 4 < 3] + [(j, j + 4) for j in range(12) if j % 4]
EQUATIONS, STEPS = 9 * len(MEMBERS) + 36, 100
PROPERTIES = {"E": 2e8, "fy": 3e5, "b": 0.02, "d": 0.25, "tw": 0.02, "bf": 0.25, "tf": 0.02}

NOMINAL = {f"{name}{m}": value for name, value in PROPERTIES.items() for m in range(len(MEMBERS))}
NOMINAL |= {f"x{j}": 5.0 * (j // 4) for j in range(16)} | {f"y{j}": 4.0 * (j % 4) for j in range(16)}
INDEX = {name: index for index, name in enumerate(NOMINAL)}


def joint_equations(joint):
    first = 9 * len(MEMBERS) + 3 * (joint - joint // 4 - 1)
    return [first, first + 1, first + 2] if joint % 4 else [-1, -1, -1]


def build(x, law, gradients):
    """The elements at the variables x, and the equations of each; -1 where a node is fixed."""
    elements, equations, value = [], [], dict(zip(NOMINAL, x, strict=True))
    for m, (i, j) in enumerate(MEMBERS):
        steel = fesra.Material(law, [value[f"{name}{m}"] for name in ("E", "fy", "b")])
        shape = [value[f"{name}{m}"] for name in ("d", "tw", "bf", "tf")]
        section = fesra.Section("wide_flange_2d", steel, shape, n_web=10, n_flange=2)
        nodes = np.linspace([value[f"x{i}"], value[f"y{i}"]], [value[f"x{j}"], value[f"y{j}"]], 5)
        numbers = [*joint_equations(i), *range(9 * m, 9 * m + 9), *joint_equations(j)]
        for piece in range(4):
            element = fesra.Element(
                "displacement_beam_2d", section, nodes[piece : piece + 2].ravel(), points=4
            )
            elements.append(element)
            equations.append(numbers[3 * piece : 3 * piece + 6])
            if gradients:  # DDM: say which variable moves which parameter. A joint drags the nodes along.
                element.set_gradients(len(x))
                for name in PROPERTIES:
                    element.seed(INDEX[f"{name}{m}"], name)
                for end, axis in (0, "x"), (0, "y"), (1, "x"), (1, "y"):
                    share = (piece + end) / 4
                    element.seed(INDEX[f"{axis}{i}"], f"node[{end}].{axis}", 1 - share)
                    element.seed(INDEX[f"{axis}{j}"], f"node[{end}].{axis}", share)
    return fesra.Parts(elements), np.array(equations)


def loads():
    """Gravity, which acts in full from the start, and the lateral load, which rises."""
    gravity, lateral = np.zeros(EQUATIONS), np.zeros(EQUATIONS)
    for joint in (joint for joint in range(16) if joint % 4):
        gravity[joint_equations(joint)[1]] = -100 if 4 < joint < 12 else -50
    lateral[[joint_equations(joint)[0] for joint in (1, 2, 3)]] = 133, 267, 400
    return gravity, lateral


def solve(stiffness, rhs):
    """The host's own solver. It condenses each member's nine equations, and leaves those of the joints."""
    count, each = len(MEMBERS), np.arange(len(MEMBERS))
    own, joints = slice(9 * count), slice(9 * count, None)
    inverses = np.linalg.inv(stiffness[own, own].reshape(count, 9, count, 9)[each, :, each])
    follow, held = (
        (inverses @ columns.reshape(count, 9, -1)).reshape(9 * count, -1)
        for columns in (stiffness[own, joints], rhs[own])
    )
    coupling = stiffness[joints, own]
    moved = np.linalg.solve(stiffness[joints, joints] - coupling @ follow, rhs[joints] - coupling @ held)
    return np.vstack([held - follow @ moved, moved])


def equilibrate(elements, equations, u, load):
    """Newton's method on u, in place. It gives the converged tangent, which is the matrix that DDM needs."""
    size = EQUATIONS + 1
    rows = equations % size  # The supports share one more equation, which is then dropped.
    entries = (size * rows[:, :, None] + rows[:, None, :]).ravel()
    for _ in range(50):
        forces, tangents = elements.trial(np.append(u, 0)[rows])
        residual = load - np.bincount(rows.ravel(), forces.ravel())[:-1]
        stiffness = np.bincount(entries, tangents.ravel()).reshape(size, size)[:-1, :-1]
        if np.abs(residual).max() < 1e-8:
            return stiffness
        u += solve(stiffness, residual[:, None])[:, 0]
    raise fesra.NotConvergedError("Newton's method found no equilibrium")


def push(x, gradients=True, law="bilinear", steps=STEPS):
    """The drift of the top left joint in each step, and its gradients (variables, steps)."""
    elements, equations = build(x, law, gradients)
    (gravity, lateral), roof = loads(), joint_equations(3)[0]
    drift, drift_gradient = np.zeros(steps), np.zeros((len(x), steps))
    u = before = np.zeros(EQUATIONS)
    for step in range(steps):
        u, before = 2 * u - before if step > 1 else u.copy(), u  # The first guess repeats the last increment.
        stiffness = equilibrate(elements, equations, u, gravity + (step + 1) / steps * lateral)
        if gradients:  # DDM: K du = -(the derivative of the resisting force at fixed u).
            rhs = np.zeros((EQUATIONS, len(x)))
            elements.add_conditional(equations, rhs, scale=-1)
            du = solve(stiffness, rhs)
            elements.take_unconditional(equations, du)
            drift_gradient[:, step] = du[roof]
        elements.commit()
        drift[step] = u[roof]
    return drift, drift_gradient


def limit_state(x, wants_gradient):
    """Failure is a drift of more than 3% of the height."""
    drift, gradient = push(x, wants_gradient)
    return 0.36 - drift[-1], -gradient[:, -1]


def random_variables():
    """E, fy and b are lognormal, and correlated between members; dimensions and coordinates are normal."""
    variables, material = fesra.Variables(), {"E": 0.05, "fy": 0.1, "b": 0.1}
    for name, mean in NOMINAL.items():
        kind = name.rstrip("0123456789")
        if kind in material:
            variables.add(name, "lognormal", mean=mean, sd=material[kind] * mean)
        elif kind in PROPERTIES:
            variables.add(name, "normal", mean=mean, sd=0.02 * mean)
        else:
            variables.add(name, "normal", mean=mean, sd=0.01 + 0.005 * (int(name[1:]) % 4) * (kind == "x"))
    for kind in material:
        for one, other in combinations(range(len(MEMBERS)), 2):
            variables.correlate(f"{kind}{one}", f"{kind}{other}", 0.6)
    return variables


def draw(folder, variables, result):
    from fesra import plot

    plot.importance(result, variables).figure.savefig(f"{folder}/importance.png")
    levels, gradients = np.arange(1, STEPS + 1) / STEPS, push(list(NOMINAL.values()))[1]
    sd = [variables.moments(name)[1] for name in NOMINAL]
    ax = plot.sensitivity_histories(levels, gradients, variables, scale=sd)
    ax.set(xlabel="share of the lateral load", ylabel="change of drift per standard deviation (m)")
    ax.figure.savefig(f"{folder}/sensitivity_histories.png")


if __name__ == "__main__":
    variables = random_variables()
    result = fesra.Analysis("form", variables).run(limit_state)
    print(f"beta = {result['beta']:.4f}\npf = {result['pf']:.5f}\nanalyses = {result['evaluations']:.0f}")
    if len(sys.argv) > 1:
        draw(sys.argv[1], variables, result)
