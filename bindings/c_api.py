"""Reads the declarations of `include/fesra.h`, for whatever must keep in step with it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

HEADER = Path(__file__).resolve().parent.parent / "include" / "fesra.h"


@dataclass(frozen=True)
class Argument:
    """`type` is written with one blank before any stars, as in "const double *" and "fesra_part **"."""

    type: str
    name: str


@dataclass(frozen=True)
class Function:
    name: str
    returns: str
    arguments: tuple[Argument, ...]


def _code() -> str:
    return " ".join(
        re.sub(r"/\*.*?\*/|//[^\n]*|^#[^\n]*", "", HEADER.read_text("utf-8"), flags=re.S | re.M).split()
    )


def _function(returns: str, name: str, arguments: str) -> Function:
    pairs = (re.split(r"(\w+)$", argument.strip()) for argument in arguments.split(",") if argument != "void")
    return Function(name, returns.strip(), tuple(Argument(pair[0].strip(), pair[1]) for pair in pairs))


def functions() -> list[Function]:
    """The library's functions, in the header's order."""
    return [_function(*found) for found in re.findall(r"([\w *]+?)\b(fesra_\w+)\(([^()]*)\);", _code())]


def callbacks() -> list[Function]:
    """The types of function that a host passes in."""
    return [_function(*found) for found in re.findall(r"typedef ([\w *]+?)\(\*(\w+)\)\(([^()]*)\);", _code())]


def handles() -> list[str]:
    """The opaque types."""
    return re.findall(r"typedef struct (\w+) \1;", _code())


def constants() -> dict[str, int]:
    """The statuses, and the version of the binary interface."""
    found = re.findall(r"^#define (FESRA_\w+) (\d+)$", HEADER.read_text("utf-8"), flags=re.M)
    return {name: int(value) for name, value in found}
