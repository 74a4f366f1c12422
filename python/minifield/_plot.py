"""A figure of a query."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True, eq=False, repr=False)
class Plot:
    """What `Database.plot` has drawn. A notebook shows it."""

    __module__ = "minifield"

    png: bytes
    svg: str
    #: Every number that is drawn.
    table: pl.DataFrame

    def __repr__(self) -> str:
        return f"<minifield.Plot of {self.table.columns[2]} against {self.table.columns[1]}>"

    def _repr_png_(self) -> bytes:
        return self.png

    def _repr_svg_(self) -> str:
        return self.svg
