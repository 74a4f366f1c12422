"""Graphs that come one at a time."""

from __future__ import annotations

from collections.abc import Iterator

from ._graph import Graph


class Graphs(Iterator[Graph]):
    """An iterator that says what it is."""

    __module__ = "minifield"

    def __init__(self, graphs: Iterator[Graph], what: str) -> None:
        self._graphs, self._what = graphs, what

    def __next__(self) -> Graph:
        return next(self._graphs)

    def __repr__(self) -> str:
        return f"<an iterator of {self._what}; next() gives one>"
