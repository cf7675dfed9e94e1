"""Ground motions, and the random vibration of linear systems."""

from collections.abc import Sequence

import numpy as np

from .._call import whole
from .._errors import OutOfRangeError, WrongSizeError
from ._axes import Axes, Results, axes, legend


def realisations(simulated: Results, *, top: int = 4, ax: Axes | None = None) -> Axes:
    """The first `top` realisations of `simulate`, one above the other on one scale."""
    shown = simulated["realisations"][:, : whole("top", top)]
    if shown.size == 0:
        raise WrongSizeError("there is no realisation to plot; simulate at least one")
    peak = float(np.abs(shown).max()) or 1.0
    ax, zeros = axes(ax, "time", "realisation"), -2.0 * peak * np.arange(shown.shape[1])
    ax.plot(simulated["time"], shown + zeros, color="tab:blue", linewidth=0.6)
    ax.set_yticks(zeros, [str(k) for k in range(len(zeros))])
    ax.set_title(f"largest magnitude {peak:.3g}", loc="right", fontsize="small")
    ax.margins(x=0)
    return ax


def evolutionary_spectrum(spectrum: Results, *, ax: Axes | None = None) -> Axes:
    """The process statistic "spectrum", as colours over time and frequency."""
    ax, order = axes(ax, "time", "circular frequency"), np.argsort(spectrum["omega"])
    ax.grid(False)
    mesh = ax.pcolormesh(spectrum["time"], spectrum["omega"][order], spectrum["spectrum"][order], vmin=0)
    ax.figure.colorbar(mesh, ax=ax, label="spectral density")
    return ax


def bandwidth(moments: Results, names: Sequence[str] | None = None, *, ax: Axes | None = None) -> Axes:
    """Each response's bandwidth against time, from the linear statistic "moments"."""
    time, curves = moments["time"], moments["bandwidth"].T
    names = [f"response {k}" for k in range(len(curves))] if names is None else names
    if len(names) != len(curves):
        raise WrongSizeError(f"{len(names)} names were given for {len(curves)} responses; give one for each")
    ax = axes(ax, "time", "bandwidth q")
    for curve, name in zip(curves, names, strict=True):
        ax.plot(time, curve, label=name)
    ax.set(xlim=(0, time[-1]), ylim=(0, 1.02))
    legend(ax)
    return ax


def failure_probability(passage: Results, response: int = 0, *, ax: Axes | None = None) -> Axes:
    """One response's chance of first passage by each time, from the linear statistic "first_passage"."""
    time, count = passage["time"], passage["poisson"].shape[1]
    if whole("response", response) >= count:
        raise OutOfRangeError(f"there is no response {response}; there are {count}, counted from 0")
    ax = axes(ax, "time", "probability of first passage")
    ax.plot(time, passage["upper_bound"][:, response], ":", color="0.4", label="upper bound")
    for label in "Poisson", "Vanmarcke", "modified Vanmarcke":
        ax.plot(time, passage[label.lower().replace(" ", "_")][:, response], label=label)
    ax.set(xlim=(0, time[-1]), ylim=(0, None))
    legend(ax)
    return ax
