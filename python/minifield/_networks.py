"""Real networks, and their null models.

Wherever a network is taken, it may be a minifield, NetworkX or igraph graph, a NumPy or SciPy matrix, a data frame, an
array or a list of links, or the path of a file. The keywords that say how to take it are those of `read`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from . import _core
from ._comparing import Request
from ._copies import Copies
from ._graph import Graph
from ._inputs import prepare, with_groups
from ._places import Places
from ._prepared import Source
from ._reading import Reading
from ._statistics import Statistics
from ._tables import answered, frame
from ._types import Column, Groups, Sizes, StrPath, Weights

if TYPE_CHECKING:
    import polars as pl

DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "space", "|": "pipe"}


def read(
    path: object,
    *,
    input_format: str | None = None,
    directed: bool = False,
    bipartite: bool = False,
    network: str | int | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
    skip_lines: int = 0,
    no_comments: bool = False,
    names: str | None = None,
    decimal: str | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    density: float | None = None,
    combine: str | None = None,
    missing: str | Iterable[str] | None = None,
    node_table: object = None,
    groups: Groups | None = None,
    sheet: str | int | None = None,
) -> Graph:
    """The simple graph in a network file of any format that the command reads. Its names are strings.

    `columns` are two names, or two numbers from 1. A file that could be read in two ways raises a ValueError that
    shows both.

    `weighted=True` keeps the link weights, and `link_weights` names their column or attribute. Otherwise they are
    dropped, with a warning unless `weighted=False`. `threshold` keeps the links whose weight is above it. `groups` is
    a node attribute's name, a file of nodes and groups, a dict by node, or a sequence in the nodes' order.

    `density` keeps the heaviest links, up to that share of all pairs. `combine` is "sum", "mean" or "max", for the link
    weights of repeats. `missing` lists the marks, such as "NA", whose links are dropped, with those that lack an end.
    `node_table` is a file or a frame with a row for each node, whose columns become attributes, as text. In place of a
    path, any other form of a network gives its simple graph.

    >>> from pathlib import Path
    >>> _ = Path("links.csv").write_text("from,to\\nAda,Bo\\nBo,Cy\\n")
    >>> read("links.csv").names
    ['Ada', 'Bo', 'Cy']
    """
    keywords = dict(locals())
    if not isinstance(path, str | os.PathLike):
        if any(keywords[name] for name in ("network", "delimiter", "header", "skip_lines", "names", "decimal")):
            raise ValueError("network, delimiter, header, skip_lines, names and decimal are for the path of a file")
        prepared = prepare(path, Reading.of({**keywords, "directed": directed or None, "bipartite": bipartite or None}))
        return prepared.graph(prepared.network.arrays())
    keywords["network"] = None if network is None else str(network)
    keywords["delimiter"] = DELIMITERS.get(delimiter or "", delimiter)
    reading = Reading.of(keywords)
    shared = reading.keywords()
    source = Source.read(path, {**keywords, "groups": None, **shared})[0]
    if groups is not None and "groups" not in shared:
        source.prepared = with_groups(source.prepared, reading, True, len(source.prepared.names or ()))
    return source.graph()


def inspect(
    network: object,
    *,
    directed: bool | None = None,
    bipartite: bool | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    density: float | None = None,
    combine: str | None = None,
    missing: str | Iterable[str] | None = None,
    node_table: object = None,
    groups: Groups | None = None,
    input_format: str | None = None,
    columns: str | Sequence[Column] | None = None,
    sheet: str | int | None = None,
) -> pl.DataFrame:
    """One row that describes the network, with the columns of `minifield inspect`.

    >>> inspect([(0, 1), (1, 2), (2, 0)])["triangles"].item()
    1
    """
    return frame(prepare(network, Reading.of(dict(locals()))).network.describe())


def randomise(
    network: object,
    count: int = 1,
    *,
    null: str = "degrees",
    directed: bool | None = None,
    bipartite: bool | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    density: float | None = None,
    combine: str | None = None,
    missing: str | Iterable[str] | None = None,
    node_table: object = None,
    groups: Groups | None = None,
    input_format: str | None = None,
    columns: str | Sequence[Column] | None = None,
    sheet: str | int | None = None,
    positions: object = None,
    distances: object = None,
    length_bins: int | None = None,
    connected: bool = False,
    assortativity: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
) -> list[Graph]:
    """Independent random simple graphs in which every node keeps its label and its degrees.

    `null` says what else they keep: "joint", "groups", "mutual", "links", "lengths" or "strengths". In place of
    the degrees, "labels" keeps the shape, and "counts" the totals of a table of counts.
    A directed graph stays directed, and one that declares two modes keeps them, unless the flag is False. Link
    weights that are kept go to the new links at random. The nodes keep their groups and other attributes. With
    `assortativity`, the graphs are the most random ones that have this mean.

    >>> import networkx as nx
    >>> grid = nx.grid_2d_graph(3, 3)
    >>> grid.add_edge((0, 0), (1, 1))
    >>> copy = randomise(grid, count=10, seed=1)[0].to_networkx()
    >>> dict(copy.degree) == dict(grid.degree)
    True
    """
    keywords = dict(locals())
    prepared = Places(keywords).given_to(prepare(network, Reading.of(keywords)))
    return [prepared.graph(copy) for copy in prepared.network.randomise(keywords)]


randomize = randomise


def compare(
    network: object,
    *,
    null: str | Iterable[str] | None = None,
    copies: Copies | None = None,
    samples: int | None = None,
    statistics: Statistics = None,
    per: str = "network",
    only: StrPath | Iterable[object] | None = None,
    club_degrees: Sizes | None = None,
    weights: Weights | None = None,
    directed: bool | None = None,
    bipartite: bool | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    density: float | None = None,
    combine: str | None = None,
    missing: str | Iterable[str] | None = None,
    node_table: object = None,
    groups: Groups | None = None,
    input_format: str | None = None,
    columns: str | Sequence[Column] | None = None,
    sheet: str | int | None = None,
    positions: object = None,
    distances: object = None,
    length_bins: int | None = None,
    connected: bool = False,
    out: StrPath | None = None,
    backbone: StrPath | None = None,
    force: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
) -> pl.DataFrame:
    """Tests a network, a stack, or a dict of networks by name, against null models, with the columns of `minifield compare`.

    The nulls are "degrees" and "ensemble" by default, with "groups" and "strengths" where the network has those.
    Each has 200 `samples` by default. `copies` gives nulls of your own by name, in place of the default ones: any
    networks, a folder or a stack of them, or a function that makes one from a minifield graph and a seed.

    A dict of `statistics` adds your own functions of a graph to the usual ones. A list of names and functions
    measures only those. Yours run on the calling thread, one at a time. They return a number, or a dict or an array of
    numbers, with NaN where one is undefined. `out` is a folder for a report.

    With `per="node"` or `per="pair"` a row is about one node or pair, of those that `only` names, and the default is
    1000 samples. Your own functions then return a value for each node. `backbone` is a file for the pairs that stand out.

    `positions` has a row of coordinates for each node, or names the attributes that hold them. `distances` is a square
    matrix. Either may be a path, such as "study.mat:dist". Rows are matched by label where they have labels, and otherwise by order.

    >>> import networkx as nx
    >>> table = compare(nx.ring_of_cliques(8, 5), null="degrees", statistics=["triangles"], seed=1)
    >>> table["stands_out"].item()
    1
    """
    return answered(_core.compare(Request(network, dict(locals()), names_nodes=False)))
