"""Moments, swings, principal planes and the convergence of sampling."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import vector
from ._axes import NEGATIVE, POSITIVE, Axes, Names, Results, axes, labels, largest, legend


def pushover(load: ArrayLike, moments: Results, *, label: str = "", ax: Axes | None = None) -> Axes:
    """The load against the mean ± sd of a response at each step, from "fosm" or "sampled_moments"."""
    loads, mean, sd = vector("load", load), moments["mean"], moments["sd"]
    ax = axes(ax, "response, mean ± sd", "load")
    (line,) = ax.plot(mean, loads, label=label)
    ax.fill_betweenx(loads, mean - sd, mean + sd, color=line.get_color(), alpha=0.2, linewidth=0)
    if label:
        legend(ax)
    return ax


def tornado(
    swings: Results,
    names: Names = None,
    *,
    response: int = 0,
    swing: str = "swing_range",
    top: int | None = 15,
    ax: Axes | None = None,
) -> Axes:
    """The `top` swings of one response, by "swing_range" or "swing_sd"."""
    ends, centre = swings[swing][:, :, response], swings["mean"][response]
    names, shown = labels(names, ends.shape[1]), largest(ends[1] - ends[0], top)
    ax = axes(ax, "response", "", height=1.6 + 0.26 * shown.size)
    for end, colour, label in zip(ends, (NEGATIVE, POSITIVE), ("low", "high"), strict=True):
        ax.barh(np.arange(shown.size), end[shown] - centre, left=centre, color=colour, label=label)
    ax.set_yticks(np.arange(shown.size), [names[index] for index in shown])
    ax.set_ylim(shown.size - 0.4, -0.6)
    ax.grid(False, axis="y")
    legend(ax, "variable")
    return ax


def javelin(
    swings: Results,
    names: Names = None,
    *,
    response: int = 0,
    curve: str = "cdf",
    top: int | None = 6,
    ax: Axes | None = None,
) -> Axes:
    """The "cdf" or "pdf" of one response as each of the `top` variables varies alone."""
    values = swings["javelin"][:, :, response]
    names, ax = labels(names, values.shape[1]), axes(ax, "response", f"one-parameter {curve.upper()}")
    for index in largest(values[-1] - values[0], top):
        ax.plot(values[:, index], swings[curve][:, index, response], label=names[index])
    legend(ax)
    return ax


def principal_plane(mvpp: Results, plane: int = 0, *, ax: Axes | None = None) -> Axes:
    """The traces of the surfaces in one principal plane, beside FORM's and SORM's."""
    offsets, traces = mvpp["grid"], mvpp["trace"][:, plane, :]
    ax = axes(ax, f"principal direction {plane}", "towards the design point")
    for response, trace in enumerate(traces.T):
        ax.plot(offsets, trace, "o-", label="surface" if traces.shape[1] == 1 else f"surface {response}")
    ax.plot(offsets, mvpp["trace_sorm"][:, plane], "--", color="0.2", label="SORM")
    ax.axhline(abs(mvpp["beta"]), color="0.5", linestyle=":", label="FORM")
    legend(ax)
    return ax


def convergence(sampling: Results, *, ax: Axes | None = None) -> Axes:
    """The estimate against the number of samples, within two standard errors."""
    samples, pf, cov = sampling["history"]
    ax = axes(ax, "samples", "pf ± 2 standard errors")
    (line,) = ax.semilogx(samples, pf)
    low, high = np.maximum(pf * (1 - 2 * cov), 0), pf * (1 + 2 * cov)
    ax.fill_between(samples, low, high, color=line.get_color(), alpha=0.2, linewidth=0)
    return ax
