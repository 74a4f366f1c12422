"""The frames of pandas and polars, and NumPy's arrays. The library looks at their first rows as at those of a file."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import is_missing
from ._listed import Listed, as_numbers, of_labels, of_numbers, of_pairs
from ._matrices import Entries, dense_entries, of_entries
from ._messages import warn
from ._reading import Reading
from ._types import Column

#: The library looks at no more rows, or cells, than this.
SAMPLE_ROWS, SAMPLE_CELLS = 1999, 2**18


@dataclass
class Table:
    labels: list[Any]
    columns: list[NDArray[Any]]
    #: How many of the first columns come from an index, and so have no number.
    indexes: int = 0

    def place_of(self, column: Column) -> str:
        """A column by its label, or else by its number from 1, as the library takes it."""
        if column in self.labels:
            return str(self.labels.index(column) + 1)
        return str(int(column) + self.indexes) if str(column).isdecimal() and int(column) > 0 else str(column)

    def layout(self, reading: Reading) -> dict[str, Any]:
        keywords = replace(reading, node_table=None).keywords()
        if (ends := reading.end_columns()) is not None:
            keywords["columns"] = [self.place_of(end) for end in ends]
        if reading.link_weights is not None:
            keywords["link_weights"] = self.place_of(reading.link_weights)
        rows = min(SAMPLE_ROWS, SAMPLE_CELLS // len(self.columns) + 2)
        cells = [[label, *column[:rows].tolist()] for label, column in zip(self.labels, self.columns, strict=True)]
        csv = "".join(",".join(map(_cell, row)) + "\n" for row in zip(*cells, strict=True))
        return _core.layout_of_frame(
            csv, len(self.columns[0]) <= rows, [repr(label) for label in self.labels], keywords
        )

    def entries(self, layout: dict[str, Any]) -> Entries:
        columns = [np.delete(column, layout["remarks"]) for column in self.columns]
        names, places = layout["names"], layout["entries"]
        if not names and self.indexes:
            names, places = [0], [place for place in places if place > 0]
        parts = [columns[place].tolist() for place in names]
        rows = parts[0] if len(parts) == 1 else [" ".join(map(str, row)) for row in zip(*parts, strict=True)]
        numbers = [as_numbers(columns[place], f"the column {self.labels[place]!r}") for place in places]
        return dense_entries(np.column_stack(numbers), rows, [self.labels[place] for place in places])

    def link_weights(self, layout: dict[str, Any], reading: Reading) -> NDArray[np.float64] | None:
        if (column := layout["weights"]) is None:
            return None
        try:
            return as_numbers(self.columns[column], f"the column {self.labels[column]!r}")
        except ValueError:
            if reading.needs_link_weights:
                raise
            return None


def _cell(value: Any) -> str:
    if is_missing(value):
        return "nan"
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    return '"' + re.sub("[\r\n]", " ", text).replace('"', '""').encode(errors="replace").decode() + '"'


def table_of_pandas(frame: Any) -> Table:
    """The index becomes the first columns, unless it only numbers the rows of a list of links."""
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    labels = frame.columns.tolist()
    columns = [_values(frame.iloc[:, at]) for at in range(len(labels))]
    index = frame.index
    are_numbers = all(column.dtype.kind in "biuf" or _is_numbers(column) for column in columns)
    has_words = index.dtype.kind not in "iu"
    if index.nlevels > 1 and len(columns) == 2 and not are_numbers:
        is_data = False
    elif index.nlevels > 1 or (index.name is not None and (not index.is_unique or index.name in ("source", "from"))):
        is_data = True
    elif len(columns) == 2:
        is_data = are_numbers and has_words
    else:
        is_default = not has_words and index.tolist() == list(range(len(index))) and labels != list(range(len(labels)))
        is_data = (are_numbers and not is_default) or (has_words and (index.name is not None or len(columns) == 1))
    if not is_data:
        return Table(labels, columns)
    levels = [_values(index.get_level_values(level)) for level in range(index.nlevels)]
    if index.nlevels > 1:
        names = [f"level_{level}" if name is None else name for level, name in enumerate(index.names)]
    else:
        # Above the names of a matrix's rows, a file has an empty corner.
        names = [index.name if index.name is not None and (has_words or not are_numbers or len(columns) < 3) else ""]
    return Table(names + labels, levels + columns, len(levels))


def _is_numbers(column: NDArray[Any]) -> bool:
    return all(
        is_missing(value) or isinstance(value, int | float | np.number) for value in column[:SAMPLE_ROWS].tolist()
    )


def _values(column: Any) -> NDArray[Any]:
    """Dates and pandas' own types stay the objects that the caller sees."""
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufO"
    return np.asarray(column if is_plain else column.astype(object))


def table_of_polars(frame: Any) -> Table:
    def values(column: Any) -> NDArray[Any]:
        if column.dtype.is_float() or (column.dtype.is_integer() and not column.null_count()):
            return np.asarray(column.to_numpy())
        return np.fromiter(column.to_list(), dtype=object, count=len(column))

    return Table(frame.columns, [values(column) for column in frame.get_columns()])


