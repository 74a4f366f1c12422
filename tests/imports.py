"""Checks that imports run one way: between files, between the layers in `src/`, and in the Python package.

A name counts as imported from the file that defines it, through any number of `pub use`. Test code is left out.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
USE = re.compile(r"^\s*(pub(?:\([^)]*\))? )?use ([^;]+);", re.MULTILINE)
COMMENT_OR_STRING = re.compile(r"""//[^\n]*|'(?:\\.|[^\\'])'|"(?:\\.|[^\\"])*\"""", re.DOTALL)

Segments = tuple[str, ...]
Imports = dict[str, set[str]]


@dataclass
class Module:
    file: str
    #: The path behind each name that a `use` brings in, and the paths behind each `use path::*`.
    names: dict[str, Segments]
    globs: list[Segments]
    #: The paths that its own code needs.
    needs: set[Segments]


def paths_in(tree: str) -> Iterator[Segments]:
    """The paths of a `use` such as `a::{b, c::{self, d}}`."""
    prefixes: list[Segments] = [()]
    path: Segments = ()
    for token in re.findall(r"\w+|[{},*]", re.sub(r" as \w+", "", tree) + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
        elif token in ",}":
            if path:
                yield prefixes[-1] + (() if path == ("self",) else path)
            if token == "}":
                prefixes.pop()
        path = () if token in "{,}" else (*path, token)


def read_module(file: Path) -> Module:
    code = COMMENT_OR_STRING.sub("", file.read_text().partition("\nmod tests {")[0])
    body = re.sub(r"pub\(in [\w:]+\)|\$crate(::\w+)+", "", USE.sub("", code))
    module = Module(str(file.relative_to(PROJECT)), {}, [], set())
    for visibility, tree in USE.findall(code):
        for path in paths_in(tree):
            if path[-1] == "*":
                module.globs.append(path[:-1])
                continue
            module.names[path[-1]] = path
            if not visibility or re.search(rf"(?<!mod )\b{path[-1]}\b", body):
                module.needs.add(path)
    module.needs.update(tuple(path.split("::")) for path in re.findall(r"\b\w+(?:::\w+)+", body))
    return module


class Crate:
    def __init__(self, folder: Path) -> None:
        self.modules: dict[Segments, Module] = {}
        for file in sorted(folder.rglob("*.rs")):
            place = file.relative_to(folder).with_suffix("").parts
            if "tests" not in place and place != ("main",):
                self.modules[place[:-1] if place[-1] in ("mod", "lib") else place] = read_module(file)

    def owner(self, place: Segments, path: Segments) -> Segments | None:
        """The module that defines `path`, as written in the module `place`. None for another crate's."""
        first = path[0]
        is_ours = first in ("crate", "super") or (*place, first) in self.modules or first in self.modules[place].names
        return self._follow(place, path) if is_ours else None

    def _follow(self, place: Segments, path: Segments) -> Segments | None:
        if not path or (place, path[0]) == ((), "super"):
            return place
        first, rest = path[0], path[1:]
        if first in ("crate", "super"):
            return self._follow(() if first == "crate" else place[:-1], rest)
        if (*place, first) in self.modules:
            return self._follow((*place, first), rest)
        imported = self.modules[place].names.get(first)
        if imported is not None:
            return None if imported[0] == first else self.owner(place, imported + rest)
        for glob in self.modules[place].globs:
            source = self.owner(place, glob)
            if source is not None and first in self.modules[source].names:
                return self._follow(source, path)
        return place

    def imports(self, by_layer: bool) -> Imports:
        def label(place: Segments) -> str:
            return "".join(place[:1]) if by_layer else self.modules[place].file

        found: Imports = {}
        for place, module in self.modules.items():
            owners = (self.owner(place, path) for path in module.needs)
            found.setdefault(label(place), set()).update(label(owner) for owner in owners if owner is not None)
        return found

    def imports_through_the_root(self) -> Iterator[str]:
        for module in self.modules.values():
            for path in sorted(module.needs):
                if path[0] == "crate" and path[1:2] not in self.modules:
                    yield f"{module.file} imports {'::'.join(path)}; name the module that owns it"


def package_imports(folder: Path) -> Imports:
    return {
        file.stem: set(re.findall(r"^\s*from \.(\w+) import", file.read_text(), re.MULTILINE))
        for file in folder.glob("*.py")
    }


def circles(imports: Imports) -> Iterator[str]:
    others = {importer: imported - {importer} for importer, imported in imports.items()}
    while True:
        try:
            TopologicalSorter(others).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
            others[circle[0]].remove(circle[1])
            yield "a circle of imports: " + " → ".join(circle)


def main() -> None:
    faults = list(circles(package_imports(PROJECT / "python/minifield")))
    for crate in (Crate(PROJECT / "src"), Crate(PROJECT / "python/src")):
        faults += circles(crate.imports(by_layer=False))
        faults += circles(crate.imports(by_layer=True))
        faults += crate.imports_through_the_root()
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
