import fesra


def bilinear(strain, history, parameters):
    (plastic,), (E, fy, b) = history, parameters
    trial, centre, radius = E * (strain - plastic), b * E * strain, (1 - b) * fy
    if abs(trial - centre) <= radius * (1 + 1e-12):
        return trial, E, [plastic]
    stress = centre + radius if trial > centre else centre - radius
    return stress, b * E, [strain - stress / E]


law = fesra.Law("steel", bilinear, parameters=["E", "fy", "b"], history=["plastic_strain"])
steel = fesra.Material(law, E=200e3, fy=400, b=0.02)
