"""Turns what a caller gives into arrays of the exact type, shape and order that the library reads."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import OutOfRangeError, WrongSizeError

Array = NDArray[np.float64]
Shape = tuple[int | None, ...]


def _as_array(name: str, values: ArrayLike, kinds: str, wanted: str) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise TypeError(f"{name} has masked entries; fill them in or leave them out")
    try:
        array = np.asarray(values)
    except ValueError:
        raise WrongSizeError(f"{name} is ragged; its rows must have one length") from None
    if array.dtype.kind not in kinds and array.size > 0:
        found = type(values).__name__ + (f" of {array.dtype}" if array.ndim else "")
        raise TypeError(f"{name} must hold {wanted}, not {found}")
    return array


def fitted(name: str, array: NDArray[Any], shape: Shape) -> NDArray[Any]:
    """`array` in `shape`, where None is any extent. Axes of extent 1 may have been left out of it."""
    if array.shape == shape:
        return array
    missing, given, extents = len(shape) - array.ndim, list(array.shape), []
    spare = missing - shape.count(1)  # Free axes give way only when those of extent 1 do not suffice.
    for extent in reversed(shape):
        if missing > 0 and (extent == 1 or (extent is None and spare > 0)):
            missing, spare = missing - 1, spare - (extent is None)
            extents.append(1)
        elif given and extent in (None, given[-1]):
            extents.append(given.pop())
    if given or len(extents) != len(shape):
        wanted = str(shape).replace("None", "any")
        raise WrongSizeError(f"{name} has shape {array.shape}; it must have shape {wanted}")
    return array.reshape(extents[::-1])


def reals(name: str, values: ArrayLike, shape: Shape | None = None) -> Array:
    """Real numbers. Text, None and complex numbers are refused, where NumPy would convert them."""
    array = _as_array(name, values, "fiub", "real numbers").astype(np.float64, copy=False)
    return array if shape is None else fitted(name, array, shape)


def dense(array: Array) -> Array:
    """The same numbers, aligned and in C order. Pass the transpose to get column-major ones."""
    return array if array.flags.c_contiguous and array.flags.aligned else array.copy()


def vector(name: str, values: ArrayLike, length: int | None = None) -> Array:
    return dense(reals(name, values, (length,)))


def integers(name: str, values: ArrayLike, dtype: type[np.integer[Any]], shape: Shape) -> NDArray[Any]:
    array, limits = fitted(name, _as_array(name, values, "iu", "integers"), shape), np.iinfo(dtype)
    if array.size > 0 and not limits.min <= int(array.min()) <= int(array.max()) <= limits.max:
        raise OutOfRangeError(f"{name} must lie between {limits.min} and {limits.max}")
    return array.astype(dtype, order="C")


def indices(name: str, values: ArrayLike) -> NDArray[np.uintp]:
    return integers(name, values, np.uintp, (None,))


def target(name: str, array: Array, shape: Shape) -> Array:
    """A view of an array that the library is to change in place, so that a copy will not do."""
    if not isinstance(array, np.ndarray) or array.dtype != np.float64:
        raise TypeError(f"{name} is changed in place, so it must be a NumPy array of float64")
    if not (array.flags.writeable and array.flags.aligned) or min(array.strides, default=0) < 0:
        raise TypeError(f"{name} is changed in place, so it must be writable, aligned and not reversed")
    return fitted(name, np.asarray(array), shape)


def strides(columns: Array) -> tuple[int, int]:
    """Those of the equations and of the gradients, in numbers."""
    return columns.strides[0] // 8, columns.strides[1] // 8


def solution(name: str, values: ArrayLike) -> Array:
    """A host's (equations, gradients) array, copied only where it is not one block."""
    columns = reals(name, values, (None, None))
    return dense(columns.T).T if columns.flags.f_contiguous else dense(columns)


def borrowed(address: int, count: int) -> Array:
    """The numbers that a callback was given. They are gone once it returns."""
    return np.asarray((ctypes.c_double * count).from_address(address))
