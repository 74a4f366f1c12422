"""What a user waits for: the whole of `generate`, writing included."""

import argparse
import statistics
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from harness import PROGRAM, Timing, cpu_of, in_turn, report, timed
from numpy.typing import NDArray

NODES = 2**20
INPUTS = Path(__file__).resolve().parent.parent / "tests" / "data" / "inputs"
MODELS = (
    "uniform:4-4",
    "uniform:3-3",
    "poisson:4",
    "power:2.6,min=2,max=sqrt --ensemble quenched",
    "scale-free:2.2",
    f"file:{INPUTS}/log-normal-weights.txt",
    f"file:{INPUTS}/one-two-five-weights.txt",
)


def generate(model: str, count: int = 1, threads: int = 1) -> Timing:
    flags = f"--weights {model} --nodes {NODES} --count {count} --threads {threads} --seed 1 --out g.txt"
    return timed(PROGRAM, "generate", *flags.split())


def cpu(model: str, count: int = 1) -> float:
    return generate(model, count).cpu


def fastest_peer(model: str, degrees: list[int]) -> tuple[str, Callable[[], object]]:
    """igraph's quickest way to such a graph. `fast_heur_simple` is not uniform."""
    from igraph import Graph

    if model.startswith("uniform"):
        return "K_Regular", partial(Graph.K_Regular, NODES, degrees[0])
    if model.startswith("poisson"):
        return "Erdos_Renyi", partial(Graph.Erdos_Renyi, NODES, m=sum(degrees) // 2)
    return "fast_heur_simple", partial(Graph.Degree_Sequence, degrees, method="fast_heur_simple")


def first(_: argparse.Namespace) -> None:
    """The peer is handed the degrees that `generate` drew."""
    peaks = {model: generate(model).peak_bytes for model in MODELS}
    for model in MODELS:
        generate(model)
        degrees = np.bincount(np.fromfile("g.txt", dtype=np.int64, sep=" "), minlength=NODES).tolist()
        name, peer = fastest_peer(model, degrees)
        ours, five, theirs = in_turn(3, partial(cpu, model), partial(cpu, model, 5), partial(cpu_of, peer))
        report(
            f"`{model.replace(f'{INPUTS}/', '')}`, against `{name}`",
            f"{theirs / ours:.1f}× faster",
            f"{ours:.2f} s against {theirs:.2f} s; each further graph {(five - ours) / 4:.2f} s;"
            f" {2 * peaks[model] / sum(degrees):.0f} bytes a link, program included",
        )
    (quenched,) = in_turn(3, partial(cpu, "scale-free:2.1 --ensemble quenched"))
    report("`scale-free:2.1 --ensemble quenched`", f"{quenched:.2f} s")


def random_weights(rng: np.random.Generator) -> NDArray[np.float64]:
    """A power law, a log-normal or a few peaks, with gaps in one case of three."""
    degrees = np.arange(1.0, rng.choice([10, 30, 100, 300, 1000]) + 1)
    kind = rng.integers(3)
    if kind == 0:
        weights = degrees ** -rng.uniform(2.1, 4)
    elif kind == 1:
        weights = np.exp(-((np.log(degrees / rng.uniform(2, 5)) / rng.uniform(0.3, 1)) ** 2) / 2) / degrees
    else:
        weights = np.exp(-degrees / rng.uniform(1, 4))
        for peak in rng.choice(degrees, 2):
            weights += rng.uniform(0.01, 0.3) / peak**2 * np.exp(-((degrees - peak) ** 2) / peak)
    if rng.integers(3) == 0:
        weights[2:] *= rng.random(len(degrees) - 2) < 0.5
    return np.column_stack([degrees, weights])


def weights_files(_: argparse.Namespace) -> None:
    """Fifty random weights files at N = 2^18. One that takes chains says so at once, and is not waited for."""
    rng = np.random.default_rng(1)
    seconds, warned = [], 0
    for _file in range(50):
        np.savetxt("weights.txt", random_weights(rng), fmt=["%d", "%.6g"])
        flags = "--weights file:weights.txt --nodes 2^18 --threads 1 --seed 1 --out g.txt".split()
        trial = subprocess.run(["timeout", "3", PROGRAM, "generate", *flags], capture_output=True, text=True)
        if "is sampled by chains" in trial.stderr:
            warned += 1
        else:
            seconds.append(timed(PROGRAM, "generate", *flags).cpu)
    median = statistics.median(seconds)
    detail = f"the median is {median:.2f} s; {warned} more say that they need chains"
    report(f"The slowest of {len(seconds)} random weights files", f"{max(seconds) / median:.1f}× the median", detail)
