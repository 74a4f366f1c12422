"""A graph, and its forms in other libraries."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    import igraph as _igraph
    import networkx as _networkx
    import scipy.sparse as _sparse

    from ._core import _Arrays

MOST_NODES = 10**8


def whole_numbers(values: ArrayLike, what: str) -> NDArray[np.uint32]:
    """A copy of the values, which must be whole numbers within the limit on nodes."""
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iuf":
        raise TypeError(f"{what} must be whole numbers, not {array.dtype}")
    if array.size and not (array.min() >= 0 and array.max() < MOST_NODES and (array % 1 == 0).all()):
        raise ValueError(f"{what} must be whole numbers from 0 to {MOST_NODES - 1}")
    return np.array(array, dtype=np.uint32, order="C")


def is_missing(value: Any) -> bool:
    """None, NaN, and the like of pandas, whose NA cannot even say whether it equals itself."""
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True


def group_array(groups: Iterable[Any]) -> NDArray[Any]:
    """An array of numbers or of strings if all are such, and else of the objects themselves."""
    values = list(groups)
    is_plain = len({type(value) for value in values}) == 1 and np.isscalar(values[0])
    return np.array(values) if is_plain else np.fromiter(values, dtype=object, count=len(values))


def are_pairs_by_node(pairs: list[Any], labels: Iterable[Any]) -> bool:
    """Whether they are (node, group). A group may itself be a pair, but then the first halves are no nodes' names."""
    if not all(isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2 for pair in pairs):
        return False
    return 2 * len({str(pair[0]) for pair in pairs}.intersection(map(str, labels))) > len(pairs)


def _in_order(groups: Iterable[Any], labels: Sequence[Any]) -> list[Any]:
    values = list(groups.items() if isinstance(groups, Mapping) else groups)
    if not (isinstance(groups, Mapping) or are_pairs_by_node(values, labels)):
        return values
    by_node = dict(values)
    return [by_node.get(label) for label in labels]


