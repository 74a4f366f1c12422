"""Any form of a network, as the library takes it."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from . import _core
from ._frames import of_array, of_table, table_of_pandas, table_of_polars
from ._graph import Graph
from ._groups import groups_of_nodes
from ._libraries import of_igraph, of_networkx
from ._listed import Listed, link_array, of_pairs
from ._matrices import of_sparse
from ._prepared import Prepared, Source
from ._reading import Reading, heeding_link_weights


def prepare(network: object, reading: Reading) -> Prepared:
    """Where a keyword is None, the network's own kind decides."""
    own_groups = network.groups if isinstance(network, Graph) else None
    if (source := _file_to_read(network, reading)) is not None:
        network = source.graph()
        own_groups = own_groups if network.groups is None else network.groups
        groups = None if "groups" in reading.keywords() else reading.groups
        reading = Reading(reading.directed, reading.bipartite, reading.weighted, groups=groups)
    if isinstance(network, Graph) and network.link_weights is not None and reading.weighted is None:
        reading = replace(reading, weighted=True)
    if reading.sheet is not None:
        raise ValueError("sheet is for the path of a workbook")
    with heeding_link_weights(reading.weighted):
        listed = _as_listed(network, reading)
        prepared = _as_read(network, listed, reading) or _simplified(listed, reading)
        if reading.groups is not None:
            return with_groups(prepared, reading.groups, listed.names is None or not listed.are_columns, listed.nodes)
    if own_groups is not None and prepared.groups is None:
        grouped = prepared.with_groups(own_groups.tolist(), None)
        # A graph with attributes has its groups among them already.
        return replace(grouped, attributes=prepared.attributes or grouped.attributes)
    return prepared


def with_groups(prepared: Prepared, groups: Any, has_own_order: bool, nodes: int) -> Prepared:
    labels = list(range(nodes)) if prepared.names is None else prepared.names
    return prepared.with_groups(groups_of_nodes(groups, labels, prepared.attributes, has_own_order), groups)


def _file_to_read(network: object, reading: Reading) -> Source | None:
    if isinstance(network, str | os.PathLike):
        return Source(network, reading.keywords())
    if isinstance(network, Graph) and isinstance(network._source, Source) and network._source.lacks(reading, network):
        return network._source.again(reading, network)
    return None


def _kind(listed: Listed, reading: Reading) -> tuple[bool, bool]:
    """Whether the network is to be directed, and whether it is to have two modes."""
    is_two_mode = reading.bipartite
    if is_two_mode is None:
        is_two_mode = listed.modes is not None and not listed.directed and not reading.directed
    is_directed = listed.directed and not is_two_mode if reading.directed is None else reading.directed
    return bool(is_directed), bool(is_two_mode)


def _as_read(network: object, listed: Listed, reading: Reading) -> Prepared | None:
    """A file's own network, if nothing is to change in it."""
    if not (isinstance(network, Graph) and isinstance(network._source, Source)):
        return None
    keeps_weights = reading.threshold is None and bool(reading.weighted) == (network.link_weights is not None)
    if keeps_weights and _kind(listed, reading) == (network.directed, network.modes is not None):
        return network._source.prepared
    return None


def _simplified(listed: Listed, reading: Reading) -> Prepared:
    is_directed, is_two_mode = _kind(listed, reading)
    if is_directed and not (listed.directed or listed.are_columns):
        raise ValueError("the network's links have no directions; leave out directed=True")
    keywords = {**reading.keywords(), "directed": is_directed, "bipartite": is_two_mode}
    inner, origins = _core.Network.of_links(listed, keywords)
    if origins is None:
        return Prepared(inner, listed.names, attributes=listed.attributes)
    modes = np.arange(len(origins)) >= (inner.first_mode() or 0)
    if len(origins) == listed.nodes:
        return Prepared(inner, listed.names, modes[np.argsort(origins)], origins, attributes=listed.attributes)
    labels = range(listed.nodes) if listed.names is None else listed.names
    return Prepared(inner, [labels[origin] for origin in origins.tolist()], modes)


def _is_of(network: object, library: str, *classes: str) -> bool:
    """An object of a library can only be here if that library is loaded."""
    module = sys.modules.get(library)
    return module is not None and isinstance(network, tuple(getattr(module, name) for name in classes))


def is_network(value: object) -> bool:
    """Whether it is clearly one network, though it may be iterable."""
    kinds = [("networkx", "Graph"), ("igraph", "Graph"), ("pandas", "DataFrame"), ("polars", "DataFrame")]
    is_matrix = getattr(value, "ndim", None) == 2
    return is_matrix or isinstance(value, Graph) or any(_is_of(value, *kind) for kind in kinds)


def _as_listed(network: Any, reading: Reading) -> Listed:
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(network):
        return of_sparse(network, reading)
    if _is_of(network, "pandas", "DataFrame") or (_is_of(network, "pandas", "Series") and network.index.nlevels > 1):
        return of_table(table_of_pandas(network), reading)
    if _is_of(network, "polars", "DataFrame", "LazyFrame"):
        return of_table(table_of_polars(network.collect() if hasattr(network, "collect") else network), reading)
    if isinstance(network, np.ma.MaskedArray) and np.ma.is_masked(network):
        network = np.ma.filled(network.astype(np.float64), np.nan)
    if hasattr(network, "__array__"):
        return of_array(np.asarray(network), reading)
    if reading.input_format is not None or reading.columns is not None:
        raise ValueError("input_format and columns are for files, frames and arrays")
    if isinstance(network, Graph):
        if reading.link_weights not in (None, "weight"):
            raise ValueError("a minifield graph has one kind of link weights; weighted=True keeps them")
        listed = Listed(network.nodes, link_array(network.links.view(np.uint32)), network.names, network.link_weights)
        return replace(listed, directed=network.directed, modes=network.modes, attributes=network._attributes)
    if _is_of(network, "networkx", "Graph"):
        return of_networkx(network, reading)
    if _is_of(network, "igraph", "Graph"):
        return of_igraph(network, reading)
    if not isinstance(network, Iterable) or isinstance(network, bytes | dict):
        raise TypeError(
            "a network must be a minifield, NetworkX or igraph graph, a matrix, a data frame, links or a path, "
            f"not {type(network).__name__}"
        )
    return of_pairs(network)
