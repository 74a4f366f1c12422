"""Maximally random graphs of any degree distribution, and null models for real networks.

>>> import minifield as mf
>>> graph = next(mf.sample("scale-free:2.5", nodes=1000, seed=1))
>>> graph.links.shape
(1000, 2)

Most keywords have the names of the command's flags, and the same seed gives the same graphs and tables as the command.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._core import VERSION
from ._messages import MinifieldWarning

__version__: str = VERSION
__all__ = [
    "Database",
    "Graph",
    "MinifieldWarning",
    "Plot",
    "compare",
    "inspect",
    "predict",
    "randomise",
    "randomize",
    "read",
    "sample",
]

if TYPE_CHECKING:
    from ._database import Database
    from ._graph import Graph
    from ._models import predict, sample
    from ._networks import compare, inspect, randomise, randomize, read
    from ._plot import Plot
else:
    # These load on first use, so that the command starts without NumPy and its threads.
    _HOMES = {"Database": "_database", "Graph": "_graph", "Plot": "_plot", "predict": "_models", "sample": "_models"}

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'minifield' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"minifield.{_HOMES.get(name, '_networks')}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
