import fesra

steel = fesra.Material("bilinear", E=200e3, fy=400, b=0.02)
steel.set_gradients(1)
steel.seed(0, "fy")

stress, tangent = steel.trial(0.01)
dstress = steel.unconditional(0.0)  # the strain is prescribed, so its derivative is zero
steel.commit()
print(f"stress = {stress[0]:g}, d stress / d fy = {dstress[0, 0]:g}")
