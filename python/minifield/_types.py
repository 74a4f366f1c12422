"""The kinds of argument that several calls take."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

StrPath: TypeAlias = str | os.PathLike[str]
#: A whole number, as in 8192, 1e4 or "2^13".
Size: TypeAlias = int | float | str
#: One or several, as in [1024, 2048] or "2^10..2^14".
Sizes: TypeAlias = Size | Iterable[Size]
#: One or several, as in 2.5, [2, 3] or "0.5..3:0.25".
Numbers: TypeAlias = float | str | Iterable[float | str]
#: A string such as "scale-free:2.5", or the weight of each degree.
Weights: TypeAlias = str | Mapping[int, float]
#: The ids of runs, or of comparisons, as in 3, [1, 4] or "1..32"; None stands for all.
Runs: TypeAlias = int | str | Iterable[int] | None
#: A column by its name, or by its number from 1.
Column: TypeAlias = str | int
#: A node attribute's name, a file, a dict by node, a sequence in the nodes' order, or sets of nodes.
Groups: TypeAlias = StrPath | Mapping[Any, Any] | Iterable[Any]
