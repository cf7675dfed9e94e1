"""Which variables matter."""

import numpy as np

from .._arrays import vector
from ._axes import NEGATIVE, POSITIVE, Axes, Names, Results, axes, labels, largest


def importance(
    result: Results,
    names: Names = None,
    *,
    measure: str = "gamma",
    top: int | None = 15,
    ax: Axes | None = None,
) -> Axes:
    """The `top` variables of a FORM result as bars, ranked by "gamma", "alpha", "delta" or "eta"."""
    values = vector(measure, result[measure])
    names, shown = labels(names, values.size), largest(values, top)
    some = f" (top {shown.size} of {values.size})" if shown.size < values.size else ""
    ax = axes(ax, f"importance, {measure}{some}", "", height=1.2 + 0.26 * shown.size)
    places, colours = np.arange(shown.size), np.where(values[shown] < 0, NEGATIVE, POSITIVE)
    bars = ax.barh(places, values[shown], color=colours.tolist())
    ax.bar_label(bars, fmt="%.3g", padding=3, fontsize="small")
    ax.set_yticks(places, [names[index] for index in shown])
    ax.set_ylim(shown.size - 0.4, -0.6)
    ax.axvline(0, color="0.2", linewidth=0.8)
    ax.grid(False, axis="y")
    ax.use_sticky_edges = False
    ax.margins(x=0.15)
    return ax
