"""The library's tables as data frames."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

    from ._core import _Columns

#: These hold text, also in a table where they have no value.
TEXT_COLUMNS = frozenset({"ensemble", "fault", "format", "method", "node", "note", "observable", "status", "weights"})


def frame(columns: _Columns) -> pl.DataFrame:
    import polars as pl

    series: dict[str, pl.Series] = {}
    for place, (name, values) in enumerate(columns, 1):
        kinds = set(map(type, values)) - {type(None)}
        if str in kinds or (not kinds and name in TEXT_COLUMNS):
            column = pl.Series([None if value is None else str(value) for value in values], dtype=pl.String)
        else:
            column = pl.Series(values, dtype=pl.Int64 if kinds == {int} else pl.Float64, strict=False)
        # As in the command's JSON, a repeated name would hide a column.
        series[f"{name}:{place}" if name in series else name] = column
    return pl.DataFrame(series)


def joined(frames: list[pl.DataFrame]) -> pl.DataFrame:
    import polars as pl

    return pl.concat(frames, how="vertical_relaxed")


def answered(answer: tuple[pl.DataFrame, BaseException | None]) -> pl.DataFrame:
    """A comparison whose report could not be written raises the error, with its table as the attribute `table`."""
    table, failure = answer
    if failure is not None:
        vars(failure)["table"] = table
        raise failure
    return table
