"""Real networks, and their null models.

Wherever a network is taken, it may be a minifield, NetworkX or igraph graph, a NumPy or SciPy matrix, a data frame, an
array or a list of links, or the path of a file. The keywords that say how to take it are those of `read`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, SupportsFloat, TypeAlias

from ._graph import Graph, measured
from ._inputs import prepare, with_groups
from ._prepared import Source
from ._reading import Reading
from ._tables import frame
from ._types import Column, Groups, StrPath, Weights

if TYPE_CHECKING:
    import polars as pl

Statistic: TypeAlias = Callable[[Graph], SupportsFloat]

DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "space", "|": "pipe"}


def read(
    path: StrPath,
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
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    groups: Groups | None = None,
    sheet: str | int | None = None,
) -> Graph:
    """The simple graph in a network file of any format that the command reads. Its names are strings.

    `columns` are two names, or two numbers from 1. A file that could be read in two ways raises a ValueError that
    shows both.

    `weighted=True` keeps the link weights, and `link_weights` names their column or attribute. Otherwise they are
    dropped, with a warning unless `weighted=False`. `threshold` keeps the links whose weight is above it. `groups` is
    a node attribute's name, a file of nodes and groups, a dict by node, or a sequence in the nodes' order.

    >>> from pathlib import Path
    >>> _ = Path("links.csv").write_text("from,to\\nAda,Bo\\nBo,Cy\\n")
    >>> read("links.csv").names
    ['Ada', 'Bo', 'Cy']
    """
    keywords = dict(locals())
    keywords["network"] = None if network is None else str(network)
    keywords["delimiter"] = DELIMITERS.get(delimiter or "", delimiter)
    shared = Reading.of(keywords).keywords()
    source = Source(path, {**keywords, "groups": None, **shared})
    if groups is not None and "groups" not in shared:
        source.prepared = with_groups(source.prepared, groups, True, len(source.prepared.names or ()))
    return source.graph()


def inspect(
    network: object,
    *,
    directed: bool | None = None,
    bipartite: bool | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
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
    directed: bool | None = None,
    bipartite: bool | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    groups: Groups | None = None,
    input_format: str | None = None,
    columns: str | Sequence[Column] | None = None,
    sheet: str | int | None = None,
    connected: bool = False,
    assortativity: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
) -> list[Graph]:
    """Independent, uniformly random simple graphs in which every node keeps its label and its degrees.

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
    prepared = prepare(network, Reading.of(keywords))
    return [prepared.graph(copy) for copy in prepared.network.randomise(keywords)]


randomize = randomise


def compare(
    network: object,
    *,
    null: str | Iterable[str] | None = None,
    samples: int = 200,
    statistics: Mapping[str, Statistic] | str | Iterable[str | Statistic] | None = None,
    weights: Weights | None = None,
    directed: bool | None = None,
    bipartite: bool | None = None,
    weighted: bool | None = None,
    link_weights: Column | None = None,
    threshold: float | None = None,
    groups: Groups | None = None,
    input_format: str | None = None,
    columns: str | Sequence[Column] | None = None,
    sheet: str | int | None = None,
    connected: bool = False,
    out: StrPath | None = None,
    force: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
) -> pl.DataFrame:
    """Tests the network against the nulls "degrees" and "ensemble", with the columns of `minifield compare`.

    A dict of `statistics` adds your own functions of a graph to the built-in ones. A list of names and functions
    measures only those. Yours run on the calling thread, one at a time, and may return NaN where they are undefined.
    `out` is a folder for a report.

    >>> import networkx as nx
    >>> table = compare(nx.ring_of_cliques(8, 5), null="degrees", statistics=["triangles"], seed=1)
    >>> table["stands_out"].item()
    1
    """
    keywords = dict(locals())
    keywords["statistics"], own = _split(statistics)
    prepared = prepare(network, Reading.of(keywords))
    return frame(prepared.network.compare(keywords, [(name, measured(each, prepared.graph)) for name, each in own]))


def _split(
    statistics: Mapping[str, Statistic] | str | Iterable[str | Statistic] | None,
) -> tuple[list[str] | None, list[tuple[str, Statistic]]]:
    """The names of the built-in statistics, None for all, and the caller's own."""
    if statistics is None or isinstance(statistics, Mapping):
        return None, [(str(name), statistic) for name, statistic in (statistics or {}).items()]
    chosen = statistics.split(",") if isinstance(statistics, str) else list(statistics)
    own = [(getattr(each, "__name__", repr(each)), each) for each in chosen if not isinstance(each, str)]
    return [each for each in chosen if isinstance(each, str)], own
