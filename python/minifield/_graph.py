"""A graph, and its forms in other libraries."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable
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
    ) -> None:
        ends = whole_numbers(links, "the ends of links")
        if ends.size and ends.shape[1:] != (2,):
            raise ValueError(
                f"links must have the shape (L, 2), not {ends.shape}; give a matrix as a SciPy sparse array"
            )
        ends = ends.reshape(-1, 2)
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
        self._fill((count, ends), labels, bool(directed), second, multi)

    def _fill(
        self,
        arrays: _Arrays,
        names: list[Any] | None = None,
        directed: bool = False,
        modes: NDArray[np.bool_] | None = None,
        multi: bool = False,
    ) -> Graph:
        self.nodes, self.links = arrays[0], arrays[1].view(np.int32)
        self.names, self.directed, self.modes, self.multi = names, directed, modes, multi
        self.links.setflags(write=False)
        if modes is not None:
            modes.setflags(write=False)
        return self

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        """The ends at each node, of shape (N,): a loop adds 2, and both directions count."""
        degrees = np.bincount(self.links.ravel(), minlength=self.nodes).astype(np.int64, copy=False)
        degrees.setflags(write=False)
        return degrees

    def to_networkx(self) -> _networkx.Graph:
        """A NetworkX graph on the nodes' names, with two modes in the attribute `bipartite`.

        Where the two modes share a name, each node is (mode, name).
        """
        import networkx

        kinds = ((networkx.Graph, networkx.DiGraph), (networkx.MultiGraph, networkx.MultiDiGraph))
        graph, labels = kinds[self.multi][self.directed](), self._distinct_labels()
        if self.modes is None:
            graph.add_nodes_from(labels)
        else:
            graph.add_nodes_from(
                (label, {"bipartite": int(mode)}) for label, mode in zip(labels, self.modes, strict=True)
            )
        firsts, seconds = (map(labels.__getitem__, ends) for ends in self.links.T.tolist())
        graph.add_edges_from(zip(firsts, seconds, strict=True))
        return graph

    def _distinct_labels(self) -> list[Any]:
        labels = list(range(self.nodes)) if self.names is None else self.names
        if len(set(labels)) < self.nodes and self.modes is not None:
            labels = list(zip(map(int, self.modes), labels, strict=True))
        if len(set(labels)) < self.nodes:
            raise ValueError("two nodes share a name, and NetworkX would make them one; use to_igraph")
        return labels

    def to_igraph(self) -> _igraph.Graph:
        """An igraph graph, with the names in the attribute `name` and two modes in `type`."""
        import igraph

        graph = igraph.Graph(n=self.nodes, edges=list(zip(*self.links.T.tolist(), strict=True)), directed=self.directed)
        if self.names is not None:
            graph.vs["name"] = self.names
        if self.modes is not None:
            graph.vs["type"] = self.modes.tolist()
        return graph

    def to_scipy(self) -> _sparse.csr_array:
        """The N × N adjacency matrix. An entry counts the links from its row, and an undirected loop counts twice."""
        import scipy.sparse

        ends = self.links if self.directed else np.concatenate([self.links, self.links[:, ::-1]])
        entries = np.ones(len(ends), dtype=np.int64)
        return scipy.sparse.csr_array((entries, (ends[:, 0], ends[:, 1])), shape=(self.nodes, self.nodes))

    def __reduce__(self) -> tuple[Any, ...]:
        return wrap, ((self.nodes, self.links.view(np.uint32)), self.names, self.directed, self.modes, self.multi)

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same nodes, and the same links in the same order."""
        if not isinstance(other, Graph):
            return NotImplemented
        return (
            (self.nodes, self.names, self.directed) == (other.nodes, other.names, other.directed)
            and np.array_equal(self.links, other.links)
            and np.array_equal(np.asarray(self.modes), np.asarray(other.modes))
        )

    def __repr__(self) -> str:
        kind = "directed " * self.directed + "two-mode " * (self.modes is not None) + "multi" * self.multi
        return f"<minifield {kind}graph of {self.nodes} nodes and {len(self.links)} links>"


def wrap(
    arrays: _Arrays,
    names: list[Any] | None = None,
    directed: bool = False,
    modes: NDArray[np.bool_] | None = None,
    multi: bool = False,
) -> Graph:
    """A graph around the library's own array, with no copy and no check. Pickles call it by this name."""
    return Graph.__new__(Graph)._fill(arrays, names, directed, modes, multi)


def measured(statistic: Callable[[Graph], Any], graph_of: Callable[[_Arrays], Graph]) -> Callable[[_Arrays], float]:
    """The caller's statistic, as the library calls it."""
    if not callable(statistic):
        raise TypeError(f"a statistic must be a function of a graph, not {type(statistic).__name__}")

    def measure(arrays: _Arrays) -> float:
        value = statistic(graph_of(arrays))
        if not hasattr(value, "__float__") or np.shape(value) != ():
            raise TypeError(f"a statistic must return one number, not {type(value).__name__}")
        return float(value)

    return measure
