"""A network in the library, and the file that it may come from."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph, group_array, is_missing, wrap
from ._messages import warn
from ._reading import Reading, heeding_link_weights
from ._types import StrPath

if TYPE_CHECKING:
    from ._core import _Arrays

#: The keywords that only a new reading of the file can heed.
OF_THE_FILE = ("link_weights", "input_format", "columns", "sheet", "combine", "missing", "node_table")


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
    #: Whether the caller gave the nodes in an order, as a list of links does not.
    has_own_order: bool = True
    #: The network as its file gave it, on the same nodes, if it has a file.
    filed: _core.Network | None = None

    def callers_numbers(self) -> list[int]:
        """By node of the library."""
        return list(range(len(self.network.names())) if self.origins is None else self.origins.tolist())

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
        names = _group_names(groups)
        network = self.network.with_groups(names if self.origins is None else [names[at] for at in self.origins])
        name = attribute if isinstance(attribute, str) and not os.path.isfile(attribute) else "group"
        others = self.attributes or [{}] * len(groups)
        attributes = [{**each, name: group} for each, group in zip(others, groups, strict=True)]
        return replace(self, network=network, groups=group_array(groups), attributes=attributes)


def attributes_in(network: _core.Network) -> list[dict[Any, Any]]:
    """Those of each node, in the library's order."""
    columns = network.attributes()
    return [{name: values[node] for name, values in columns if values[node]} for node in range(len(network.names()))]


def _group_names(groups: list[Any]) -> list[str]:
    """Equal values, such as 1 and 1.0, have one name."""
    names: dict[Any, str] = {}
    for node, group in enumerate(groups):
        if is_missing(group):
            raise ValueError(f"the node at place {node} has no group")
        if isinstance(group, Hashable):
            names.setdefault(group, str(group))
    if len(set(names.values())) < len(names):
        warn("took groups that are spelled alike, such as 1 and '1', for one; give them one type")
    return [names[group] if isinstance(group, Hashable) else str(group) for group in groups]


class Source:
    """A network file, as it was read."""

    @staticmethod
    def read(path: StrPath, keywords: dict[str, object], *, takes_stacks: bool = False) -> list[Source]:
        """One for the file, or for each layer of a stack."""
        try:
            with heeding_link_weights(keywords.get("weighted")):
                found = _core.Network.read_all(path, keywords) if takes_stacks else [_core.Network.read(path, keywords)]
        except ValueError as error:
            if os.fspath(path) == "-" or os.path.exists(_core.file_of(path)):
                raise
            raise FileNotFoundError(str(error)) from None
        return [Source(path, keywords, network) for network in found]

    def __init__(self, path: StrPath, keywords: dict[str, object], network: _core.Network) -> None:
        self.path, self.keywords = os.path.abspath(path), keywords
        self.stamp = self.current_stamp()
        names, first = network.names(), network.first_mode()
        self.prepared = Prepared(
            network, names, None if first is None else np.arange(len(names)) >= first, filed=network
        )
        if keywords.get("node_table") is not None:
            self.prepared.attributes = attributes_in(network)
        elif (captions := network.captions()) is not None:
            self.prepared.attributes = [{"label": caption} for caption in captions]
        if (groups := network.groups()) is not None:
            self.prepared = self.prepared.with_groups(groups, keywords["groups"])

    def graph(self) -> Graph:
        graph = self.prepared.graph(self.prepared.network.arrays())
        graph._source = self
        return graph

    def current_stamp(self) -> tuple[int, int] | None:
        file = _core.file_of(self.path)
        return (file.stat().st_mtime_ns, file.stat().st_size) if file.is_file() else None

    def lacks(self, reading: Reading, graph: Graph) -> list[str]:
        """The keywords that ask for something which this reading dropped."""
        lacking = {
            "directed=True": reading.directed and not graph.directed,
            "bipartite=True": reading.bipartite and graph.modes is None,
            "weighted=True": reading.needs_link_weights and graph.link_weights is None,
            "groups": isinstance(reading.groups, str) and reading.groups != self.keywords.get("groups"),
            **{name: name in reading.keywords() for name in OF_THE_FILE},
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
        return Source.read(self.path, keywords | given)[0]
