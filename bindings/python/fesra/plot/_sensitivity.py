"""How a response depends on its parameters, step by step."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import reals, vector
from ._axes import Axes, Names, axes, labels, largest, legend


def sensitivity_histories(
    time: ArrayLike,
    gradients: ArrayLike,
    names: Names = None,
    *,
    scale: ArrayLike | None = None,
    top: int | None = 8,
    ax: Axes | None = None,
) -> Axes:
    """One response's `gradients` (n, steps) against `time`, for the `top` variables by their peaks.

    For a model they are `result["gradient_history"][:, response]`. `scale` has a factor for each variable,
    such as its value or its standard deviation, which makes unlike units comparable.
    """
    time = vector("time", time)
    curves = reals("gradients", gradients, (None, time.size))
    if scale is not None:
        curves = curves * vector("scale", scale, len(curves))[:, None]
    names, shown = labels(names, len(curves)), largest(np.abs(curves).max(axis=1), top)
    ax = axes(ax, "time", "sensitivity" if scale is None else "scaled sensitivity")
    for rank, index in enumerate(shown):
        ax.plot(time, curves[index], linestyle=("-", "--", ":")[rank // 10 % 3], label=names[index])
    legend(ax, f"top {shown.size} of {len(curves)}" if shown.size < len(curves) else None)
    return ax
