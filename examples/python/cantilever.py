import fesra

steel = fesra.Material("bilinear", E=2e8, fy=3e5, b=0.02)
section = fesra.Section("wide_flange_2d", steel, d=0.25, tw=0.02, bf=0.25, tf=0.02)

model = fesra.Model(2)
base, tip = model.add_node([0, 0], dofs=3), model.add_node([0, 4], dofs=3)
model.add_constraint("fixed", base, dofs=[0, 1, 2])
model.add_element("force_beam_2d", [base, tip], section, points=5)
model.add_nodal_load(model.add_load("linear", factor=100), tip, [1, 0, 0])
model.add_stage("load_control", 20, dt=0.05)
model.add_response(f"node[{tip}].displacement[0]", scale=-1, offset=0.3)  # g = 0.3 - drift

variables = fesra.Variables()
for path, cov in ("element[0].fy", 0.1), ("load[0].factor", 0.15):
    model.add_variable(path)
    mean = model.get_parameter(path)
    variables.add(path, "lognormal", mean=mean, sd=cov * mean)

print("gradient =", model.run("ddm")["gradient"][:, 0])
print(f"beta = {fesra.Analysis('form', variables).run(model)['beta']:.4f}")
