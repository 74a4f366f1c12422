"""The arguments of a comparison, as the library takes them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from . import _core
from ._copies import Converter, given_nulls
from ._inputs import prepare_all
from ._messages import about
from ._places import Places
from ._reading import Reading
from ._statistics import ByNode, Measured, split


class Request:
    """`keywords` are those of `compare`. With `names_nodes`, the library gets the nodes' names in any case."""

    def __init__(self, network: object, keywords: dict[str, Any], *, names_nodes: bool) -> None:
        built_in, own = split(keywords["statistics"])
        self.keywords = {**keywords, "statistics": built_in, "only": _names(keywords["only"])}
        self.names = [name for name, _ in own]
        self.networks: list[_core.Network] = []
        self.functions: list[Measured | ByNode] = []
        reading = Reading.of(keywords)
        self.layout = reading.keywords()
        has_copies = keywords["copies"] is not None
        per = str(keywords["per"]).lower()
        places = Places(keywords)
        converters = []
        by_name: list[tuple[str | None, object]] = [(None, network)]
        if isinstance(network, Mapping):
            by_name = [(str(name), each) for name, each in network.items()]
        found = []
        for name, each in by_name:
            with about(name):
                for layer, prepared in prepare_all(each, reading):
                    found.append(
                        (f"{name}, {layer}" if name and layer else layer or name, each, places.given_to(prepared))
                    )
        for name, each, prepared in found:
            if has_copies:
                converters.append(Converter(each, prepared, reading))
            nodes = prepared.node_names() if names_nodes or has_copies or per != "network" else None
            is_as_it_was = name is None and nodes is None
            self.networks.append(prepared.network if is_as_it_was else prepared.network.named(name, nodes))
            for _, statistic in own:
                if per == "node":
                    self.functions.append(ByNode(statistic, prepared))
                else:
                    self.functions.append(Measured(statistic, prepared.graph, may_have_parts=True))
        self.copies = given_nulls(keywords["copies"], converters, keywords["samples"]) if converters else []


def _names(only: Any) -> list[str] | None:
    if isinstance(only, str | os.PathLike):
        return _core.names_in_file(only)
    return None if only is None else [str(name) for name in only]
