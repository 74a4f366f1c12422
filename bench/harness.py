"""Times whole commands, reads their results, and prints the benchmark's rows."""

import json
import math
import os
import sqlite3
import statistics
import subprocess
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

PROGRAM = Path(__file__).resolve().parent.parent / "target" / "release" / "minifield"
DEGREE_OBSERVABLES = ("max_degree", "second_moment", "leaf_share")


@dataclass
class Timing:
    """What one command cost, and printed."""

    cpu: float
    wall: float
    peak_bytes: int
    output: str


@dataclass
class Value:
    """A number with its relative error."""

    value: float
    relative_error: float = 0.0

    def times(self, factor: float) -> "Value":
        return Value(self.value * factor, self.relative_error)

    def over(self, other: "Value") -> "Value":
        return Value(self.value / other.value, math.hypot(self.relative_error, other.relative_error))

    def __str__(self) -> str:
        error = f" ± {float(f'{self.value * self.relative_error:.2g}'):g}" if self.relative_error else ""
        return (f"{self.value:.0f}" if self.value >= 100 else f"{self.value:.3g}") + error


def timed(*command: object) -> Timing:
    """Runs a command to its end."""
    started = time.perf_counter()
    words = [str(word) for word in command]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"failed: {' '.join(words)}")
    return Timing(usage.ru_utime + usage.ru_stime, time.perf_counter() - started, usage.ru_maxrss * 1024, output)


def cpu_of(call: Callable[[], object]) -> float:
    """The CPU seconds of a call in this process."""
    started = time.process_time()
    call()
    return time.process_time() - started


def in_turn(repeats: int, *timers: Callable[[], float]) -> list[float]:
    """The median of each timer. They take turns, so that a slow spell of the machine hits all alike."""
    rounds = [[timer() for timer in timers] for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def tau(series: NDArray[np.float64]) -> Value:
    """The integrated autocorrelation time in Sokal's window of 6τ, the same for minifield and its peers."""
    size = len(series)
    power = np.abs(np.fft.rfft(series - series.mean(), 2 * size)) ** 2
    covariance = np.fft.irfft(power)[: size // 2]
    if np.ptp(series) == 0:
        return Value(0.5)
    taus = np.cumsum(covariance / covariance[0]) - 0.5
    window = int(np.argmax(np.arange(len(taus)) >= 6 * np.maximum(taus, 0.5))) or len(taus) - 1
    return Value(max(float(taus[window]), 0.5), math.sqrt((4 * window + 2) / size))


class Run:
    """One `minifield run` in a fresh database. Unless the flags say otherwise it has one chain and one thread."""

    def __init__(self, flags: str, db: str = "bench.db") -> None:
        Path(db).unlink(missing_ok=True)
        defaults = {"--weights": "scale-free:2.1", "--chains": "1", "--threads": "1", "--seed": "1"}
        extra = [word for pair in defaults.items() if pair[0] not in flags for word in pair]
        self.db = db
        self.timing = timed(PROGRAM, "run", "--db", db, "--format", "json", *flags.split(), *extra)
        self.summary = {row["observable"]: row for row in json.loads(self.timing.output)}
        self.per_sweep: float = self.timing.cpu / self.rows("SELECT sum(total_sweeps) FROM chains")[0][0]

    def rows(self, sql: str) -> list[Any]:
        with closing(sqlite3.connect(self.db)) as connection:
            return connection.execute(sql).fetchall()

    def tau(self, observable: str) -> Value:
        """In sweeps."""
        rows = self.rows(f"SELECT sweep, {observable} FROM measured_sweeps WHERE {observable} IS NOT NULL")
        return tau(np.array([row[1] for row in rows], dtype=float)).times(rows[1][0] - rows[0][0])

    def slowest(self, observables: tuple[str, ...] = DEGREE_OBSERVABLES) -> Value:
        return max((self.tau(observable) for observable in observables), key=lambda found: found.value)

    def degrees(self) -> list[int]:
        """Of the last snapshot."""
        graph, nodes = self.rows(
            "SELECT graph, nodes FROM snapshots JOIN runs USING (run_id) ORDER BY sweep DESC LIMIT 1"
        )[0]
        return [int(degree) for degree in np.bincount(np.frombuffer(graph, "<u4"), minlength=nodes)]


def report(what: str, result: object, detail: str = "") -> None:
    """Prints a row of a Markdown table."""
    print(f"| {what} | {result} | {detail} |", flush=True)
