"""Any form of a network, as the library takes it."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._frames import of_array, of_table, table_of_pandas, table_of_polars
from ._graph import Graph
from ._groups import check_groups, groups_of_nodes
from ._libraries import of_igraph, of_networkx
from ._listed import Listed, doubt_twins, link_array, of_pairs, without_missing_ends
from ._matrices import of_sparse
from ._messages import about, warn
from ._prepared import Prepared, Source, attributes_in
from ._reading import Reading, heeding_link_weights


def prepare_all(network: object, reading: Reading) -> list[tuple[str | None, Prepared]]:
    """A stack gives one for each layer, with its name."""
    if isinstance(network, str | os.PathLike):
        sources = Source.read(network, reading.keywords(), takes_stacks=True)
        names = [source.prepared.network.name() if len(sources) > 1 else None for source in sources]
        return [(name, prepare(network, reading, source)) for name, source in zip(names, sources, strict=True)]
    if (layers := layers_of(network)) is None:
        return [(None, prepare(network, reading))]
    prepared: list[tuple[str | None, Prepared]] = []
    for number, layer in enumerate(layers, 1):
        with about(f"layer {number}"):
            prepared.append((f"layer {number}", prepare(layer, reading)))
    return prepared


def layers_of(stack: object) -> list[Any] | None:
    """The matrices of an array of three dimensions. The first axis counts them, unless only the last leaves squares."""
    if not isinstance(stack, np.ndarray) or stack.ndim != 3:
        return None
    first, middle, last = stack.shape
    if first == middle == last and not np.allclose(stack, stack.swapaxes(1, 2), equal_nan=True):
        if np.allclose(stack, stack.swapaxes(0, 1), equal_nan=True):
            return list(np.moveaxis(stack, 2, 0))
        warn("took the stack's first axis for the one that counts its layers; a dict of matrices leaves no doubt")
    return list(np.moveaxis(stack, 2, 0) if first == middle != last else stack)


def prepare(network: object, reading: Reading, source: Source | None = None) -> Prepared:
    """Where a keyword is None, the network's own kind decides. `source` is its file, if that is read already."""
    own_groups = network.groups if isinstance(network, Graph) else None
    if (source := source or _file_to_read(network, reading)) is not None:
        network = source.graph()
        own_groups = own_groups if network.groups is None else network.groups
        groups = None if "groups" in reading.keywords() else reading.groups
        names_only: list[str] | None = [] if reading.missing == [] else None
        reading = Reading(reading.directed, reading.bipartite, reading.weighted, groups=groups, missing=names_only)
    if isinstance(network, Graph) and network.link_weights is not None and reading.weighted is None:
        reading = replace(reading, weighted=True)
    if reading.sheet is not None:
        raise ValueError("sheet is for the path of a workbook")
    with heeding_link_weights(reading.weighted):
        listed = _as_listed(network, reading)
        if not isinstance(network, Graph) or reading.missing:
            listed = without_missing_ends(listed, reading.missing)
        has_own_order = listed.names is None or not listed.are_columns
        prepared = _as_read(network, listed, reading) or _simplified(listed, reading)
        prepared = replace(prepared, has_own_order=has_own_order, filed=_filed(network, prepared))
        if reading.groups is not None:
            return with_groups(prepared, reading, has_own_order, listed.nodes)
    if own_groups is not None and prepared.groups is None:
        check_groups(own_groups.tolist(), list(range(len(own_groups))), reading.missing)
        if len(own_groups) != len(prepared.network.names()) and (reading.missing or reading.node_table):
            raise ValueError("missing and node_table change the nodes, so give the groups again, as a dict by node")
        grouped = prepared.with_groups(own_groups.tolist(), None)
        # A graph with attributes has its groups among them already.
        return replace(grouped, attributes=prepared.attributes or grouped.attributes)
    return prepared


