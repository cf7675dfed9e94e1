"""The curves of tail-equivalent linearisation. A threshold that was not solved is left out."""

import numpy as np

from .._arrays import Array
from .._errors import NotConvergedError
from ._axes import NEGATIVE, POSITIVE, Axes, Results, axes, legend, shade


def _solved(systems: Results) -> tuple[Array, list[int]]:
    """All thresholds, and the indices of the solved ones, by rising threshold."""
    thresholds, failed = systems["thresholds"], systems["failed"]
    order = [int(k) for k in np.argsort(thresholds) if not failed[k]]
    if not order:
        raise NotConvergedError(f"no threshold was solved, so there is nothing to plot: {systems['message']}")
    return thresholds, order


def _family(systems: Results, x: Array, columns: Array, ax: Axes) -> Axes:
    """A curve for each threshold, coloured by its distance from the median, and dashed below it."""
    thresholds, order = _solved(systems)
    distance = thresholds - systems["median"]
    for k in order:
        colour = shade(abs(distance[k]) / np.abs(distance[order]).max())
        ax.plot(
            x, columns[:, k], "--" if distance[k] < 0 else "-", color=colour, label=f"{thresholds[k]:.3g}"
        )
    ax.margins(x=0)
    legend(ax, "threshold")
    return ax


def impulse_responses(systems: Results, *, ax: Axes | None = None) -> Axes:
    """The impulse response of each threshold's equivalent linear system."""
    irf = systems["irf"]
    return _family(systems, systems["dt"] * np.arange(len(irf)), irf, axes(ax, "time", "impulse response"))


def frequency_responses(systems: Results, *, ax: Axes | None = None) -> Axes:
    """The modulus of their frequency responses, on logarithmic axes."""
    modulus = np.hypot(systems["frf_real"], systems["frf_imaginary"])[1:]
    ax = axes(ax, "circular frequency", "modulus of the frequency response")
    ax.set(xscale="log", yscale="log")
    _family(systems, systems["omega"][1:], modulus, ax)
    # Time stepping drives the modulus to zero at the Nyquist frequency, which would squeeze the peaks.
    ax.set_ylim(max(np.nanmin(modulus), 1e-4 * np.nanmax(modulus)), 2 * np.nanmax(modulus))
    return ax


def design_excitations(systems: Results, *, ax: Axes | None = None) -> Axes:
    """The likeliest excitation that takes the response to each threshold."""
    points = systems["design_point"]
    time = systems["dt"] * np.arange(1, len(points) + 1)
    return _family(systems, time, points, axes(ax, "time", "design-point excitation"))


def _tails(systems: Results, values: Array, ax: Axes) -> None:
    thresholds, order = _solved(systems)
    for side, colour, label in (1, POSITIVE, "upper tail"), (-1, NEGATIVE, "lower tail"):
        if tail := [k for k in order if side * (thresholds[k] - systems["median"]) > 0]:
            ax.plot(thresholds[tail], values[tail], "o-", color=colour, label=label)


def reliability_indices(systems: Results, *, ax: Axes | None = None) -> Axes:
    """β against the threshold. It is straight for a linear system."""
    ax = axes(ax, "threshold", "reliability index β")
    _tails(systems, systems["beta"], ax)
    ax.set_ylim(bottom=0)
    legend(ax)
    return ax


def tail_probabilities(
    systems: Results, distribution: Results | None = None, *, ax: Axes | None = None
) -> Axes:
    """The chance that the response lies beyond each threshold, with sampled checks at ± 2 standard errors.

    With the statistic "distribution" of these systems, it shows that one's probabilities instead.
    """
    ax = axes(ax, "threshold", "probability beyond the threshold")
    ax.set_yscale("log")
    _tails(systems, (systems if distribution is None else distribution)["pf"], ax)
    if distribution is None and "pf_sampled" in systems:
        known = np.isfinite(systems["cov"]) & (systems["pf_sampled"] > 0)
        at, pf, cov = (systems[name][known] for name in ("thresholds", "pf_sampled", "cov"))
        ax.errorbar(at, pf, 2 * cov * pf, fmt="s", color="0.2", markersize=4, capsize=3, label="sampled")
    legend(ax)
    return ax


def first_passage(series: Results, *, label: str | None = None, ax: Axes | None = None) -> Axes:
    """The chance of first passage by each time, ± 2 standard errors, from the statistic "series"."""
    time, pf = series["time"], series["pf_history"]
    spread = 2 * pf * np.nan_to_num(series["cov_history"], posinf=0)
    ax = axes(ax, "time", "probability of first passage")
    (line,) = ax.plot(time, pf, label=label)
    ax.fill_between(
        time, *np.clip([pf - spread, pf + spread], 0, 1), color=line.get_color(), alpha=0.2, linewidth=0
    )
    ax.margins(x=0)
    if label is not None:
        legend(ax)
    return ax
