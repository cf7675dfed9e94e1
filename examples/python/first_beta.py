import fesra

variables = fesra.Variables()
variables.add("resistance", "normal", mean=200, sd=40)
variables.add("load", "normal", mean=100, sd=30)


def margin(x, wants_gradient):
    return x[0] - x[1], [1, -1]


result = fesra.Analysis("form", variables).run(margin)
print(f"beta = {result['beta']:.4f}")
