"""The caller's own statistics, as the library calls them."""

from __future__ import annotations

import math
import traceback
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ._graph import Graph, wrap
from ._messages import warn

if TYPE_CHECKING:
    from ._core import _Arrays, _Statistic
    from ._prepared import Prepared

#: It returns a number, or a dict or an array of numbers.
Statistic: TypeAlias = Callable[[Graph], Any]
Statistics: TypeAlias = Mapping[str, Statistic] | str | Iterable[str | Statistic] | None

HINT = (
    "your function was given a minifield.Graph; if it expects one of NetworkX or igraph, "
    "write lambda g: f(g.to_networkx()) or lambda g: f(g.to_igraph())"
)


class Measured:
    """Takes the library's arrays, and gives each part's label and value, and the value of a part that is absent.

    A single number has an empty label.
    """

    def __init__(self, statistic: Statistic, graph_of: Callable[[_Arrays], Graph], *, may_have_parts: bool) -> None:
        if not callable(statistic):
            raise TypeError(f"a statistic must be a function of a graph, not {type(statistic).__name__}")
        self.statistic, self.graph_of, self.may_have_parts = statistic, graph_of, may_have_parts
        #: Those of the first graph, which is the network itself.
        self.keys: list[Any] | None = None

    def value(self, arrays: _Arrays, on_other_nodes: tuple[bool, int | None] | None) -> Any:
        """A copy `on_other_nodes` has no names. That says whether it is directed, and the size of any first mode."""
        if on_other_nodes is None:
            graph = self.graph_of(arrays)
        else:
            directed, first_mode = on_other_nodes
            graph = wrap(arrays, None, directed, None if first_mode is None else np.arange(arrays[0]) >= first_mode)
        try:
            return self.statistic(graph)
        except Exception as error:
            add_hint(error)
            raise

    def __call__(
        self, arrays: _Arrays, on_other_nodes: tuple[bool, int | None] | None
    ) -> tuple[list[tuple[str, float]], float]:
        value = self.value(arrays, on_other_nodes)
        parts = self._parts(value) if self.may_have_parts else None
        if parts is None:
            wanted = "a number, a dict or an array" if self.may_have_parts else "one number"
            return [("", _number(value, f"a statistic must return {wanted}"))], math.nan
        labelled = {_label(key): _number(part, "each part of a statistic must be a number") for key, part in parts}
        if len(labelled) < len(parts):
            raise ValueError("two parts of a statistic have keys that read alike")
        return list(labelled.items()), _absent(value)

    def _parts(self, value: Any) -> list[tuple[Any, Any]] | None:
        if isinstance(value, Mapping):
            self.keys = list(value) if self.keys is None else self.keys
            # A Counter knows that a key which it lacks counts 0.
            known = [key for key in self.keys if key in value or hasattr(value, "__missing__")]
            return [(key, value[key]) for key in dict.fromkeys([*known, *value])]
        if np.ndim(value) == 0:
            return None
        if np.ma.isMaskedArray(value):
            value = np.ma.filled(value.astype(float), np.nan)
        is_labelled = np.ndim(value) == 1 and hasattr(value, "items")
        return list(value.items() if is_labelled else np.ndenumerate(np.asarray(value)))


class ByNode:
    """The same for a statistic with one value for each node. It gives them in the library's order, without labels."""

    def __init__(self, statistic: Statistic, prepared: Prepared) -> None:
        self.plain = Measured(statistic, prepared.graph, may_have_parts=True)
        self.numbers = prepared.callers_numbers()
        self.labels = prepared.names or list(range(len(self.numbers)))

    def __call__(
        self, arrays: _Arrays, on_other_nodes: tuple[bool, int | None] | None
    ) -> tuple[list[tuple[str, float]], float]:
        values = self.plain.value(arrays, on_other_nodes)
        if hasattr(values, "items") and type(getattr(values, "index", None)).__name__ != "RangeIndex":
            by_label, absent = dict(values.items()), _absent(values)
            if by_label and by_label.keys().isdisjoint(self.labels):
                raise ValueError(f"a statistic's keys must be the nodes' labels, such as {self.labels[0]!r}")
            values = [by_label.get(label, absent) for label in self.labels]
        numbers = np.ma.filled(np.ma.asarray(values).astype(np.float64), np.nan)
        if numbers.shape != (len(self.labels),):
            raise ValueError(
                f"a statistic must give one value for each of the {len(self.labels)} nodes, not the shape {numbers.shape}"
            )
        return [("", value) for value in numbers[self.numbers].tolist()], math.nan


def split(statistics: Statistics) -> tuple[list[str] | None, list[tuple[str, Statistic]]]:
    """The names of the built-in statistics, None for the usual ones, and the caller's own."""
    if statistics is None or isinstance(statistics, Mapping):
        return None, [(str(name), statistic) for name, statistic in (statistics or {}).items()]
    chosen = statistics.split(",") if isinstance(statistics, str) else list(statistics)
    own = [(getattr(each, "__name__", repr(each)), each) for each in chosen if not isinstance(each, str)]
    return [each for each in chosen if isinstance(each, str)], own


def of_stored_graphs(statistic: Statistic, *, multi: bool) -> _Statistic:
    """Each graph has its own parts, as no network sets them."""

    def graph_of(arrays: _Arrays) -> Graph:
        return wrap(arrays, multi=multi)

    Measured(statistic, graph_of, may_have_parts=True)  # It refuses what is no function.
    return lambda arrays, _: Measured(statistic, graph_of, may_have_parts=True)(arrays, None)


def _absent(value: Any) -> float:
    if isinstance(value, defaultdict) and value.default_factory is not None:
        return _number(value.default_factory(), "the default of a statistic's parts must be a number")
    return 0.0 if isinstance(value, Counter) else math.nan


def _label(key: object) -> str:
    return ",".join(map(str, key)) if isinstance(key, tuple) else str(key)


def _number(value: Any, rule: str) -> float:
    if not hasattr(value, "__float__") or np.shape(value) != ():
        raise TypeError(f"{rule}, not {type(value).__name__}")
    return math.nan if np.ma.is_masked(value) else float(value)


def add_hint(error: Exception) -> None:
    """Where the graph was taken for one of another library."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    went_to_a_library = any(
        str(frame.f_globals.get("__name__")).partition(".")[0] in ("networkx", "igraph")
        and any(isinstance(each, Graph) for each in frame.f_locals.values())
        for frame in frames
    )
    lacks_an_attribute = isinstance(error, AttributeError) and isinstance(error.obj, Graph)
    # As in len(g), g[node] and g.nodes(), or a method of igraph's.
    signs = ("'Graph'", "minifield.Graph", "'int' object is not")
    was_misused = isinstance(error, TypeError) and any(sign in str(error) for sign in signs)
    if went_to_a_library or lacks_an_attribute or was_misused:
        # Exceptions have notes from Python 3.11 on.
        getattr(error, "add_note", warn)(HINT)
