"""Writes `fesra/_raw.py` from `include/fesra.h`."""

import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

import c_api  # noqa: E402


def _table(name: str, functions: list[c_api.Function]) -> list[str]:
    lines = [f"{name}: dict[str, tuple[str, str]] = {{"]
    for function in functions:
        arguments = ", ".join(f"{argument.type} {argument.name}" for argument in function.arguments)
        lines.append(f'    "{function.name}": ("{function.returns}", "{arguments}"),')
    return [*lines, "}", ""]


def source() -> str:
    lines = [
        '"""What `fesra.h` declares: return types and arguments. Do not edit: run `make bindings`."""',
        "",
        "# fmt: off",
        "# ruff: noqa: E501",
        *(f"{name} = {value}" for name, value in c_api.constants().items()),
        "",
        *_table("CALLBACKS", c_api.callbacks()),
        *_table("FUNCTIONS", c_api.functions()),
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    (HERE / "fesra" / "_raw.py").write_text(source(), "utf-8")
