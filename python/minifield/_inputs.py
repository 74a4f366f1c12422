"""Networks from other libraries, as the library takes them."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph, wrap
from ._messages import note, warn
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

    def graph(self, arrays: _Arrays) -> Graph:
        nodes, links = arrays
        links = links if self.origins is None else self.origins[links]
        return wrap((nodes, links), self.names, self.network.is_directed(), self.modes)


class Source:
    """A network file, as it was read."""

    def __init__(self, path: StrPath, keywords: dict[str, object]) -> None:
        try:
            network = _core.Network.read(path, keywords)
        except ValueError as error:
            if os.fspath(path) == "-" or os.path.exists(path):
                raise
            raise FileNotFoundError(str(error)) from None
        self.path, self.keywords = os.path.abspath(path), keywords
        self.stamp = self.current_stamp()
        names, first = network.names(), network.first_mode()
        self.prepared = Prepared(network, names, None if first is None else np.arange(len(names)) >= first)

    def graph(self) -> Graph:
        graph = self.prepared.graph(self.prepared.network.arrays())
        graph._source = self
        return graph

    def current_stamp(self) -> tuple[int, int] | None:
        return (os.stat(self.path).st_mtime_ns, os.stat(self.path).st_size) if os.path.isfile(self.path) else None

    def again(self, flag: str) -> Prepared:
        """The same file with `flag`, which needs the order of the ends that the first reading dropped."""
        if self.stamp is None or self.stamp != self.current_stamp():
            raise ValueError(
                f"the network was read without {flag}=True, and its file has changed; read it again with that"
            )
        return Source(self.path, {**self.keywords, "directed": False, "bipartite": False, flag: True}).prepared


def prepare(network: object, directed: bool | None, bipartite: bool | None) -> Prepared:
    """Where a flag is None, the network's own kind decides."""
    if any(flag is not None and not isinstance(flag, bool | np.bool_) for flag in (directed, bipartite)):
        raise TypeError("directed and bipartite must be True, False or None")
    if directed and bipartite:
        raise ValueError("a two-mode network is taken without directions; give directed or bipartite, not both")
    if isinstance(network, str | os.PathLike):
        network = Source(network, {"directed": directed, "bipartite": bipartite}).graph()
    graph, are_columns = _as_graph(network, bipartite)
    has_modes = graph.modes is not None
    is_two_mode = bool(has_modes and not graph.directed and not directed if bipartite is None else bipartite)
    is_directed = bool(graph.directed and not is_two_mode if directed is None else directed)
    if isinstance(graph._source, Source):
        if (is_directed, is_two_mode) == (graph.directed, has_modes):
            return Prepared(graph._source.prepared.network, graph.names, graph.modes)
        if is_directed or is_two_mode:
            return graph._source.again("directed" if is_directed else "bipartite")
    if is_directed and not (graph.directed or are_columns):
        raise ValueError("the network's links have no directions; leave out directed=True")
    links = np.ascontiguousarray(graph.links).view(np.uint32)
    if not is_two_mode:
        return Prepared(_core.Network.of_one_mode(graph.nodes, links, is_directed), graph.names)
    inner, origins = _core.Network.of_two_modes(graph.nodes, links, graph.modes, are_columns)
    modes = np.arange(len(origins)) >= (inner.first_mode() or 0)
    if len(origins) == graph.nodes:
        return Prepared(inner, graph.names, modes[np.argsort(origins)], origins)
    labels = range(graph.nodes) if graph.names is None else graph.names
    return Prepared(inner, [labels[origin] for origin in origins.tolist()], modes)


def _as_graph(network: Any, bipartite: bool | None) -> tuple[Graph, bool]:
    """The graph, and whether it came as two columns, whose order may have a meaning."""
    if isinstance(network, Graph):
        return network, False
    # An object of a library can only be here if that library is loaded.
    networkx, igraph, sparse = map(sys.modules.get, ("networkx", "igraph", "scipy.sparse"))
    if networkx and isinstance(network, networkx.Graph):
        number = {label: at for at, label in enumerate(network)}
        links = [(number[first], number[second]) for first, second in network.edges()]
        modes = _declared_modes([mode for _, mode in network.nodes(data="bipartite")], links, bipartite)
        return Graph(links, names=number, directed=network.is_directed(), modes=modes), False
    if igraph and isinstance(network, igraph.Graph):
        known, links = network.vs.attributes(), network.get_edgelist()
        names = next((network.vs[key] for key in ("name", "_nx_name") if key in known), None)
        modes = _declared_modes(network.vs["type"], links, bipartite) if "type" in known else None
        return Graph(links, network.vcount(), names=names, directed=network.is_directed(), modes=modes), False
    if sparse and sparse.issparse(network):
        return _of_matrix(sparse, network, bipartite)
    return _of_pairs(network), True


def _declared_modes(values: Sequence[Any], links: list[tuple[int, int]], bipartite: bool | None) -> list[bool] | None:
    """The modes of an attribute that gives each node 0 or 1. Unless they are asked for, every link must join the two."""
    if not values or not all(isinstance(value, int | np.integer | np.bool_) and value in (0, 1) for value in values):
        return None
    are_joined = all(values[first] != values[second] for first, second in links)
    return list(map(bool, values)) if bipartite or are_joined else None


def _of_matrix(sparse: Any, matrix: Any, bipartite: bool | None) -> tuple[Graph, bool]:
    if matrix.ndim != 2:
        raise ValueError("a matrix must have two dimensions")
    pattern = sparse.csr_array(matrix) != 0
    (rows, columns), links = pattern.shape, np.column_stack(pattern.nonzero())
    if rows == columns and (pattern != pattern.T).nnz == 0:
        return Graph(links[links[:, 0] <= links[:, 1]], rows), False
    if rows == columns and not bipartite:
        note("the matrix is not symmetric, so its links have directions; directed=False drops them")
        return Graph(links, rows, directed=True), False
    return Graph(links + (0, rows), rows + columns, modes=np.arange(rows + columns) >= rows), False


def _of_pairs(pairs: Any) -> Graph:
    """An array of whole numbers holds the nodes' numbers. Anything else holds their labels."""
    if hasattr(pairs, "__array__"):
        pairs = np.asarray(pairs)
        if pairs.dtype.kind in "iuf":
            return _of_numbers(pairs)
        pairs = pairs.tolist()
    if not isinstance(pairs, Iterable) or isinstance(pairs, bytes | dict):
        raise TypeError(
            f"a network must be a minifield, NetworkX or igraph graph, a SciPy matrix, an array of links or a path, not {type(pairs).__name__}"
        )
    number: dict[Any, int] = {}
    links = []
    for pair in pairs:
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            raise ValueError(f"each link must be a pair of nodes, not {pair!r:.60}")
        if any(end is None or end != end for end in pair):
            raise ValueError(f"the link {pair!r:.60} lacks an end")
        links.append([number.setdefault(end, len(number)) for end in pair])
    if all(isinstance(label, int | np.integer) for label in number) and set(number) == set(range(len(number))):
        return Graph(np.array(list(number), dtype=np.int64)[np.array(links, dtype=np.int64)])
    return Graph(links, names=number)


def _of_numbers(links: NDArray[Any]) -> Graph:
    graph = Graph(links)
    if isolated := int((graph.degrees == 0).sum()):
        warn(
            f"{isolated} of the numbers from 0 to {graph.nodes - 1} are in no link, and count as isolated nodes. "
            "To confirm that, give minifield.Graph(links); to take the numbers as labels, give links.tolist()"
        )
    return graph
