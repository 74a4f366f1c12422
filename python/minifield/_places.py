"""The nodes' positions or distances, as the library takes them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._messages import warn
from ._prepared import Prepared


class Places:
    """The keywords `positions` and `distances`. A file of them is read once, for any number of networks."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        positions, distances = keywords["positions"], keywords["distances"]
        if positions is not None and distances is not None:
            raise ValueError("give positions or distances, not both")
        if isinstance(positions, os.PathLike) or (
            isinstance(positions, str) and os.path.isfile(_core.file_of(positions))
        ):
            positions = np.array(_core.positions_in_file(positions))
        self.positions = positions.split(",") if isinstance(positions, str) else positions
        self.distances = None if distances is None else _labelled_matrix(distances)

    def given_to(self, prepared: Prepared) -> Prepared:
        positions = self.positions
        if self.distances is not None:
            labels, matrix = self.distances
            rows = _rows(prepared, labels, len(matrix), "distances")
            return replace(prepared, network=prepared.network.with_distances(matrix[np.ix_(rows, rows)]))
        if positions is None:
            return prepared
        if isinstance(positions, list | tuple) and all(isinstance(name, str) for name in positions):
            return replace(prepared, network=_by_attributes(prepared, list(positions)))
        points = _numbers(list(positions.values()) if isinstance(positions, Mapping) else positions, "positions")
        rows = _rows(prepared, _index_of(positions), len(points), "positions")
        return replace(prepared, network=prepared.network.with_positions(points[rows].tolist()))


def _by_attributes(prepared: Prepared, names: list[str]) -> _core.Network:
    """One attribute may hold all of a node's coordinates, as NetworkX's `pos` does."""
    attributes = prepared.attributes or []
    if not attributes or any(name not in node for node in attributes for name in names):
        return prepared.network.with_positions_in(names)
    points = _numbers([np.hstack([node[name] for name in names]) for node in attributes], "positions")
    return prepared.network.with_positions(points[prepared.callers_numbers()].tolist())


def _numbers(table: Any, what: str) -> NDArray[np.float64]:
    try:
        numbers = np.ma.filled(np.ma.asarray(table).astype(np.float64), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be a table of numbers, with a row for each node") from error
    if numbers.ndim != 2:
        raise ValueError(f"{what} must have a row for each node, and not the shape {numbers.shape}")
    return np.asarray(numbers)


def _index_of(table: Any) -> list[Any] | None:
    """The labels of its rows, unless they are only their places."""
    if isinstance(table, Mapping):
        return list(table)
    index = getattr(table, "index", None)
    return None if index is None or callable(index) or type(index).__name__ == "RangeIndex" else list(index)


def _labelled_matrix(distances: Any) -> tuple[list[Any] | None, NDArray[np.float64]]:
    if isinstance(distances, str | os.PathLike):
        names, size, entries = _core.distances_in_file(distances)
        return names, entries.reshape(size, size)
    labels: list[Any] | None = _index_of(distances)
    if labels is not None and list(map(str, labels)) != list(map(str, getattr(distances, "columns", labels))):
        raise ValueError("distances must have the same labels on its rows and its columns, in the same order")
    matrix = _numbers(distances, "distances")
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"distances must be a square matrix, and not of the shape {matrix.shape}")
    return labels, matrix


def _rows(prepared: Prepared, labels: list[Any] | None, count: int, what: str) -> list[int]:
    """By node of the library, its row in a table of `count` rows. A file's nodes are matched as the command does it."""
    numbers, filed = prepared.callers_numbers(), prepared.filed
    names = prepared.node_names() or [str(number) for number in numbers]
    if labels is not None:
        rows = {str(label): row for row, label in enumerate(labels)}
        if (lacking := next((name for name in names if name not in rows), None)) is None:
            return [rows[name] for name in names]
        # The nodes of a bare matrix have no names to be matched by.
        if prepared.names is not None and not (filed and filed.has_only_numbers()):
            raise ValueError(f"{what} has no row for the node {lacking!r}")
    if count != len(names):
        raise ValueError(f"{what} has {count} rows, but the network has {len(names)} nodes")
    by_number = _rows_by_number(names)
    if filed is not None:
        in_the_file = filed.rows_in_order()
        if in_the_file is not None:
            return [in_the_file[number] for number in numbers]
    elif prepared.has_own_order:
        if by_number not in (None, numbers):
            warn(
                f"took the rows of {what} in the order of the graph's nodes, and not by their numbers; labels settle it"
            )
        return numbers
    elif by_number is not None:
        return by_number
    raise ValueError(
        f"a list of links gives its nodes no order, unless they are numbered from 0 or 1; give {what} by node"
    )


def _rows_by_number(names: list[str]) -> list[int] | None:
    for first in (0, 1):
        if set(names) == {str(number + first) for number in range(len(names))}:
            return [int(name) - first for name in names]
    return None
