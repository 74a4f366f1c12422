"""The graphs of NetworkX and igraph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._listed import Listed, as_numbers, link_array
from ._reading import Reading

#: Numbers on links that are never weights.
IDENTIFIERS = ("id", "key", "networkx_key", "_nx_multiedge_key", "_igraph_index", "label", "name")


def of_networkx(graph: Any, reading: Reading) -> Listed:
    number = {label: at for at, label in enumerate(graph)}
    # read_graphml and read_gexf leave a file's defaults here.
    link_default, node_default = (_defaults(graph, name) for name in ("edge_default", "node_default"))
    ends, data = [], []
    for first, second, attributes in graph.edges(data=True):
        ends.append((number[first], number[second]))
        data.append({**link_default, **attributes} if link_default else attributes)
    listed = Listed(len(number), link_array(ends), list(number), directed=graph.is_directed())
    listed.numbers = _link_weights(set().union(*data), lambda name: [each.get(name) for each in data], reading)
    listed.modes = _declared_modes([mode for _, mode in graph.nodes(data="bipartite")], listed.links, reading)
    if node_default or any(graph.nodes.values()):
        listed.attributes = [{**node_default, **attributes} for attributes in graph.nodes.values()]
    return listed


def _defaults(graph: Any, name: str) -> dict[Any, Any]:
    defaults = graph.graph.get(name)
    return defaults if isinstance(defaults, dict) else {}


def of_igraph(graph: Any, reading: Reading) -> Listed:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    names = next((columns.pop(key) for key in ("name", "_nx_name") if key in columns), None)
    listed = Listed(graph.vcount(), link_array(graph.get_edgelist()), names, directed=graph.is_directed())
    listed.numbers = _link_weights(graph.es.attributes(), graph.es.get_attribute_values, reading)
    listed.modes = _declared_modes(columns.get("type", []), listed.links, reading)
    if columns:
        listed.attributes = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    return listed


def _link_weights(
    attributes: Iterable[Any], values_of: Callable[[Any], list[Any]], reading: Reading
) -> NDArray[np.float64] | None:
    """As in a file: the attribute that is named, or `weight`, or the only one of numbers."""
    known = sorted(attributes, key=str)

    def holds_numbers(name: Any) -> bool:
        return all(value is None or isinstance(value, Real) for value in values_of(name))

    wanted = "weight" if reading.link_weights is None else reading.link_weights
    chosen = [wanted] if wanted in known else [name for name in known if str(name).lower() == str(wanted).lower()]
    if not reading.needs_link_weights:
        chosen = [name for name in chosen or {"value"}.intersection(known) if holds_numbers(name)]
    elif not chosen and reading.link_weights is None:
        chosen = [name for name in known if name not in IDENTIFIERS and holds_numbers(name)]
    if len(chosen) == 1:
        return as_numbers(values_of(chosen[0]), f"the links' attribute {chosen[0]!r}")
    if reading.needs_link_weights:
        raise ValueError(
            f"the links have no attribute {wanted!r}; name the one that holds their weights with link_weights=. "
            f"They have: {', '.join(map(repr, known[:64])) or 'none'}"
        )
    return None


def _declared_modes(values: Sequence[Any], links: NDArray[np.uint32], reading: Reading) -> NDArray[np.bool_] | None:
    """The modes of an attribute that gives each node 0 or 1. Unless they are asked for, every link must join the two."""
    if not values or not all(isinstance(value, Real | np.bool_) and value in (0, 1) for value in values):
        return None
    modes = np.array(values, dtype=bool)
    return modes if reading.bipartite or (modes[links[:, 0]] != modes[links[:, 1]]).all() else None
