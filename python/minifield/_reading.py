"""What a caller says about a network, and the library's words about it in the caller's terms."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from types import TracebackType
from typing import Any

import numpy as np

from . import _core
from ._messages import editor, warn
from ._types import Column, Groups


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

    @staticmethod
    def of(keywords: dict[str, Any]) -> Reading:
        reading = Reading(**{field.name: keywords[field.name] for field in fields(Reading)})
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
    def needs_link_weights(self) -> bool:
        return bool(self.weighted) or self.link_weights is not None or self.threshold is not None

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


class Told:
    """Inside it, link weights that are dropped unasked cause a warning. Unless the network is a file, for which the
    messages are the command's, flags become keywords."""

    FLAG = re.compile(r"--(?:(input-format) ([a-z]+)|(columns) (\d+),(\d+)|(threshold) (0)|([a-z-]+))")
    SWITCHES = ("weighted", "directed", "bipartite")

    def __init__(self, weighted: object, *, is_file: bool) -> None:
        self.weighted, self.is_file = weighted, is_file
        #: The labels of a frame's columns, which stand in place of their numbers.
        self.columns: list[Any] = []

    def __enter__(self) -> Told:
        self.token = editor.set(self.edited)
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        editor.reset(self.token)
        if type(error) is ValueError:
            error.args = (self.reworded(str(error)),)

    def edited(self, text: str) -> str | None:
        if text != _core.DROPPED_LINK_WEIGHTS:
            return self.reworded(text)
        if self.weighted is None:
            warn("dropped the link weights; weighted=True keeps them, and weighted=False confirms this")
        return None

    def reworded(self, text: str) -> str:
        return text if self.is_file else self.FLAG.sub(self.keyword, text)

    def keyword(self, flag: re.Match[str]) -> str:
        name, *values = (part for part in flag.groups() if part is not None)
        name = name.replace("-", "_")
        if name == "columns" and values:
            ends = [self.columns[int(value) - 1] if int(value) <= len(self.columns) else int(value) for value in values]
            return f"columns={ends!r}"
        if name == "input_format" and values:
            return f'input_format="{values[0]}"'
        return f"{name}={'True' if name in self.SWITCHES else ''.join(values)}"
