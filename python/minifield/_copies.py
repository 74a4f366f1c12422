"""The caller's own nulls, as the library takes them."""

from __future__ import annotations

import functools
import itertools
import os
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from . import _core
from ._graph import Graph
from ._inputs import is_network, layers_of, prepare
from ._messages import about, editor, warn
from ._prepared import Prepared
from ._reading import Reading
from ._statistics import add_hint
from ._types import StrPath

#: By name: any networks, a folder of them, or a function from the network and a seed to one. Folders need no name.
Copies: TypeAlias = Mapping[str, Iterable[Any] | StrPath | Callable[[Graph, int], Any]] | StrPath | Iterable[StrPath]

#: The copies that are taken from an iterable which may be endless, unless `samples` says otherwise.
USUAL_SAMPLES = 200
MOST_SAMPLES = 10**6


@dataclass
class GivenNull:
    """One of the last three gives its copies."""

    name: str | None
    folder: StrPath | None = None
    networks: list[_core.Network] = field(default_factory=list)
    #: For each network of the call, a function from a seed to a copy.
    makers: list[Callable[[int], _core.Network]] = field(default_factory=list)


class Converter:
    """Takes copies of one network in any form, and leaves it to the library to refuse those of another kind."""

    def __init__(self, original: object, prepared: Prepared, reading: Reading) -> None:
        self.prepared, self.form = prepared, type(original)
        inner = prepared.network
        self.plain = Reading(
            directed=True if inner.is_directed() else reading.directed,
            bipartite=None if inner.first_mode() is not None else reading.bipartite,
            weighted=self.network.link_weights is not None,
        )
        self.laid_out = replace(reading, directed=self.plain.directed, weighted=self.plain.weighted, groups=None)
        self.has_warned = False

    @functools.cached_property
    def network(self) -> Graph:
        return self.prepared.graph(self.prepared.network.arrays())

    def convert(self, copy: object, what: str) -> _core.Network:
        """Notes are left out, and only the first warning is given, as they would be the same for each copy."""
        said: list[str] = []
        token = editor.set(said.append)
        try:
            with about(what):
                prepared = self.prepare(copy)
        finally:
            editor.reset(token)
        dropped = [text for text in said if "must be simple" in text]
        if dropped and not self.has_warned:
            self.has_warned = True
            warn(f"{what}, and perhaps others: {dropped[0]}")
        return prepared.network.named(None, prepared.node_names())

    def prepare(self, copy: object) -> Prepared:
        """The keywords for the layout of the network hold for copies in the same form."""
        if type(copy) is self.form and not isinstance(copy, Graph):
            try:
                return prepare(copy, self.laid_out)
            except ValueError:
                pass
        return prepare(copy, self.plain)

    def maker(self, name: str, make: Callable[[Graph, int], Any]) -> Callable[[int], _core.Network]:
        def made(seed: int) -> _core.Network:
            try:
                copy = make(self.network, seed)
            except Exception as error:
                add_hint(error)
                raise
            return self.convert(copy, f"a copy of {name}")

        return made


def given_nulls(copies: Copies | None, converters: list[Converter], samples: Any) -> list[GivenNull]:
    """There is a converter for each network of the call."""
    if copies is None:
        return []
    if isinstance(copies, Mapping):
        if not copies:
            raise ValueError("copies is empty")
        return [_given_null(str(name), source, converters, samples) for name, source in copies.items()]
    folders = [copies] if _is_path(copies) else list(copies) if isinstance(copies, list | tuple) else []
    if not folders or not all(map(_is_path, folders)):
        raise TypeError('copies must be a folder, or a dict by name as in {"mine": graphs}')
    return [GivenNull(None, folder=os.fspath(folder)) for folder in folders]  # type: ignore[arg-type]


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _given_null(name: str, source: Any, converters: list[Converter], samples: Any) -> GivenNull:
    if _is_path(source):
        return GivenNull(name, folder=source)
    if callable(source):
        return GivenNull(name, makers=[converter.maker(name, source) for converter in converters])
    if is_network(source) or not isinstance(source, Iterable) or isinstance(source, Mapping):
        raise TypeError(
            f"the copies called {name} must be several networks, a folder or a function, not {type(source).__name__}"
        )
    source = layers_of(source) or source
    remaining = iter(source)
    most = None if isinstance(source, Sized) else USUAL_SAMPLES if samples is None else _whole(samples)
    networks = [
        converters[0].convert(copy, f"copy {number} of {name}")
        for number, copy in enumerate(itertools.islice(remaining, most), 1)
    ]
    if samples is None and any(True for _ in itertools.islice(remaining, 1)):
        warn(f"took only the first {most} copies called {name}, as they might never end; samples= takes more")
    return GivenNull(name, networks=networks)


def _whole(samples: Any) -> int:
    """The library refuses what is no number of samples, so here it only must not be endless."""
    base, _, power = str(samples).partition("^")
    try:
        return max(0, min(int(float(base) ** float(power or 1)), MOST_SAMPLES))
    except (ValueError, OverflowError):
        return 0
