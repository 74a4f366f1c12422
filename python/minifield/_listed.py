"""Links as a caller lists them, before the library makes a simple network of them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import MOST_NODES, is_missing
from ._messages import note, warn


@dataclass
class Listed:
    nodes: int
    links: NDArray[np.uint32]
    names: list[Any] | None = None
    #: A number for each link, NaN where it is missing.
    numbers: NDArray[np.float64] | None = None
    #: What those are: "entries", "weight column", "other column" or "attribute".
    source: str = "attribute"
    directed: bool = False
    modes: NDArray[np.bool_] | None = None
    #: Whether the links came as two columns, whose order may have a meaning.
    are_columns: bool = False
    #: Each node's attributes in another library.
    attributes: list[dict[Any, Any]] | None = None


def link_array(links: Any) -> NDArray[np.uint32]:
    return np.ascontiguousarray(links, dtype=np.uint32).reshape(-1, 2)


def as_numbers(values: Any, what: str) -> NDArray[np.float64]:
    """A missing value becomes NaN."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(np.float64, copy=False)
    numbers = np.empty(len(values))
    for at, value in enumerate(values):
        try:
            is_a_mark = isinstance(value, str) and (not value or value in _core.MISSING_MARKS)
            numbers[at] = np.nan if is_a_mark or is_missing(value) else float(value)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{what} holds {value!r:.60}, which is no number") from None
    return numbers


def of_pairs(pairs: Iterable[Any]) -> Listed:
    """The values are labels, unless they are the whole numbers from 0 to N − 1."""
    number: dict[Any, int] = {}
    links = []
    for pair in pairs:
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            raise ValueError(
                f"each link must be a pair of nodes, not {pair!r:.60}; "
                "give a matrix as a NumPy array, links with weights as a data frame, "
                "and several networks as a dict by name"
            )
        links.append([number.setdefault(None if is_missing(end) else end, len(number)) for end in pair])
    return _labelled(link_array(links), list(number))


def of_labels(ends: NDArray[np.integer[Any]]) -> Listed:
    """The same for an array of whole numbers, of shape (L, 2)."""
    labels, first_places, codes = np.unique(ends.ravel(), return_index=True, return_inverse=True)
    by_appearance = np.argsort(first_places)
    return _labelled(link_array(np.argsort(by_appearance)[codes]), labels[by_appearance].tolist())


def _labelled(links: NDArray[np.uint32], labels: list[Any]) -> Listed:
    if all(isinstance(label, int | np.integer) and 0 <= label < len(labels) for label in labels):
        return Listed(len(labels), np.array(labels, dtype=np.uint32)[links], are_columns=True)
    return Listed(len(labels), links, labels, are_columns=True)


def of_numbers(ends: NDArray[Any]) -> Listed:
    """An array of whole numbers holds the nodes' own numbers. Those that are too large for that are labels."""
    if ends.dtype.kind == "f" and not (np.abs(ends) <= 2**53).all():
        raise ValueError("a link lacks an end, or ends at a float beyond 2^53; drop such rows, or use whole numbers")
    if ends.size and (ends.min() < 0 or (ends.dtype.kind == "f" and (ends % 1 != 0).any())):
        raise ValueError(
            "the ends of links must be whole numbers from 0 on; to take them as labels, give links.tolist()"
        )
    if ends.size and ends.max() >= MOST_NODES:
        return of_labels(ends.astype(np.uint64))
    links = link_array(ends)
    degrees = np.bincount(links.ravel())
    if isolated := int((degrees == 0).sum()):
        warn(
            f"{isolated} of the numbers from 0 to {len(degrees) - 1} are in no link, and count as isolated nodes. "
            "To confirm that, give minifield.Graph(links); to take the numbers as labels, give links.tolist()"
        )
    return Listed(len(degrees), links, are_columns=True)


def without_missing_ends(listed: Listed, marks: list[str] | None) -> Listed:
    """Drops the nodes that the marks name, and their links. Without marks it only objects to such nodes."""
    names = list(range(listed.nodes)) if listed.names is None and marks else listed.names or []
    if not marks:
        # A matrix's row, or a node of another library, may be called anything.
        if listed.are_columns and any(name is None for name in names):
            link = next(link for link in listed.links.tolist() if any(names[end] is None for end in link))
            ends = tuple(names[end] for end in link)
            raise ValueError(f'the link {ends!r:.60} lacks an end; missing="NA" drops such links')
        found = {
            name if isinstance(name, str) else "nan" for name in names if isinstance(name, str) or is_missing(name)
        }
        if marks is None and (found := found.intersection(_core.MISSING_MARKS)):
            warn(_core.doubt_of_marked_ends(sorted(found)))
        return listed
    stays = np.array([not (is_missing(name) or str(name) in (*marks, "")) for name in names], dtype=bool)
    has_both_ends = stays[listed.links].all(axis=1)
    note(f"dropped {np.count_nonzero(~has_both_ends)} of the links, for a missing end")
    if stays.all():
        return listed
    kept = np.flatnonzero(stays).tolist()
    return replace(
        listed,
        nodes=len(kept),
        links=link_array((np.cumsum(stays) - 1)[listed.links[has_both_ends]]),
        names=[names[node] for node in kept],
        numbers=None if listed.numbers is None else listed.numbers[has_both_ends],
        modes=None if listed.modes is None else listed.modes[stays],
        attributes=listed.attributes and [listed.attributes[node] for node in kept],
    )


def doubt_twins(names: list[Any] | None) -> None:
    """In a file, 1 and "1" would be one node."""
    texts = {name for name in names or () if isinstance(name, str)}
    for name in names or () if texts else ():
        if not isinstance(name, str) and str(name) in texts:
            return warn(f"{name!r} and {str(name)!r} are two nodes; if they are one, give all names one type")
