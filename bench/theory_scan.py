"""Holds `predict` to the manual's bounds on random models of simple graphs, with a run of each as the right answer."""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import PROGRAM

#: The bounds of docs/theory.md. That of `leaf_share` is a difference, and the others are shares of the value.
BOUNDS = {"max_degree": 0.04, "second_moment": 0.013, "leaf_share": 0.005}
#: A run's own errors, this many of them, are allowed beside a bound.
RUN_ERRORS = 3
LEAST_NODES, MOST_NODES = 100, 3000


@dataclass
class Model:
    #: A string for --weights, or the weight of each degree.
    weights: str | dict[int, float]
    mean_degree: float


def log_uniform(rng: random.Random, least: float, most: float) -> float:
    return math.exp(rng.uniform(math.log(least), math.log(most)))


def poisson(mean: float, degree: int) -> float:
    return math.exp(degree * math.log(mean) - mean - math.lgamma(degree + 1))


def mixture(rng: random.Random, nodes: int) -> Model:
    low = rng.uniform(1, 5)
    high = low * rng.uniform(2, 8)
    share = log_uniform(rng, 0.002, 0.3)
    table = {n: (1 - share) * poisson(low, n) + share * poisson(high, n) for n in range(min(nodes, 150))}
    return Model(table, ((1 - share) * low + share * high) * rng.uniform(0.9, 1.1))


def gaps(rng: random.Random, nodes: int) -> Model:
    table = {n: log_uniform(rng, 0.01, 1) for n in rng.sample(range(1, 21), rng.randint(2, 6))}
    return Model(table, min(table) + (max(table) - min(table)) * log_uniform(rng, 1 / nodes, 0.7))


def one_common_degree(rng: random.Random, nodes: int) -> Model:
    common = rng.randint(2, 8)
    table = {n: log_uniform(rng, 0.1, 10) / nodes for n in rng.sample(range(1, 25), 4)} | {common: 1.0}
    return Model(table, common + rng.uniform(0, 30) / nodes)


def nearly_forced(rng: random.Random, nodes: int) -> Model:
    least = rng.randint(1, 4)
    return Model(f"uniform:{least}-{least + rng.randint(2, 12)}", least + log_uniform(rng, 2 / nodes, 1))


def scale_free(rng: random.Random, nodes: int) -> Model:
    return Model(f"scale-free:{rng.uniform(2.1, 5):.2f}", rng.choice([2, rng.uniform(1.3, 4)]))


def capped_power(rng: random.Random, nodes: int) -> Model:
    least = rng.randint(1, 3)
    weights = f"power:{rng.uniform(1, 5):.2f},min={least},max={rng.randint(10, nodes // 4)}"
    return Model(weights, least * rng.uniform(1.05, 2.5))


FAMILIES: list[Callable[[random.Random, int], Model]] = [
    mixture,
    gaps,
    one_common_degree,
    nearly_forced,
    scale_free,
    capped_power,
]


def rows_of(*command: object) -> list[dict[str, Any]] | None:
    """The rows that a command prints, or None if it refuses or warns."""
    done = subprocess.run([PROGRAM, *map(str, command), "--format", "json"], capture_output=True, text=True)
    if done.returncode not in (0, 2):
        raise RuntimeError(done.stderr)
    return None if done.returncode == 2 or "warning:" in done.stderr else list(json.loads(done.stdout))


def flags_of(model: Model, nodes: int, folder: Path) -> list[object]:
    weights = model.weights
    if isinstance(weights, dict):
        rows = "".join(f"{degree} {weight!r}\n" for degree, weight in sorted(weights.items()))
        (folder / "weights.txt").write_text(f"degree weight\n{rows}")
        weights = f"file:{folder / 'weights.txt'}"
    return ["--weights", weights, "--nodes", nodes, "--links", round(nodes * model.mean_degree / 2)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--models", type=int, default=300, help="go on until this many are predicted and checked")
    arguments = parser.parse_args()
    rng = random.Random(arguments.seed)
    tally: Counter[str] = Counter()
    #: For each observable, the largest miss beyond the run's own errors.
    worst = dict.fromkeys(BOUNDS, 0.0)
    while tally["checked"] < arguments.models:
        family, nodes = rng.choice(FAMILIES), round(log_uniform(rng, LEAST_NODES, MOST_NODES))
        model = family(rng, nodes)
        with tempfile.TemporaryDirectory() as folder:
            flags = flags_of(model, nodes, Path(folder))
            if (predicted := rows_of("predict", *flags)) is None:
                tally["declined or impossible"] += 1
                continue
            run = rows_of("run", *flags, "--db", f"{folder}/run.db", "--seed", 1, "--precision", 0.003)
        if run is None:
            tally["without a run to trust"] += 1
            continue
        tally["checked"] += 1
        for row in (row for row in run if row["observable"] in BOUNDS):
            name = row["observable"]
            scale = 1 if name == "leaf_share" else row["mean"]
            miss = (abs(predicted[0][name] - row["mean"]) - RUN_ERRORS * (row["error"] or 0)) / scale
            worst[name] = max(worst[name], miss)
            if miss > BOUNDS[name]:
                tally["misses"] += 1
                print(f"{family.__name__}, {flags[2:]}, {model}: {name} is {predicted[0][name]}, for {row['mean']}")
    print(dict(tally), worst)
    return int(tally["misses"] > 0)


if __name__ == "__main__":
    sys.exit(main())
