"""Each node's group, from whatever the caller has."""

from __future__ import annotations

import os
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Set
from typing import Any

from . import _core
from ._graph import are_pairs_by_node, is_missing
from ._messages import warn


def groups_of_nodes(
    groups: Any, labels: list[Any], attributes: list[dict[Any, Any]] | None, has_own_order: bool
) -> list[Any]:
    """`has_own_order` says that the caller, and not the order of the links, numbered the nodes."""
    values: list[Any]
    groups = list(groups) if isinstance(groups, Iterator | ItemsView) else groups
    if isinstance(groups, str) and any(groups in each for each in attributes or ()):
        values = [each.get(groups) for each in attributes or ()]
    elif isinstance(groups, str | os.PathLike):
        if not os.path.exists(groups):
            known = ", ".join(sorted({repr(name) for each in attributes or () for name in each})[:64]) or "none"
            raise ValueError(f"groups={groups!r} is neither a file nor an attribute of the nodes, which have: {known}")
        values = _core.groups_in_file(groups, [str(label) for label in labels])
    elif (by_node := _as_mapping(groups, labels)) is not None:
        # A file's names are strings, where the caller has numbers.
        by_text = {str(node): group for node, group in by_node.items()}
        values = [by_node[label] if label in by_node else by_text.get(str(label)) for label in labels]
    else:
        values = _in_order(groups, labels, has_own_order)
    return values


def check_groups(groups: list[Any], labels: list[Any], marks: list[str] | None) -> None:
    """`marks` are those that the caller has named as missing values. An empty list says that all are names."""
    for label, group in zip(labels, groups, strict=True):
        if is_missing(group) or str(group) in ("", *(marks or ())):
            raise ValueError(f"the node {label!r} has no group")
    if marks != [] and (found := {str(group) for group in groups}.intersection(_core.MISSING_MARKS)):
        warn(
            f"took {min(found)!r} for a group, but it may mark a missing one; "
            'give each node its group, or confirm the name with missing=""'
        )


def _as_mapping(groups: Any, labels: list[Any]) -> Mapping[Any, Any] | None:
    if isinstance(groups, Mapping):
        return groups
    if hasattr(groups, "columns"):
        if len(groups.columns) != 2:
            raise ValueError("a frame of groups needs two columns, node and group; or give one column as a Series")
        columns = sorted(groups.columns, key=lambda label: str(label).lower() not in ("node", "id", "name"))
        nodes, values = (groups[column].to_list() for column in columns)
        return _without_conflict(zip(nodes, values, strict=True))
    # A Series of pandas goes by its index, unless that only counts its rows.
    if hasattr(groups, "items") and hasattr(groups, "index"):
        counts_rows = groups.index.tolist() == list(range(len(groups)))
        if not counts_rows or {str(label) for label in labels} <= set(map(str, groups.index)):
            return _without_conflict(groups.items())
    elif isinstance(groups, list | tuple) and groups and all(isinstance(members, Set) for members in groups):
        return _without_conflict((node, number) for number, members in enumerate(groups) for node in members)
    elif isinstance(groups, Iterable) and are_pairs_by_node(pairs := list(groups), labels):
        return _without_conflict(pair.tolist() if hasattr(pair, "tolist") else pair for pair in pairs)
    return None


def _without_conflict(pairs: Any) -> dict[Any, Any]:
    by_node: dict[Any, Any] = {}
    for node, group in pairs:
        if node in by_node and (is_missing(group) or by_node[node] != group):
            raise ValueError(f"the node {node!r} is in two groups, {by_node[node]!r} and {group!r}")
        by_node[node] = group
    return by_node


def _in_order(groups: Any, labels: list[Any], has_own_order: bool) -> list[Any]:
    groups = getattr(groups, "membership", groups)
    if not hasattr(groups, "__iter__") or isinstance(groups, Set):
        raise TypeError(f"groups must be a name, a path, a dict by node or a sequence, not {type(groups).__name__}")
    values = groups.tolist() if hasattr(groups, "tolist") else list(groups)
    if len(values) != len(labels):
        raise ValueError(f"{len(labels)} nodes need as many groups, not {len(values)}; or give a dict by node")
    numbers = [int(label) for label in labels if str(label).isdecimal()]
    if not has_own_order or (len(numbers) == len(set(numbers)) == len(labels) and numbers != sorted(numbers)):
        order = ", ".join(f"{label!r:.30}" for label in labels[:4])
        warn(f"gave the groups to the nodes in the order {order}, …; if that is not theirs, give a dict by node")
    return values
