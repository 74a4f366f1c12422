"""Graphs and predictions from a degree distribution."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._graph import Graph, whole_numbers, wrap
from ._graphs import Graphs
from ._prepared import Prepared
from ._tables import frame
from ._types import Numbers, Size, Sizes, StrPath, Weights

if TYPE_CHECKING:
    import polars as pl

    from ._core import _Arrays


def sample(
    weights: Weights | None = None,
    nodes: Size | None = None,
    *,
    ensemble: str = "simple",
    links: Size | None = None,
    mean_degree: float | None = None,
    method: str = "auto",
    degrees: ArrayLike | Mapping[Any, int] | StrPath | None = None,
    connected: bool = False,
    assortativity: float | None = None,
    count: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
) -> Iterator[Graph]:
    """Independent graphs, as `minifield generate` writes them: `count` of them, or without end.

    `weights` are a string such as "scale-free:2.5", "poisson:4" or "file:weights.csv", or a dict from degrees to
    weights. `ensemble` is "simple", "multi", "tree" or "quenched". In place of weights and nodes, `degrees` gives each
    node's exact degree: a sequence, a dict by name, or a file. Such graphs may be `connected`, or have a given mean
    `assortativity`; with "multi" they are random pairings.

    >>> [len(tree.links) for tree in sample("scale-free:3", nodes=50, ensemble="tree", count=2, seed=1)]
    [49, 49]
    >>> next(sample(degrees=[2, 2, 1, 1], connected=True, seed=1)).degrees.tolist()
    [2, 2, 1, 1]
    """
    graphs = _sampled(dict(locals()))
    return Graphs(graphs, "random graphs without end" if count is None else f"{count} random graphs")


def _sampled(keywords: dict[str, Any]) -> Iterator[Graph]:
    degrees, ensemble, connected = keywords["degrees"], keywords["ensemble"], keywords["connected"]
    if degrees is not None:
        if (
            any(keywords[other] is not None for other in ("weights", "nodes", "links", "mean_degree"))
            or keywords["method"] != "auto"
        ):
            raise ValueError("degrees stand in place of weights, nodes, links and method")
        if str(ensemble).lower() == "multi":
            return _pairings(degrees, keywords)
        if str(ensemble).lower() not in ("simple", "quenched"):
            raise ValueError('with degrees, the ensemble is "simple" or "multi"; for trees, give connected=True')
        prepared = _with_degrees(degrees, connected)
        return map(prepared.graph, _drawn(prepared.network, keywords))
    if keywords["assortativity"] is not None:
        raise ValueError("assortativity needs degrees")
    if connected:
        raise ValueError(
            "connected=True needs degrees; for connected graphs of given weights, ensemble='tree' is the only kind"
        )
    sampler = _core.Sampler(keywords)
    turns = itertools.count() if sampler.count is None else range(sampler.count)
    # Unlike a generator, a map can go on after Ctrl-C.
    return map(lambda _: wrap(sampler.sample(), multi=sampler.is_multi), turns)


def _sequence(degrees: Any) -> tuple[NDArray[np.uint32], list[Any] | None]:
    """The degrees, and the nodes' names if they have any."""
    names = list(degrees) if isinstance(degrees, Mapping) else None
    sequence = whole_numbers(degrees if names is None else list(degrees.values()), "degrees")
    if sequence.ndim != 1:
        raise ValueError(f"degrees must be one sequence, not of the shape {sequence.shape}")
    return sequence, names


def _with_degrees(degrees: Any, connected: bool) -> Prepared:
    if isinstance(degrees, str | os.PathLike):
        network = _core.Network.read_degrees(degrees, connected)
        return Prepared(network, network.names())
    sequence, names = _sequence(degrees)
    return Prepared(_core.Network.with_degrees(sequence, connected), names)


def _pairings(degrees: Any, keywords: dict[str, Any]) -> Iterator[Graph]:
    names: list[Any] | None
    if isinstance(degrees, str | os.PathLike):
        pairing = _core.Pairing.read(degrees)
        names = pairing.names()
    else:
        sequence, names = _sequence(degrees)
        pairing = _core.Pairing(sequence)
    return map(lambda arrays: wrap(arrays, names, multi=True), _drawn(pairing, keywords))


def _drawn(source: _core.Network | _core.Pairing, keywords: dict[str, Any]) -> Iterable[_Arrays]:
    """The graphs that the keywords ask for, and without end if they have no count."""
    if keywords["count"] is None:
        stream = source.stream(keywords)
        return map(lambda _: stream.take(), itertools.count())
    return source.randomise(keywords) if isinstance(source, _core.Network) else source.sample(keywords)


def predict(
    weights: Weights | Iterable[Weights],
    nodes: Sizes,
    *,
    ensemble: str | Iterable[str] = "simple",
    links: Numbers | None = None,
    mean_degree: Numbers | None = None,
    distribution: bool = False,
) -> pl.DataFrame:
    """The finite-size theory, with the columns of `minifield predict`. With `distribution` it gives P_n.

    >>> predict("scale-free:2.1", nodes=[2**20, 2**40])["slope"].round(1).to_list()
    [0.4, 0.4]
    """
    return frame(_core.predict(dict(locals())))
