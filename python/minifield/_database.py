"""Runs and comparisons in SQLite."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, SupportsFloat

from . import _core
from ._comparing import Request
from ._copies import Copies
from ._graph import Graph, wrap
from ._graphs import Graphs
from ._plot import Plot
from ._polars import usable_thread_counts
from ._report import Report
from ._statistics import Measured, Statistics, of_stored_graphs, split
from ._tables import answered, frame
from ._types import Column, Groups, Numbers, Runs, Size, Sizes, StrPath, Weights

if TYPE_CHECKING:
    import polars as pl


class Database:
    """An SQLite file of runs and comparisons. Each method is the command of its name, and nothing stays open between two.

    `wait` is how many seconds a call waits for another program, and `no_locks` is for a file system without locks.

    >>> db = Database("runs.db")
    >>> summary = db.run("scale-free:3", nodes=[256, 512, 1024], snapshot_every=20, seed=1)
    >>> 0.3 < db.fit_cutoff()["gamma"].item() < 0.5
    True
    >>> db.measure(1, lambda graph: graph.degrees.mean())["mean"].item()
    2.0
    """

    __module__ = "minifield"

    path: Path

    def __init__(self, path: StrPath = "minifield.db", *, wait: float = 900, no_locks: bool = False) -> None:
        self.path = Path(path).absolute()
        self._sharing: dict[str, object] = {"wait": wait, "no_locks": no_locks}

    @property
    def _file(self) -> _core.Database:
        return _core.Database(self.path, self._sharing)

    def __repr__(self) -> str:
        return f"minifield.Database({str(self.path)!r})"

    def run(
        self,
        weights: Weights | Iterable[Weights],
        nodes: Sizes,
        *,
        ensemble: str | Iterable[str] = "simple",
        links: Numbers | None = None,
        mean_degree: Numbers | None = None,
        statistics: str | Iterable[str] | None = None,
        method: str = "auto",
        sweeps: Size | None = None,
        precision: float | None = None,
        burn_in: Size | None = None,
        chains: int = 4,
        snapshots: int | None = None,
        snapshot_every: Size | None = None,
        measure_every: Size | None = None,
        shard: str | None = None,
        dry_run: bool = False,
        seed: int | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> pl.DataFrame:
        """Samples one run for each combination of weights, size, ensemble and links, and returns their summary.

        Ctrl-C saves every chain. The same call, or `resume`, then goes on.
        """
        return frame(self._file.run(dict(locals())))

    def resume(
        self,
        run: Runs = None,
        *,
        comparison: Runs = None,
        missing: bool = False,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> pl.DataFrame:
        """Finishes interrupted runs and comparisons. `missing` also does the work of other shards.

        It returns the runs' summary or, if only comparisons were finished, their findings.
        """
        return frame(self._file.resume(dict(locals())))

    def extend(
        self,
        run: Runs = None,
        *,
        comparison: Runs = None,
        samples: int | None = None,
        sweeps: Size | None = None,
        precision: float | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> pl.DataFrame:
        """Lengthens runs to a new total of sweeps or a new precision, and returns their summary.

        Or it gives comparisons a new total of `samples`, and returns their findings.
        """
        keywords = dict(locals())
        if comparison is None and samples is None:
            return frame(self._file.extend(keywords))
        if comparison is not None and samples is not None and all(each is None for each in (run, sweeps, precision)):
            return self._file.extend_comparisons(keywords)
        raise TypeError("give run with sweeps or precision, or comparison with samples")

    def compare(
        self,
        network: object,
        *,
        null: str | Iterable[str] | None = None,
        copies: Copies | None = None,
        samples: int | None = None,
        statistics: Statistics = None,
        per: str = "network",
        only: StrPath | Iterable[object] | None = None,
        club_degrees: Sizes | None = None,
        weights: Weights | None = None,
        directed: bool | None = None,
        bipartite: bool | None = None,
        weighted: bool | None = None,
        link_weights: Column | None = None,
        threshold: float | None = None,
        density: float | None = None,
        combine: str | None = None,
        missing: str | Iterable[str] | None = None,
        node_table: object = None,
        groups: Groups | None = None,
        input_format: str | None = None,
        columns: str | Sequence[Column] | None = None,
        sheet: str | int | None = None,
        positions: object = None,
        distances: object = None,
        length_bins: int | None = None,
        connected: bool = False,
        out: StrPath | None = None,
        backbone: StrPath | None = None,
        force: bool = False,
        shard: str | None = None,
        seed: int | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> pl.DataFrame:
        """As `minifield.compare`, but it stores the networks and every sample's values.

        Ctrl-C saves the finished samples. The same call with its seed goes on, or adds samples if it asks for more.
        Of your own statistics and copies only the names and values are stored, so `resume` and `extend` cannot add to those.
        """
        return answered(self._file.compare(Request(network, dict(locals()), names_nodes=True)))

    def comparisons(self) -> pl.DataFrame:
        """One row for each network and null."""
        return frame(self._file.comparisons())

    def reproduce(
        self,
        out: StrPath = "minifield-report",
        *,
        preset: str = "quick",
        shard: str | None = None,
        dry_run: bool = False,
        force: bool = False,
        seed: int | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Path | None:
        """Samples what the database lacks of the paper, and returns the report's page. A shard has none."""
        with usable_thread_counts():
            page = self._file.reproduce(out, dict(locals()))
        return None if page is None else Report(page)

    def runs(self) -> pl.DataFrame:
        """One row for each run."""
        return frame(self._file.runs())

    def summary(self, run: Runs = None) -> pl.DataFrame:
        """Each observable's mean and error, with τ in sweeps, the effective sample size and R-hat."""
        return frame(self._file.summary(dict(locals())))

    def fit_cutoff(
        self,
        run: Runs = None,
        *,
        weights: str | None = None,
        ensemble: str | None = None,
        min_nodes: Size | None = None,
        max_nodes: Size | None = None,
        observable: str = "max_degree",
        slopes: bool = False,
    ) -> pl.DataFrame:
        """γ of ⟨n_max⟩ ∝ N^γ for each series of three or more sizes. Quote it with its `total_error`."""
        with usable_thread_counts():
            return frame(self._file.fit_cutoff(dict(locals())))

    def fit_scaling(
        self,
        observable: str,
        *,
        form: str = "power",
        run: Runs = None,
        weights: str | None = None,
        ensemble: str | None = None,
        min_nodes: Size | None = None,
        max_nodes: Size | None = None,
        slopes: bool = False,
    ) -> pl.DataFrame:
        """The same for any measured or derived observable: its `exponent`, or with form="log" its `slope`."""
        with usable_thread_counts():
            return frame(self._file.fit_scaling(observable, dict(locals())))

    def fit_curve(
        self,
        sql: str,
        x: str,
        y: str,
        *,
        error: str | None = None,
        by: str | None = None,
        form: str = "power",
        slopes: bool = False,
        timeout: float = 60,
        memory: int | str | None = None,
    ) -> pl.DataFrame:
        """The same on the rows of any query, which it takes as independent. The other strings name its columns."""
        with usable_thread_counts():
            return frame(self._file.fit_curve(sql, x, y, dict(locals())))

    def plot(
        self,
        sql: str,
        x: str,
        y: str,
        *,
        error: str | None = None,
        by: str | None = None,
        log: str | None = None,
        fit: str | None = None,
        out: StrPath | None = None,
        force: bool = False,
        timeout: float = 60,
        memory: int | str | None = None,
    ) -> Plot:
        """Draws a query. `log` is "x", "y" or "xy", and `fit` is "power" or "log".

        With `out` it also writes the picture as PNG or SVG, and its points beside that as CSV.
        """
        with usable_thread_counts():
            png, svg, table = self._file.plot(sql, x, y, dict(locals()))
        return Plot(png, svg, frame(table))

    def fit_suppression(
        self,
        run: Runs = None,
        *,
        weights: str | None = None,
        min_nodes: Size | None = None,
        max_nodes: Size | None = None,
        min_degree: int | None = None,
        max_degree: int | None = None,
    ) -> pl.DataFrame:
        """c of exp(−c n²/2N), for each run and estimator."""
        with usable_thread_counts():
            return frame(self._file.fit_suppression(dict(locals())))

    def query(self, sql: str, *, timeout: float = 60, memory: int | str | None = None) -> pl.DataFrame:
        """The result of one SQL statement that only reads, of up to a million rows."""
        return frame(self._file.query(sql, dict(locals())))

    def report(
        self,
        out: StrPath = "minifield-report",
        *,
        run: Runs = None,
        comparison: Runs = None,
        min_nodes: Size | None = None,
        max_nodes: Size | None = None,
        no_titles: bool = False,
        force: bool = False,
    ) -> Path:
        """Draws the figures into the folder `out`, and returns the page that shows them."""
        with usable_thread_counts():
            return Report(self._file.report(out, dict(locals())))

    def snapshots(self, run: int) -> Iterator[Graph]:
        """A run's stored graphs, by chain and then by sweep. Each is read when it is asked for."""
        stored = self._file.snapshots({"run": run})
        graphs = (wrap(arrays, multi=stored.is_multi) for arrays in iter(stored.take, None))
        return Graphs(graphs, f"the stored graphs of run {run}")

    def measure(
        self,
        run: Runs = None,
        statistic: Callable[[Graph], SupportsFloat] | None = None,
        *,
        statistics: Statistics = None,
        derived: Mapping[str, str] | str | Iterable[str] | None = None,
        timeout: float = 60,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> pl.DataFrame:
        """Measures the stored graphs, derives quantities from the sweeps, and stores both. Returns their summary.

        `statistics` are built-in names, or your own functions of a graph, which return a number, a dict or an array.
        `derived` gives names to SQL aggregates, as in {"chi": "variance(max_degree)/nodes"}.

        `measure(run, statistic)`, with one function, stores nothing. It returns one row of `mean`, `error`, `tau` in
        sweeps, `ess`, `r_hat` and `samples`.
        """
        if statistic is None:
            keywords = dict(locals())
            built_in, own = split(statistics)
            custom = [(name, [of_stored_graphs(each, multi=multi) for multi in (False, True)]) for name, each in own]
            return frame(self._file.measure_and_store({**keywords, "statistics": built_in or None}, custom))
        if statistics is not None or derived is not None or run is None:
            raise TypeError("give one run and one function, which stores nothing; or give statistics or derived")
        multi = self._file.snapshots({"run": run}).is_multi
        measured = Measured(statistic, lambda arrays: wrap(arrays, multi=multi), may_have_parts=False)
        return frame(self._file.measure({"run": run}, measured))

    def merge(self, files: StrPath | Iterable[StrPath]) -> None:
        """Adds other databases' runs and comparisons, in any order and nothing twice."""
        self._file.merge([files] if isinstance(files, str | os.PathLike) else list(files))

    def delete(self, run: Runs = None, *, comparison: Runs = None) -> None:
        """Deletes runs, or comparisons, for good, and gives their space back."""
        if comparison is None:
            self._file.delete({"run": run})
        elif run is None:
            self._file.delete_comparisons({"comparison": comparison})
        else:
            raise TypeError("give run or comparison, not both")

    def check(self) -> pl.DataFrame:
        """Verifies the whole file, and says what is sound. Any damage is also a warning."""
        return frame(self._file.check())
