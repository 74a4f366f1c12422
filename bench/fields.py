"""The nulls of ecologists and neuroscientists against their fields' own tools."""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from harness import PROGRAM, cpu_of, in_turn, report, timed
from numpy.typing import NDArray


def compare(*words: object) -> float:
    return timed(PROGRAM, "compare", *words, "--seed", 1, "--threads", 1).cpu


def against(what: str, ours: float, theirs: float, unit: str, per_second: float) -> None:
    detail = f"{ours * per_second:.3g} {unit} against {theirs * per_second:.3g} {unit}"
    report(what, f"{theirs / ours:.1f}× faster", detail)


def specialisation_by_scipy(table: NDArray[np.int64], samples: int) -> Any:
    from scipy.special import entr
    from scipy.stats import random_table

    rows, columns, total = table.sum(axis=1), table.sum(axis=0), table.sum()
    of_rows, of_columns = entr(rows / total).sum(), entr(columns / total).sum()
    of_cells = entr(random_table(rows, columns).rvs(samples) / total).sum(axis=(1, 2))
    return (of_rows + of_columns - of_cells) / min(of_rows, of_columns)


def counts(folder: Path) -> None:
    lines = (folder / "M_PL_006.csv").read_text().splitlines()[1:]
    web = np.array([line.rpartition('"')[2].split(",")[1:] for line in lines], dtype=np.int64)
    for factor, samples in ((1, 100_000), (1000, 20_000)):
        np.savetxt("web.csv", factor * web, fmt="%d", delimiter=",")
        flags = (
            f"web.csv --input-format incidence --weighted --null counts --statistics specialisation --samples {samples}"
        )
        peer = partial(specialisation_by_scipy, factor * web, 10_000)
        ours, theirs = in_turn(3, partial(compare, *flags.split()), partial(cpu_of, peer))
        against(f"A `counts` table of the web times {factor}", ours / samples, theirs / 10_000, "µs", 1e6)


def lengths(folder: Path) -> None:
    from netneurotools.networks import match_length_degree_distribution

    files = [folder / "consensusSC_125_wei.npy", folder / "euc_distL125.npy"]
    flags = [files[0], "--distances", files[1], *"--null lengths --statistics triangles --samples 1000".split()]
    peer = partial(match_length_degree_distribution, *map(np.load, files), nbins=10, nswap=1000)
    peer()
    ours, theirs = in_turn(3, partial(compare, *flags), partial(cpu_of, peer))
    against("A `lengths` copy of the Lausanne connectome", ours / 1000, theirs, "ms", 1e3)


def length_bins(_: argparse.Namespace) -> None:
    """The triangles' z that bins leave on graphs which have nothing but geometry: the mean of five of 300 nodes."""
    rng = np.random.default_rng(1)
    for name, is_sharp in (("exp(−d/0.1)", False), ("1 up to d = 0.15", True)):
        scores = []
        for _graph in range(5):
            points = rng.random((300, 2))
            distances = np.linalg.norm(points[:, None] - points, axis=2)
            chances = distances < 0.15 if is_sharp else np.exp(-distances / 0.1)
            half = np.triu(rng.random(distances.shape) < chances, 1)
            np.save("near.npy", (half | half.T).astype(float))
            np.save("distances.npy", distances)
            flags = "near.npy --distances distances.npy --null lengths --statistics triangles --seed 1 --format json"
            done = [timed(PROGRAM, "compare", *flags.split(), "--length-bins", bins) for bins in (10, 30, 100)]
            scores.append([json.loads(each.output)[0]["z"] for each in done])
        report(
            f"Links with the chance {name}", ", ".join(f"{z:.1f}" for z in np.mean(scores, axis=0)), "10, 30, 100 bins"
        )


def fields(options: argparse.Namespace) -> None:
    """It needs the real networks."""
    if options.networks is None:
        report("The nulls `counts` and `lengths`", "skipped", "give --networks")
        return
    counts(options.networks)
    lengths(options.networks)
