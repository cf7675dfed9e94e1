"""How a yielding bar's stretch depends on fy, by OpenSees' own DDM. Usage: first_gradient.py PLUGIN"""

import sys

import openseespy.opensees as ops
from plugin import Plugin

fesra = Plugin(sys.argv[1])
ops.model("basic", "-ndm", 1, "-ndf", 1)
ops.node(1, 0.0)
ops.node(2, 1000.0)
ops.fix(1, 1)
fesra.material(1, "bilinear", [200e3, 400, 0.02])  # in place of ops.uniaxialMaterial
ops.element("Truss", 1, 1, 2, 1.0, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(2, 432.0)
ops.parameter(1, "element", 1, "fy")

ops.system("FullGeneral")
ops.numberer("Plain")
ops.constraints("Plain")
ops.test("NormDispIncr", 1e-10, 20)
ops.algorithm("Newton")
ops.integrator("LoadControl", 0.1)
ops.analysis("Static")
ops.sensitivityAlgorithm("-computeAtEachStep")
ops.analyze(10)
print(f"u = {ops.nodeDisp(2, 1):.3f}, du/dfy = {ops.sensNodeDisp(2, 1, 1):.3f}")
