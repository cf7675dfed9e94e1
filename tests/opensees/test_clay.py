"""The multi-yield clay beside OpenSees' PressureIndependMultiYield. docs/continuum.md explains the gaps."""

import numpy as np
import openseespy.opensees as ops
from soil_peer import clay

import fesra

CLAY = (6e4, 2e5, 40.0, 0.1)


def peer(points, cells, fixed, drives):
    """Each drive is a list of DOFs and the path that they follow. Returns the force on the last drive."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    clay(1, *CLAY)
    for tag, point in enumerate(points):
        ops.node(tag, *map(float, point))
        ops.fix(tag, *(int((tag, dof) in fixed) for dof in (0, 1)))
    for tag, nodes in enumerate(cells):
        ops.element("quad", tag, *nodes, 1.0, "PlaneStrain", 1)
    ops.updateMaterialStage("-material", 1, "-stage", 1)
    for tag, (moved, path) in enumerate(drives, 1):
        ops.timeSeries("Path", tag, "-dt", 1.0, "-values", 0.0, *map(float, path), 0.0)
        ops.pattern("Plain", tag, tag)
        for node, dof in moved:
            ops.sp(node, dof + 1, 1.0)
    ops.constraints("Penalty", 1e18, 1e18)
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-7, 200)
    ops.algorithm("KrylovNewton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    forces = []
    for _ in path:
        assert ops.analyze(1) == 0
        ops.reactions()
        forces.append(sum(ops.nodeReaction(node, dof + 1) for node, dof in moved))
    return np.array(forces)


def gap_in_shear(stretches, shears):
    """The largest gap in the shear stress of one square, over its peak, along lines between these corners."""
    steps, corners = np.arange(1, 200 * len(shears) + 1) / 200, range(len(shears) + 1)
    stretch, shear = (np.interp(steps, corners, [0, *strains]) for strains in (stretches, shears))
    drives = [([(2, 1), (3, 1)], stretch), ([(2, 0), (3, 0)], shear)]
    expected = peer([(0, 0), (1, 0), (1, 1), (0, 1)], [range(4)], {(0, 0), (0, 1), (1, 0), (1, 1)}, drives)
    point, found = fesra.Material("multi_yield_clay_plane_strain", CLAY), []
    for strain in zip(0 * shear, stretch, shear, strict=True):
        found.append(point.trial(strain)[0][2])
        point.commit()
    return np.abs(found - expected).max() / np.abs(expected).max()


def test_cyclic_simple_shear_is_the_same():
    assert gap_in_shear([0] * 5, [0.002, -0.002, 0.02, -0.01, 0.15]) < 1e-10


def test_a_path_that_turns_differs_as_the_manual_says():
    assert 0.25 < gap_in_shear([-0.002, -0.002], [0, 0.002]) < 0.28


# Half of a smooth rigid strip of width 2, which is pushed into a layer of depth 5.
X = [0, 0.4, 0.7, 0.9, 1, 1.1, 1.3, 1.6, 2, 2.6, 3.4, 4.5, 6]
POINTS = [(x, -depth) for depth in (0, 0.1, 0.3, 0.6, 1, 1.5, 2.2, 3.3, 5) for x in X]
TOPS = [top for top in range(len(POINTS) - len(X)) if (top + 1) % len(X)]
CELLS = [(top + len(X), top + len(X) + 1, top + 1, top) for top in TOPS]
FIXED = {(node, 0) for node, (x, y) in enumerate(POINTS) if x in (0, 6) or y == -5}
FIXED |= {(node, 1) for node, (_, y) in enumerate(POINTS) if y == -5}


def footing(formulation, step):
    model, law = fesra.Model(2), fesra.Material("multi_yield_clay_plane_strain", CLAY)
    for point in POINTS:
        model.add_node(point, dofs=2)
    for nodes in CELLS:
        model.add_element("quad_2d", nodes, law, formulation=formulation)
    for node, dof in FIXED:
        model.add_constraint("fixed", node, dofs=[dof])
    model.add_constraint("equal_dof", range(5), dofs=[1])
    model.add_nodal_load(model.add_load("linear"), 0, [0, 1])
    model.add_stage("displacement_control", 100, du=step, node=0, dof=1)
    model.add_response("load_factor")
    return model.run("response")["response"][0]


def test_a_footing_agrees_within_a_percent_at_every_step():
    expected = peer(POINTS, CELLS, FIXED, [([(node, 1) for node in range(5)], -0.001 * np.arange(1, 101))])
    assert np.abs(footing("standard", -0.001) / expected - 1).max() < 0.01


def test_with_b_bar_the_footing_levels_off_near_prandtls_load():
    assert 1 < -footing("b_bar", -0.005)[-1] / CLAY[2] / (2 + np.pi) < 1.1