def of_table(table: Table, reading: Reading) -> Listed:
    if len(table.columns) < 2:
        raise ValueError("a frame of links needs a column for each of their two ends")
    if reading.input_format is None and reading.columns is None and _lost_its_first_row(table):
        raise ValueError(
            "the headings are numbers, and the frame is one row short of a square matrix; load it again with "
            'header=None, or if it is a table of two kinds of node give input_format="incidence"'
        )
    layout = table.layout(reading)
    if layout["format"] != "edgelist":
        return of_entries(table.entries(layout), layout["format"], reading)
    if max(layout["ends"]) >= len(table.columns):
        raise ValueError("the frame has no such column; name the links' ends with columns=")
    firsts, seconds = (table.columns[end] for end in layout["ends"])
    listed = _of_columns(firsts, seconds, reading)
    listed.numbers, listed.source = table.link_weights(layout, reading), layout["source"]
    return listed


def _of_columns(firsts: NDArray[Any], seconds: NDArray[Any], reading: Reading) -> Listed:
    firsts, seconds = _whole_if_possible(firsts), _whole_if_possible(seconds)
    if np.result_type(firsts, seconds).kind in "iu":
        return of_labels(np.column_stack([firsts, seconds]))
    ends = [firsts.tolist(), seconds.tolist()]
    # pandas makes floats of a column of whole numbers in which one is missing.
    ends = [[int(end) if isinstance(end, float) and end.is_integer() else end for end in column] for column in ends]
    ends = _without_padding(ends)
    # In a file, 7 and "7" are one name. Two modes may be numbered apart.
    numbers = {str(end): end for column in ends for end in column if isinstance(end, int | np.integer)}
    twins = {end for column in ends for end in column if isinstance(end, str) and end in numbers} if numbers else set()
    if twins and not reading.bipartite:
        twin = min(twins)
        warn(f"took the number {twin} and the string {twin!r} for one node, and so for all such; give them one type")
        ends = [[numbers.get(end, end) if isinstance(end, str) else end for end in column] for column in ends]
    return of_pairs(zip(*ends, strict=True))


def _without_padding(ends: list[list[Any]]) -> list[list[Any]]:
    """A file's names lose the spaces around them. A frame's keep theirs, unless those would make two nodes of one."""
    names = {end for column in ends for end in column if isinstance(end, str)}
    if len({name.strip() for name in names}) == len(names):
        return ends
    warn("took names that differ only in the spaces around them for one node, as in a file")
    return [[end.strip() if isinstance(end, str) else end for end in column] for column in ends]


def _lost_its_first_row(table: Table) -> bool:
    """Whether it is a square matrix whose first row became the headings, in which pandas numbers any repeats."""
    are_numbers = all(isinstance(label, str) and re.fullmatch(r"-?\d[\d.e+-]*", label) for label in table.labels)
    is_one_short = len(table.columns[0]) + 1 == len(table.columns) > 4
    return are_numbers and is_one_short and any("." in label for label in table.labels)


def _whole_if_possible(column: NDArray[Any]) -> NDArray[Any]:
    if column.dtype.kind != "f" or not np.isfinite(column).all() or (column % 1 != 0).any():
        return column
    if np.abs(column).max(initial=0) > 2 ** (np.finfo(column.dtype).nmant + 1):
        raise ValueError("the links' ends are floats that are too large to tell ids apart; load them as whole numbers")
    return column.astype(np.int64)


def of_array(array: NDArray[Any], reading: Reading) -> Listed:
    if array.dtype.names is not None and array.ndim == 1:
        return of_table(Table(list(array.dtype.names), [array[name] for name in array.dtype.names]), reading)
    if array.size == 0:
        return of_pairs([])
    if array.dtype.kind == "c":
        raise ValueError("complex entries are no links; give abs(matrix)")
    if array.dtype.kind not in "biuf":
        if array.ndim == 2 and array.shape[1] != 2:
            raise ValueError(f"an array of {array.dtype} is no matrix; use astype(float), or a data frame for links")
        return of_pairs(array.tolist())
    if array.ndim != 2:
        stack = "; give one layer of a stack, since only compare takes all" if array.ndim == 3 else ""
        raise ValueError(f"a network needs an array of two dimensions, not of the shape {array.shape}{stack}")
    is_plain = reading.input_format is None and reading.columns is None and reading.link_weights is None
    if is_plain and array.shape[1] == 2 and array.dtype.kind != "b":
        # A missing end is a fault in a list of links, and makes no matrix of it.
        if array.dtype.kind != "f" or not (np.nan_to_num(array) % 1).any():
            return of_pairs(array.tolist()) if reading.missing and np.isnan(array).any() else of_numbers(array)
    values = np.ascontiguousarray(array, dtype=np.float64)
    is_truth = array.dtype.kind == "b" and is_plain
    by_shape = "matrix" if array.shape[0] == array.shape[1] else "incidence"
    input_format = by_shape if is_truth else _core.format_of_array(values, reading.keywords())
    if input_format != "edgelist":
        return of_entries(dense_entries(values, [], []), input_format, reading)
    table = Table([f"column {at + 1}" for at in range(array.shape[1])], list(array.T))
    layout = table.layout(replace(reading, columns=reading.columns or (1, 2)))
    if max(layout["ends"]) >= array.shape[1]:
        raise ValueError(f"the array has only {array.shape[1]} columns")
    listed = of_numbers(array[:, layout["ends"]])
    listed.numbers, listed.source = table.link_weights(layout, reading), layout["source"]
    return listed
