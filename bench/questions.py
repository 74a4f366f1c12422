"""The nulls beyond the degrees, the costly statistics, and the cost of storing a comparison."""

import argparse
import contextlib
import io
import re
import subprocess
import time
from pathlib import Path

import numpy as np
from harness import PROGRAM, cpu_of, in_turn, report
from nulls import SAMPLES, graph_tool_seconds, network, ours, row

CONNECTOME = "strucMatrix_ctx_schaefer_200.csv"


def connectome(folder: Path | None) -> tuple[str, Path]:
    if folder is not None and (folder / CONNECTOME).exists():
        return "the connectome", folder / CONNECTOME
    rng = np.random.default_rng(1)
    upper = np.triu((rng.random((200, 200)) < 0.12) * rng.uniform(1, 12, (200, 200)), 1)
    np.savetxt("matrix.csv", upper + upper.T, delimiter=",")
    return "a stand-in for the connectome", Path("matrix.csv")


def strengths(options: argparse.Namespace) -> None:
    from netneurotools.networks import strength_preserving_rand_sa_mse_opt

    name, path = connectome(options.networks)
    matrix = np.loadtxt(path, delimiter=",").clip(min=0)
    flags = "--weighted --threshold 0 --null strengths --out copies/copy.txt"

    def anneal() -> None:
        with contextlib.redirect_stderr(io.StringIO()):  # It draws a progress bar.
            strength_preserving_rand_sa_mse_opt(matrix, seed=1)

    our_seconds, theirs = in_turn(
        3, lambda: ours("randomise", path, f"{flags} --count {SAMPLES}"), lambda: cpu_of(anneal)
    )
    row(f"`randomise --null strengths` on {name}, against netneurotools' annealing", our_seconds, SAMPLES * theirs)
    command = [str(PROGRAM), "randomise", str(path), *flags.split(), "--count", str(SAMPLES), "--seed", "1"]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    report("The error of those strengths", re.findall(r"off by (.*)", said)[0])


def questions(options: argparse.Namespace) -> None:
    """Whole commands. Those that measure a statistic also draw the copies, which the peers do not."""
    strengths(options)
    name, path, graph = network("CondMat", options.networks)
    if (swept := graph_tool_seconds(graph, "constrained-configuration", options)) is not None:
        our_seconds = in_turn(3, lambda: ours("compare", path, "--null joint --statistics max_degree"))[0]
        row(f"`compare --null joint` on {name}, against five sweeps of graph-tool", our_seconds, SAMPLES * swept)

    name, path, grid = network("the power grid", options.networks)
    row(
        f"`compare --statistics path_length` on {name}, against igraph's `average_path_length`",
        *in_turn(
            3,
            lambda: ours("compare", path, "--null degrees --statistics path_length"),
            lambda: SAMPLES * cpu_of(grid.average_path_length),
        ),
    )
    name, path, votes = network("wiki-Vote", options.networks, directed=True)
    row(
        f"`compare --statistics triads` on {name}, against igraph's `triad_census`",
        *in_turn(
            3,
            lambda: ours("compare", path, "--directed --null degrees --statistics triads"),
            lambda: SAMPLES * cpu_of(votes.triad_census),
        ),
    )


def peak_bytes(*words: object) -> int:
    """Of one command, watched from outside, since its own count would start from this process's."""
    peak = 0
    with subprocess.Popen([PROGRAM, *map(str, words)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            found = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak = int(found[0]) << 10 if found else peak
            time.sleep(0.002)
    if process.returncode != 0:
        raise RuntimeError(f"failed: {words}")
    return peak


def stored(options: argparse.Namespace) -> None:
    """`compare` with `--db` and without."""
    name, path, _ = network("CondMat", options.networks)

    def storing(flags: str) -> float:
        Path("stored.db").unlink(missing_ok=True)
        return ours("compare", path, f"{flags} --db stored.db")

    def overhead(flags: str, repeats: int) -> None:
        plain, kept = in_turn(repeats, lambda: ours("compare", path, flags), lambda: storing(flags))
        what = f"`compare {flags}`" if flags else "`compare` with its defaults"
        report(f"{what} on {name}, with `--db`", f"{kept / plain - 1:+.0%}", f"{kept:.2f} s against {plain:.2f} s")

    overhead("", 3)
    overhead("--null degrees", 7)
    overhead("--null degrees --statistics max_degree", 7)
    teams = Path(__file__).resolve().parent.parent / "data" / "teams.csv"
    few, many = (
        peak_bytes("compare", teams, "--null", "degrees", "--samples", count, "--threads", 1, "--db", f"{count}.db")
        for count in (10**4, 10**5)
    )
    report("Peak memory of 10⁵ stored samples of 60 nodes", f"{many >> 20} MiB", f"{few >> 20} MiB for 10⁴")
