"""Adjacency and incidence matrices. The library reads them as it reads those in files."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import MOST_NODES
from ._listed import Listed, link_array
from ._messages import note, warn
from ._reading import Reading


@dataclass
class Entries:
    """The entries other than 0."""

    shape: tuple[int, int]
    places: NDArray[np.uint32]
    values: NDArray[np.float64]
    #: Of the rows and of the columns, each empty if they have none.
    labels: tuple[list[Any], list[Any]]

    @property
    def names(self) -> list[list[str]]:
        return [[str(label) for label in labels] for labels in self.labels]


def dense_entries(array: NDArray[np.float64], row_labels: list[Any], column_labels: list[Any]) -> Entries:
    places = np.nonzero(array)
    return Entries(array.shape, link_array(np.column_stack(places)), array[places], (row_labels, column_labels))


def of_sparse(matrix: Any, reading: Reading) -> Listed:
    if matrix.ndim != 2:
        raise ValueError("a matrix must have two dimensions")
    if max(matrix.shape) > MOST_NODES:
        raise ValueError(f"the matrix is past the limit of {MOST_NODES} nodes")
    if reading.input_format not in (None, "matrix", "incidence") or reading.columns is not None:
        raise ValueError('a sparse matrix has no columns of links, and its input_format is "matrix" or "incidence"')
    compressed = matrix.tocsr(copy=True)
    compressed.sum_duplicates()
    compressed.eliminate_zeros()
    listed = compressed.tocoo()
    values = listed.data
    if values.dtype.kind == "c":
        if reading.needs_link_weights:
            raise ValueError("complex entries are no link weights; give abs(matrix)")
        values = np.abs(values)
    places = link_array(np.column_stack([listed.row, listed.col]))
    by_shape = "matrix" if matrix.shape[0] == matrix.shape[1] else "incidence"
    return of_entries(
        Entries(matrix.shape, places, values.astype(np.float64), ([], [])), reading.input_format or by_shape, reading
    )


def of_entries(entries: Entries, input_format: str, reading: Reading) -> Listed:
    if reading.link_weights not in (None, "weight"):
        raise ValueError("a matrix has no column or attribute of link weights; weighted=True takes its entries")
    found = _core.links_of_matrix(entries, input_format, reading.keywords())
    origins, first_mode = found["origins"], found["first_mode"]
    listed = Listed(len(origins), link_array(found["links"]), numbers=found["weights"], source="entries")
    listed.directed = found["is_directed"]
    listed.modes = None if first_mode is None else np.arange(len(origins)) >= first_mode
    rows, columns = (labels or range(count) for labels, count in zip(entries.labels, entries.shape, strict=True))
    if any(labels and labels != list(range(len(labels))) for labels in entries.labels):
        labels = [*rows, *columns]
        listed.names = [labels[origin] for origin in origins.tolist()]
    if listed.directed and reading.directed is None and not reading.bipartite:
        _say_directed(listed.links)
    return listed


def _say_directed(links: NDArray[np.uint32]) -> None:
    if (links[:, 0] <= links[:, 1]).all() or (links[:, 0] >= links[:, 1]).all():
        warn(
            "the matrix is triangular, and its links were taken as directed, so it has no cycle. "
            "If it is one half of a symmetric matrix, give directed=False; directed=True confirms this reading"
        )
    else:
        note("the matrix is not symmetric, so its links have directions; directed=False drops them")
