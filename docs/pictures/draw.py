"""Draws the manual's pictures into this folder. It needs the Python package."""

import sys
from pathlib import Path

import numpy as np
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

import fesra
from fesra import plot

FOLDER = Path(__file__).resolve().parent
sys.path.insert(0, str(FOLDER.parent.parent / "examples" / "python"))

STEEL, CONCRETE = [0.006, -0.006, 0.012, -0.01, 0.004], [-0.0015, 0.0004, -0.003, 0.0004, -0.007, -0.002]
POPOVICS = [3e4, 30, 0.002, 10, 0.006]
# Each law's parameters, the one whose derivative is drawn, and the strains at which the path turns.
LAWS: dict[str, tuple[list[float], str, list[float]]] = {
    "bilinear": ([2e5, 400, 0.02], "fy", STEEL),
    "menegotto_pinto": ([2e5, 400, 0.02, 20, 18.5, 0.15, 0, 2], "fy", STEEL),
    "bouc_wen": ([2e5, 0.02, 1, 150, 350, 1], "A", STEEL),
    "kent_scott_park": ([30, 0.002, 10, 0.006], "fc", CONCRETE),
    "smoothed_popovics_saenz": (POPOVICS, "fc", CONCRETE),
}


def save(figure: Figure, name: str) -> None:
    """With few colours, which keeps the file small."""
    path = FOLDER / f"{name}.png"
    figure.savefig(path, dpi=90)
    Image.open(path).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def laws() -> None:
    figure, columns = pyplot.subplots(2, len(LAWS), figsize=(12, 4.4), sharex="col", layout="constrained")
    for (upper, lower), (name, (values, moved, turns)) in zip(columns.T, LAWS.items(), strict=True):
        point, rows = fesra.Material(name, values), []
        point.set_gradients(1)
        point.seed(0, moved, point.get_parameter(moved))
        for strain in np.interp(np.linspace(0, len(turns), 1200), range(len(turns) + 1), [0, *turns]):
            rows.append([100 * strain, point.trial(strain)[0].item(), point.unconditional(0.0).item()])
            point.commit()
        strains, stresses, slopes = np.transpose(rows)
        upper.plot(strains, stresses, color="tab:blue", linewidth=1.2)
        lower.plot(strains, slopes, color="tab:red", linewidth=1.2)
        upper.set_title(name, fontsize="medium", loc="right")
        upper.set(ylabel="σ")
        lower.set(xlabel="strain (%)", ylabel=f"{moved} dσ/d{moved}")
    save(figure, "laws")


def frame() -> None:
    import steel_frame

    variables = steel_frame.random_variables()
    result = fesra.Analysis("form", variables).run(steel_frame.limit_state)
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(11, 3.6), layout="constrained")
    gradients = steel_frame.push(list(steel_frame.NOMINAL.values()))[1]
    sd = [1e3 * variables.moments(name)[1] for name in steel_frame.NOMINAL]
    plot.sensitivity_histories(np.linspace(0.01, 1, 100), gradients, variables, scale=sd, top=6, ax=left)
    left.set(xlabel="share of the lateral load", ylabel="drift per standard deviation (mm)")
    plot.importance(result, variables, top=10, ax=right)
    save(figure, "frame")


def telm() -> None:
    import oscillator

    systems = oscillator.identify()
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(11, 3.4), layout="constrained")
    plot.impulse_responses(systems, ax=left)
    plot.tail_probabilities(systems, ax=right)
    save(figure, "telm")


def vibration() -> None:
    import random_vibration

    for name, figure in random_vibration.figures(*random_vibration.estimates()).items():
        save(figure, name)


if __name__ == "__main__":
    laws()
    frame()
    telm()
    vibration()