def with_groups(prepared: Prepared, reading: Reading, has_own_order: bool, nodes: int) -> Prepared:
    labels = list(range(nodes)) if prepared.names is None else prepared.names
    groups = groups_of_nodes(reading.groups, labels, prepared.attributes, has_own_order)
    check_groups(groups, labels, reading.missing)
    return prepared.with_groups(groups, reading.groups)


def _file_to_read(network: object, reading: Reading) -> Source | None:
    if isinstance(network, str | os.PathLike):
        return Source.read(network, reading.keywords())[0]
    if isinstance(network, Graph) and isinstance(network._source, Source) and network._source.lacks(reading, network):
        return network._source.again(reading, network)
    return None


def _filed(network: object, prepared: Prepared) -> _core.Network | None:
    source = network._source if isinstance(network, Graph) else None
    return source.prepared.filed if isinstance(source, Source) and source.prepared.names == prepared.names else None


def _kind(listed: Listed, reading: Reading) -> tuple[bool, bool]:
    """Whether the network is to be directed, and whether it is to have two modes."""
    is_two_mode, is_directed = reading.bipartite, reading.directed
    if is_two_mode is None:
        is_two_mode = listed.modes is not None and (listed.directed or not is_directed)
    if is_directed is None:
        is_directed = listed.directed
        # Links that all lead from one mode to the other have no directions to lose.
        if is_directed and reading.bipartite:
            is_directed = listed.source != "entries" and bool(np.isin(listed.links[:, 0], listed.links[:, 1]).any())
    return bool(is_directed), bool(is_two_mode)


def _as_read(network: object, listed: Listed, reading: Reading) -> Prepared | None:
    """A file's own network, if nothing is to change in it."""
    if not (isinstance(network, Graph) and isinstance(network._source, Source)):
        return None
    keeps_weights = not reading.selects_links and bool(reading.weighted) == (network.link_weights is not None)
    if keeps_weights and _kind(listed, reading) == (network.directed, network.modes is not None):
        return network._source.prepared
    return None


def _simplified(listed: Listed, reading: Reading) -> Prepared:
    is_directed, is_two_mode = _kind(listed, reading)
    if is_directed and not (listed.directed or listed.are_columns):
        raise ValueError("the network's links have no directions; leave out directed=True")
    keywords = {**reading.keywords(), "directed": is_directed, "bipartite": is_two_mode}
    inner, origins = _core.Network.of_links(listed, keywords)
    if reading.node_table is not None:
        _add_from_the_node_table(listed, inner, origins)
    if not is_two_mode:
        doubt_twins(listed.names)
    if origins is None:
        return Prepared(inner, listed.names, attributes=listed.attributes)
    modes = np.arange(len(origins)) >= (inner.first_mode() or 0)
    if len(origins) == listed.nodes:
        return Prepared(inner, listed.names, modes[np.argsort(origins)], origins, attributes=listed.attributes)
    labels = range(listed.nodes) if listed.names is None else listed.names
    return Prepared(inner, [labels[origin] for origin in origins.tolist()], modes)


def _add_from_the_node_table(listed: Listed, inner: _core.Network, origins: NDArray[np.uint32] | None) -> None:
    """Takes over the nodes, the names and the attributes that the library has found there."""
    names = list(range(listed.nodes)) if listed.names is None else list(listed.names)
    are_numbers = all(isinstance(name, int | np.integer) for name in names)
    found = inner.names()
    places = range(len(found)) if origins is None else origins.tolist()
    listed.nodes = max(places) + 1
    names += [None] * (listed.nodes - len(names))
    attributes = [dict(each) for each in listed.attributes or ()]
    attributes += [{} for _ in range(listed.nodes - len(attributes))]
    for place, name, further in zip(places, found, attributes_in(inner), strict=True):
        if names[place] is None or listed.names is None:
            names[place] = int(name) if are_numbers and name.isdecimal() and str(int(name)) == name else name
        attributes[place] |= further
    listed.names, listed.attributes = names, attributes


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
