"""Named arrays and texts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NoReturn

import numpy as np

from ._call import OUT, Handle, call


class Result(Handle, Mapping[str, Any]):
    """What analyses, model runs and readers return: a mapping from names to floats, arrays and texts.

    Arrays have the shapes that the manual gives, and are copies. `dict(result)` can be pickled.
    """

    _C_TYPE = "fesra_result"

    def __init__(self, _: NoReturn) -> None:
        raise TypeError("a Result comes from an analysis, a model or a reader")

    def __getitem__(self, name: str) -> Any:
        if (text := call("fesra_result_text", self, name, OUT)) is not None:
            return text.decode()
        shape = np.empty(call("fesra_result_shape", self, name, None, 0, OUT), np.uintp)
        call("fesra_result_shape", self, name, shape, shape.size, OUT)
        values = np.empty(shape.tolist(), order="F")
        call("fesra_result_get", self, name, values, values.size, OUT)
        return values if values.ndim else float(values)

    def __len__(self) -> int:
        return int(call("fesra_result_count", self, OUT))

    def __iter__(self) -> Iterator[str]:
        return (call("fesra_result_name", self, index, OUT).decode() for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    def __copy__(self) -> Result:
        return self  # It never changes.

    def __deepcopy__(self, _: object) -> Result:
        return self

    def __repr__(self) -> str:
        if self._address is None:
            return "<closed Result>"
        shown = (f"{name}={f'<array {v.shape}>' if np.ndim(v) else repr(v)}" for name, v in self.items())
        return f"Result({', '.join(shown)})"


def result(function: str, *arguments: Any) -> Result:
    """Calls a C function that makes a result."""
    return Result._of(call(function, *arguments))
