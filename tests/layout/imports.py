"""Checks that imports in `src` run one way: among files, among the folders of each folder, and between rooms.

An import counts against the file that defines the item, however many `use` lines hand it on. `make lint` runs
this; docs/architecture.md explains the rooms.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

SOURCE = Path(__file__).resolve().parents[2] / "src"
# The two towers meet only at the evaluator trait, which is in the base.
MAY_IMPORT = {"base": {"base"}, "mechanics": {"base", "mechanics"}, "stochastic": {"base", "stochastic"}}
USE = re.compile(r"^[ \t]*(?:pub(?:\([^)]*\))? )?use ([^;]+);", re.M)


def module_of(path: Path) -> Module:
    parts = path.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def expand(tree: str) -> list[str]:
    """The paths of a `use` tree, each as `a::b` or `a::b as c`."""
    group = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if group is None:
        return [" ".join(path.split()) for path in tree.split(",") if path.strip()]
    paths = ",".join(group[1] + item.strip() for item in group[2].split(",") if item.strip())
    return expand(tree[: group.start()] + paths + tree[group.end() :])


class Source:
    def __init__(self) -> None:
        self.files = {module_of(path): path for path in SOURCE.rglob("*.rs")}
        self.code = {
            module: re.sub(r"//.*", "", path.read_text("utf-8")) for module, path in self.files.items()
        }
        self.imported = {module: dict(self.uses(module)) for module in self.files}

    def uses(self, module: Module) -> Iterator[tuple[str, Module]]:
        """Each name that a module imports, with its path as written."""
        for tree in USE.findall(self.code[module]):
            for item in expand(tree):
                path, _, alias = item.partition(" as ")
                words = tuple(path.removesuffix("::self").split("::"))
                yield alias or words[-1], words

    def resolve(self, module: Module, path: Module) -> Module | None:
        """The path from the crate's root to where an item is defined, or None if that is in another crate."""
        for position, word in enumerate(path):
            if word in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[word]
            elif (*module, word) in self.files:
                module = (*module, word)
            elif self.imported[module].get(word, (word,))[0] != word:
                return self.resolve(module, self.imported[module][word] + path[position + 1 :])
            else:
                return module + path[position:] if position > 0 else None
        return module

    def dependencies(self, module: Module) -> set[Module]:
        """The other files whose items a file names."""
        inline = re.findall(r"(?<![\w:$])[a-z_]\w*(?:::\w+)+", USE.sub("", self.code[module]))
        paths = [*self.imported[module].values(), *(tuple(path.split("::")) for path in inline)]
        found = set()
        for item in filter(None, (self.resolve(module, path) for path in paths)):
            found.add(next(item[:end] for end in range(len(item), -1, -1) if item[:end] in self.files))
        return found - {module}


def faults() -> Iterator[str]:
    source = Source()
    # For each folder, how its files and its subfolders depend on each other.
    graphs: dict[Module, dict[str, set[str]]] = {}
    for module in source.files:
        for other in source.dependencies(module):
            if module and module[0] in MAY_IMPORT and other[0] not in MAY_IMPORT[module[0]]:
                yield f"{'/'.join(module)} imports {'/'.join(other)}, which is outside its room and the base"
            own, theirs = (*module, "mod.rs"), (*other, "mod.rs")
            depth = next(i for i, (a, b) in enumerate(zip(own, theirs, strict=False)) if a != b)
            graphs.setdefault(own[:depth], {}).setdefault(own[depth], set()).add(theirs[depth])
    for folder, graph in sorted(graphs.items()):
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            yield f"src/{'/'.join(folder)}: an import cycle, {' imports '.join(reversed(error.args[1]))}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
