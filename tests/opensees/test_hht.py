"""The stage `hht` beside OpenSees' integrator HHT_TP, on two yielding storeys."""

import numpy as np
import openseespy.opensees as ops

import fesra

DT, ALPHA, RAYLEIGH, STEPS = 0.02, 0.85, (0.3, 0.002), 400
GROUND = 6 * np.sin(0.17 * np.arange(STEPS + 2)) * np.cos(0.031 * np.arange(STEPS + 2))


def peer(fy):
    """The roof's displacements and velocities."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    ops.uniaxialMaterial("Steel01", 1, fy, 200.0, 0.05)
    for node in 1, 2:
        ops.node(node, 0.0, "-mass", 1.0)
        ops.element("zeroLength", node, node - 1, node, "-mat", 1, "-dir", 1, "-doRayleigh", 1)
    ops.timeSeries("Path", 1, "-dt", DT, "-values", *GROUND)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.rayleigh(RAYLEIGH[0], 0.0, RAYLEIGH[1], 0.0)
    ops.test("NormDispIncr", 1e-14, 50)
    ops.integrator("HHT_TP", ALPHA)
    ops.analysis("Transient", "-noWarnings")
    history = []
    for _ in range(STEPS):
        assert ops.analyze(1, DT) == 0
        history.append([ops.nodeDisp(2, 1), ops.nodeVel(2, 1)])
    return np.transpose(history)


def test_the_response_and_its_gradient_match():
    model = fesra.Model(1)
    model.add_constraint("fixed", [model.add_node([0.0], 1)], [0])
    for node in 1, 2:
        model.set_mass(model.add_node([0.0], 1), [1.0])
        model.add_element("spring", [node - 1, node], fesra.Material("bilinear", [200, 3, 0.05]), [0])
    model.add_ground_motion(model.add_load("path", [1, DT, *GROUND]), 0)
    model.add_stage("hht", STEPS, [DT, ALPHA, *RAYLEIGH])
    model.add_response("node[2].displacement[0]")
    model.add_response("node[2].velocity[0]")
    model.add_variable("fy")
    result = model.run("ddm")

    expected, slopes = peer(3.0), (peer(3 + 1e-6) - peer(3 - 1e-6)) / 2e-6
    assert abs(expected[0]).max() > 10 * 3 / 200
    assert abs(result["response"] - expected).max() < 1e-10 * abs(expected).max()
    assert abs(result["gradient_history"][0] - slopes).max() < 1e-6 * abs(slopes).max()
