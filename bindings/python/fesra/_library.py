"""Finds and loads the shared library, and gives ctypes the signatures of `_raw`."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any

from . import _raw

SCALARS: dict[str, Any] = {
    "double": ctypes.c_double,
    "size_t": ctypes.c_size_t,
    "int32_t": ctypes.c_int32,
    "uint32_t": ctypes.c_uint32,
    "fesra_status": ctypes.c_int32,
    "const char *": ctypes.c_char_p,
    "void": None,
}


def arguments(declared: str) -> list[tuple[str, str]]:
    """The type and the name of each argument of a declaration in `_raw`."""
    pairs = (argument.rpartition(" ") for argument in declared.split(", ") if argument)
    return [(c_type, name) for c_type, _, name in pairs]


def ctype(c_type: str) -> Any:
    """Arrays, handles and callbacks are all passed as addresses."""
    if c_type not in SCALARS and (c_type.endswith("*") or c_type in _raw.CALLBACKS):
        return ctypes.c_void_p
    return SCALARS[c_type]


def _prototype(returns: str, declared: str) -> Any:
    return ctypes.CFUNCTYPE(ctype(returns), *(ctype(c_type) for c_type, _ in arguments(declared)))


def _load(path: str) -> dict[str, Any]:
    try:
        library = ctypes.CDLL(path)
        functions = {name: _prototype(*parts)((name, library)) for name, parts in _raw.FUNCTIONS.items()}
    except (OSError, AttributeError) as error:
        cure = "install fesra with pip, or set FESRA_LIBRARY to the library of this release"
        raise ImportError(f"fesra cannot load its library ({error}); {cure}") from None
    if (found := functions["fesra_abi_version"]()) != _raw.FESRA_ABI_VERSION:
        raise ImportError(
            f"{path} has interface version {found}; this package needs {_raw.FESRA_ABI_VERSION}"
        )
    return functions


_FILE = {"win32": "fesra.dll", "darwin": "libfesra.dylib"}.get(sys.platform, "libfesra.so")
PATH = os.environ.get("FESRA_LIBRARY") or str(Path(__file__).with_name(_FILE))
FUNCTIONS = _load(PATH)
CALLBACKS = {name: _prototype(*parts) for name, parts in _raw.CALLBACKS.items()}
VERSION: str = FUNCTIONS["fesra_version"]().decode()


def last_error() -> str:
    return str(FUNCTIONS["fesra_last_error"]().decode(errors="replace"))
