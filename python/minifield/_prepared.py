"""A network in the library, and the file that it may come from."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph, group_array, wrap
from ._reading import Reading, heeding_link_weights
from ._types import StrPath

if TYPE_CHECKING:
    from ._core import _Arrays


@dataclass
class Prepared:
    """A network in the library, and what its copies need to look like the caller's."""

    network: _core.Network
    names: list[Any] | None = None
    modes: NDArray[np.bool_] | None = None
    #: The caller's number of each node, if the library has sorted them by mode.
    origins: NDArray[np.uint32] | None = None
    groups: NDArray[Any] | None = None
    attributes: list[dict[Any, Any]] | None = None

    def graph(self, arrays: _Arrays) -> Graph:
        nodes, links, link_weights = arrays
        links = links if self.origins is None else self.origins[links]
        directed = self.network.is_directed()
        return wrap((nodes, links, link_weights), self.names, directed, self.modes, False, self.groups, self.attributes)

    def node_names(self) -> list[str] | None:
        """In the library's order."""
        if self.origins is None:
            return None if self.names is None else [str(name) for name in self.names]
        names = self.names or range(len(self.origins))
        return [str(names[origin]) for origin in self.origins.tolist()]

    def with_groups(self, groups: list[Any], attribute: object) -> Prepared:
        """They are in the caller's order. Other libraries get them as `attribute`, or as "group" if that is no name."""
        in_library = groups if self.origins is None else [groups[origin] for origin in self.origins.tolist()]
        network = self.network.with_groups([str(group) for group in in_library])
        name = attribute if isinstance(attribute, str) and not os.path.isfile(attribute) else "group"
        others = self.attributes or [{}] * len(groups)
        attributes = [{**each, name: group} for each, group in zip(others, groups, strict=True)]
        return replace(self, network=network, groups=group_array(groups), attributes=attributes)


class Source:
    """A network file, as it was read."""

    def __init__(self, path: StrPath, keywords: dict[str, object]) -> None:
        try:
            with heeding_link_weights(keywords.get("weighted")):
                network = _core.Network.read(path, keywords)
        except ValueError as error:
            if os.fspath(path) == "-" or os.path.exists(path):
                raise
            raise FileNotFoundError(str(error)) from None
        self.path, self.keywords = os.path.abspath(path), keywords
        self.stamp = self.current_stamp()
        names, first = network.names(), network.first_mode()
        self.prepared = Prepared(network, names, None if first is None else np.arange(len(names)) >= first)
        if (captions := network.captions()) is not None:
            self.prepared.attributes = [{"label": caption} for caption in captions]
        if (groups := network.groups()) is not None:
            self.prepared = self.prepared.with_groups(groups, keywords["groups"])

    def graph(self) -> Graph:
        graph = self.prepared.graph(self.prepared.network.arrays())
        graph._source = self
        return graph

    def current_stamp(self) -> tuple[int, int] | None:
        return (os.stat(self.path).st_mtime_ns, os.stat(self.path).st_size) if os.path.isfile(self.path) else None

    def lacks(self, reading: Reading, graph: Graph) -> list[str]:
        """The keywords that ask for something which this reading dropped."""
        lacking = {
            "directed=True": reading.directed and not graph.directed,
            "bipartite=True": reading.bipartite and graph.modes is None,
            "weighted=True": reading.needs_link_weights and graph.link_weights is None,
            "groups": isinstance(reading.groups, str) and reading.groups != self.keywords.get("groups"),
            **{name: name in reading.keywords() for name in ("link_weights", "input_format", "columns", "sheet")},
        }
        return [keyword for keyword, is_lacking in lacking.items() if is_lacking]

    def again(self, reading: Reading, graph: Graph) -> Source:
        """The same file, with those keywords too."""
        if self.stamp is None or self.stamp != self.current_stamp():
            lacking = " and ".join(self.lacks(reading, graph))
            raise ValueError(
                f"the network was read without {lacking}, and its file has changed; read it again with that"
            )
        keywords = {**self.keywords, "weighted": bool(self.keywords.get("weighted"))}
        if reading.directed or reading.bipartite:
            keywords |= {"directed": False, "bipartite": False}
        given = {name: value for name, value in reading.keywords().items() if value is not False}
        return Source(self.path, keywords | given)