class Graph:
    """A graph on the nodes 0 to N − 1. It can be pickled, and its arrays are read-only.

    >>> path = Graph([(0, 1), (1, 2)], nodes=4, names=["a", "b", "c", "alone"])
    >>> path.degrees.tolist()
    [1, 2, 1, 0]
    >>> list(path.to_networkx().edges)
    [('a', 'b'), ('b', 'c')]
    """

    __module__ = "minifield"

    #: N, isolated nodes included.
    nodes: int
    #: The two ends of each link, of shape (L, 2).
    links: NDArray[np.int32]
    #: Each node's label, if the nodes have any.
    names: list[Any] | None
    #: Whether a link goes from its first end to its second.
    directed: bool
    #: In a two-mode graph: for each node, whether it is of the second mode.
    modes: NDArray[np.bool_] | None
    #: Whether it is of a kind that may have loops and repeated links.
    multi: bool
    #: The weight of each link, of shape (L,), if the links have weights.
    link_weights: NDArray[np.float64] | None
    #: The group of each node, of shape (N,), if the nodes have groups.
    groups: NDArray[Any] | None
    #: Each node's attributes, for other libraries.
    _attributes: list[dict[Any, Any]] | None
    #: The file that it was read from, which only the reader of files looks into.
    _source: object = None

    def __init__(
        self,
        links: ArrayLike,
        nodes: int | None = None,
        *,
        names: Iterable[Hashable] | None = None,
        directed: bool = False,
        modes: ArrayLike | None = None,
        link_weights: ArrayLike | None = None,
        groups: Iterable[Hashable] | None = None,
    ) -> None:
        ends = whole_numbers(links, "the ends of links")
        if ends.size and ends.shape[1:] != (2,):
            raise ValueError(
                f"links must have the shape (L, 2), not {ends.shape}; inspect, randomise and compare take a matrix as it is"
            )
        ends = ends.reshape(-1, 2)
        if [str(label).lower() for label in getattr(links, "columns", ())] in (["target", "source"], ["to", "from"]):
            ends = np.ascontiguousarray(ends[:, ::-1])
        labels = None if names is None else list(names)
        second = None if modes is None else np.array(modes, dtype=bool)
        least = int(ends.max()) + 1 if ends.size else 0
        count = operator.index(nodes) if nodes is not None else least if labels is None else len(labels)
        if not least <= count <= MOST_NODES:
            raise ValueError(f"nodes must be from {least} to {MOST_NODES} for these links, not {count}")
        if (labels is not None and len(labels) != count) or (second is not None and second.shape != (count,)):
            raise ValueError(f"names and modes need one entry for each of the {count} nodes")
        pairs = ends if directed else np.sort(ends, axis=1)
        keys = np.sort(pairs.view(np.uint64), axis=None)
        multi = bool((ends[:, 0] == ends[:, 1]).any() or (keys[1:] == keys[:-1]).any())
        weights = None if link_weights is None else np.array(link_weights, dtype=np.float64)
        if weights is not None and (weights.shape != (len(ends),) or not np.isfinite(weights).all()):
            raise ValueError(f"link_weights need one finite number for each of the {len(ends)} links")
        by_node = None if groups is None else group_array(_in_order(groups, labels or range(count)))
        if by_node is not None and len(by_node) != count:
            raise ValueError(f"groups need one entry for each of the {count} nodes")
        if by_node is not None:
            for node, group in enumerate(by_node.tolist()):
                if is_missing(group):
                    raise ValueError(f"the node {node if labels is None else labels[node]!r} has no group")
        self._fill((count, ends, weights), labels, bool(directed), second, multi, by_node)

    def _fill(
        self,
        arrays: _Arrays,
        names: list[Any] | None = None,
        directed: bool = False,
        modes: NDArray[np.bool_] | None = None,
        multi: bool = False,
        groups: NDArray[Any] | None = None,
        attributes: list[dict[Any, Any]] | None = None,
    ) -> Graph:
        self.nodes, self.links = arrays[0], arrays[1].view(np.int32)
        self.names, self.directed, self.modes, self.multi = names, directed, modes, multi
        # Earlier pickles have no place for link weights.
        self.link_weights = arrays[2] if len(arrays) > 2 else None
        self.groups, self._attributes = groups, attributes
        for array in (self.links, self.link_weights, modes, groups):
            if array is not None:
                array.setflags(write=False)
        return self

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        """The ends at each node, of shape (N,): a loop adds 2, and both directions count."""
        degrees = np.bincount(self.links.ravel(), minlength=self.nodes).astype(np.int64, copy=False)
        degrees.setflags(write=False)
        return degrees

    def to_networkx(self) -> _networkx.Graph:
        """A NetworkX graph on the nodes' names, with their attributes, two modes in `bipartite`, and link weights in `weight`.

        Where the two modes share a name, each node is (mode, name).
        """
        import networkx

        kinds = ((networkx.Graph, networkx.DiGraph), (networkx.MultiGraph, networkx.MultiDiGraph))
        graph, labels = kinds[self.multi][self.directed](), self._distinct_labels()
        attributes = self._node_attributes()
        graph.add_nodes_from(zip(labels, attributes, strict=True) if attributes else labels)
        if self.modes is not None:
            for label, mode in zip(labels, self.modes.tolist(), strict=True):
                graph.nodes[label]["bipartite"] = int(mode)
        firsts, seconds = (map(labels.__getitem__, ends) for ends in self.links.T.tolist())
        if self.link_weights is None:
            graph.add_edges_from(zip(firsts, seconds, strict=True))
        else:
            graph.add_weighted_edges_from(zip(firsts, seconds, self.link_weights.tolist(), strict=True))
        return graph

    def _node_attributes(self) -> list[dict[Any, Any]]:
        """By node, or empty if none has any."""
        if self._attributes is None and self.groups is not None:
            return [{"group": group} for group in self.groups.tolist()]
        return self._attributes or []

    def _distinct_labels(self) -> list[Any]:
        labels = list(range(self.nodes)) if self.names is None else self.names
        if len(set(labels)) < self.nodes and self.modes is not None:
            labels = list(zip(map(int, self.modes), labels, strict=True))
        if len(set(labels)) < self.nodes:
            raise ValueError("two nodes share a name, and NetworkX would make them one; use to_igraph")
        return labels

    def to_igraph(self) -> _igraph.Graph:
        """An igraph graph, with the nodes' attributes, their names in `name`, two modes in `type`, and `weight`."""
        import igraph

        graph = igraph.Graph(n=self.nodes, edges=list(zip(*self.links.T.tolist(), strict=True)), directed=self.directed)
        attributes = self._node_attributes()
        for name in dict.fromkeys(name for each in attributes for name in each):
            graph.vs[str(name)] = [each.get(name) for each in attributes]
        if self.link_weights is not None:
            graph.es["weight"] = self.link_weights.tolist()
        if self.names is not None:
            graph.vs["name"] = self.names
        if self.modes is not None:
            graph.vs["type"] = self.modes.tolist()
        return graph

    def to_scipy(self) -> _sparse.csr_array:
        """The N × N adjacency matrix. An entry counts or weighs the links from its row; an undirected loop, twice."""
        import scipy.sparse

        ends, entries = self._entries()
        return scipy.sparse.csr_array((entries, (ends[:, 0], ends[:, 1])), shape=(self.nodes, self.nodes))

    def to_numpy(self) -> NDArray[Any]:
        """The same as an array. For two modes it is the incidence matrix, with the first mode as its rows.

        >>> Graph([(0, 2), (1, 2)], modes=[False, False, True], link_weights=[3, 5]).to_numpy().tolist()
        [[3.0], [5.0]]
        """
        ends, entries = self._entries()
        shape = (self.nodes, self.nodes)
        if self.modes is not None and not self.directed:
            is_from_a_row = ~self.modes[ends[:, 0]] & self.modes[ends[:, 1]]
            place_in_mode = np.where(self.modes, np.cumsum(self.modes), np.cumsum(~self.modes)) - 1
            ends, entries = place_in_mode[ends[is_from_a_row]], entries[is_from_a_row]
            shape = (int((~self.modes).sum()), int(self.modes.sum()))
        matrix = np.zeros(shape, dtype=entries.dtype)
        np.add.at(matrix, (ends[:, 0], ends[:, 1]), entries)
        return matrix

    def _entries(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The places and the values of the adjacency matrix."""
        entries = np.ones(len(self.links), dtype=np.int64) if self.link_weights is None else self.link_weights
        if self.directed:
            return self.links, entries
        return np.concatenate([self.links, self.links[:, ::-1]]), np.concatenate([entries, entries])

    def __reduce__(self) -> tuple[Any, ...]:
        arrays = (self.nodes, self.links.view(np.uint32), self.link_weights)
        return wrap, (arrays, self.names, self.directed, self.modes, self.multi, self.groups, self._attributes)

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same nodes and groups, and the same links and link weights in the same order."""
        if not isinstance(other, Graph):
            return NotImplemented
        return (
            (self.nodes, self.names, self.directed) == (other.nodes, other.names, other.directed)
            and np.array_equal(self.links, other.links)
            and np.array_equal(np.asarray(self.modes), np.asarray(other.modes))
            and np.array_equal(np.asarray(self.link_weights), np.asarray(other.link_weights))
            and np.array_equal(np.asarray(self.groups), np.asarray(other.groups))
        )

    def __repr__(self) -> str:
        kind = "directed " * self.directed + "two-mode " * (self.modes is not None) + "multi" * self.multi
        kind = "weighted " * (self.link_weights is not None) + kind
        return f"<minifield {kind}graph of {self.nodes} nodes and {len(self.links)} links>"


def wrap(
    arrays: _Arrays,
    names: list[Any] | None = None,
    directed: bool = False,
    modes: NDArray[np.bool_] | None = None,
    multi: bool = False,
    groups: NDArray[Any] | None = None,
    attributes: list[dict[Any, Any]] | None = None,
) -> Graph:
    """A graph around the library's own array, with no copy and no check. Pickles call it by this name."""
    return Graph.__new__(Graph)._fill(arrays, names, directed, modes, multi, groups, attributes)
