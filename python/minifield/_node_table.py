"""A frame with a row for each node, as the file that the library reads."""

from __future__ import annotations

import csv
import os
import tempfile
from typing import Any

from ._graph import is_missing


class FrameAsFile:
    """The file lasts as long as this does."""

    def __init__(self, frame: Any) -> None:
        if not hasattr(frame, "columns"):
            raise TypeError(f"node_table must be a path or a data frame, not {type(frame).__name__}")
        headings = [str(label) for label in frame.columns]
        columns = [frame[label].to_list() for label in frame.columns]
        # An index of pandas holds the names, or else only numbers the rows. The library tells which, as in a file.
        if hasattr(frame, "index"):
            headings.insert(0, "" if frame.index.name is None else str(frame.index.name))
            columns.insert(0, frame.index.tolist())
        self.folder = tempfile.TemporaryDirectory()
        with open(self, "w", encoding="utf-8", newline="") as file:
            rows = ([_text(value) for value in row] for row in zip(*columns, strict=True))
            csv.writer(file, delimiter="\t", quoting=csv.QUOTE_ALL).writerows([headings, *rows])

    def __fspath__(self) -> str:
        return os.path.join(self.folder.name, "node_table")

    def __del__(self) -> None:
        if hasattr(self, "folder"):
            self.folder.cleanup()


def _text(value: Any) -> str:
    return "" if is_missing(value) else str(int(value) if isinstance(value, float) and value.is_integer() else value)
