"""Builds the shared library with Cargo, and puts it in the wheel."""

import json
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def _build(root: str) -> Path:
    cargo = shutil.which("cargo") or shutil.which("cargo", path=Path.home() / ".cargo" / "bin")
    if cargo is None:
        raise RuntimeError("building fesra needs Rust, but cargo was not found; install Rust, or use a wheel")
    command = [cargo, "build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics"]
    printed = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout
    built = (Path(name) for line in printed.splitlines() for name in json.loads(line).get("filenames", []))
    return next(path for path in built if path.name in ("libfesra.so", "libfesra.dylib", "fesra.dll"))


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = _build(self.root)
        if version == "editable":
            beside = Path(__file__).parent / "fesra" / library.name
            beside.unlink(missing_ok=True)  # A running program may have the old one mapped.
            shutil.copy(library, beside)
        else:
            build_data["force_include"][str(library)] = f"fesra/{library.name}"
        # The library knows nothing of Python, so one wheel serves all its versions.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
