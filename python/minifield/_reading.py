"""What a caller says about a network."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from . import _core
from ._messages import editor, warn
from ._node_table import FrameAsFile
from ._types import Column, Groups, StrPath


@dataclass(frozen=True)
class Reading:
    """The keywords that `read`, `inspect`, `randomise` and `compare` share. None leaves it to the network."""

    directed: bool | None = None
    bipartite: bool | None = None
    weighted: bool | None = None
    link_weights: Column | None = None
    threshold: float | None = None
    groups: Groups | None = None
    input_format: str | None = None
    columns: str | Sequence[Column] | None = None
    sheet: str | int | None = None
    density: float | None = None
    combine: str | None = None
    missing: list[str] | None = None
    node_table: StrPath | None = None
    memory: int | str | None = None

    @staticmethod
    def of(keywords: dict[str, Any]) -> Reading:
        given = {field.name: keywords.get(field.name) for field in fields(Reading)}
        if (marks := given["missing"]) is not None:
            if not isinstance(marks, Iterable):
                raise TypeError(f"missing must be a list of marks, not {type(marks).__name__}")
            marks = marks.split(",") if isinstance(marks, str) else marks
            given["missing"] = [str(mark).strip() for mark in marks if str(mark).strip()]
        if not isinstance(given["node_table"], str | os.PathLike | None):
            given["node_table"] = FrameAsFile(given["node_table"])
        reading = Reading(**given)
        flags = (reading.directed, reading.bipartite, reading.weighted)
        if any(flag is not None and not isinstance(flag, bool | np.bool_) for flag in flags):
            raise TypeError("directed, bipartite and weighted must be True, False or None")
        if not isinstance(reading.link_weights, str | int | np.integer | None):
            raise TypeError(
                "link_weights names a column or an attribute; give values to minifield.Graph(link_weights=)"
            )
        if reading.link_weights is not None and reading.weighted is not None and not reading.weighted:
            raise ValueError("link_weights keeps the link weights; leave out weighted=False")
        return reading

    @property
    def selects_links(self) -> bool:
        return self.threshold is not None or self.density is not None

    @property
    def needs_link_weights(self) -> bool:
        return bool(self.weighted) or self.link_weights is not None or self.selects_links

    def end_columns(self) -> list[Column] | None:
        if isinstance(self.columns, str):
            return [column.strip() for column in self.columns.split(",")]
        return None if self.columns is None else list(self.columns)

    def keywords(self) -> dict[str, object]:
        """Those that were given, as the library takes them. Groups that are no name are left to Python."""
        ends = self.end_columns()
        given: dict[str, object] = {
            **vars(self),
            "link_weights": None if self.link_weights is None else str(self.link_weights),
            "groups": os.fspath(self.groups) if isinstance(self.groups, str | os.PathLike) else None,
            "columns": None if ends is None else [str(column).strip() for column in ends],
            "sheet": None if self.sheet is None else str(self.sheet),
        }
        return {name: value for name, value in given.items() if value is not None}


@contextmanager
def heeding_link_weights(weighted: object) -> Iterator[None]:
    """Inside it, link weights that are dropped unasked cause a warning, and those dropped on request no word."""

    def edited(text: str) -> str | None:
        if text != _core.DROPPED_LINK_WEIGHTS:
            return outer(text)
        if weighted is None:
            warn("dropped the link weights; weighted=True keeps them, and weighted=False confirms this")
        return None

    outer = editor.get(str)
    token = editor.set(edited)
    try:
        yield
    finally:
        editor.reset(token)
