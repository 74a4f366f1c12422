"""Times minifield beside its peers, in CPU seconds of whole commands, and prints the ratios.

An independent sample costs 2τ sweeps. The peers from PyPI are timed on their call alone, without Python's start.
They are imported late, since a child's peak memory starts from its parent's.
"""

import argparse
import io
import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from alarms import alarms
from fields import fields, length_bins
from first import first, weights_files
from harness import DEGREE_OBSERVABLES, PROGRAM, Run, Value, cpu_of, in_turn, report, tau, timed
from measures import measures
from nulls import null
from package import python
from pairs import local_alarms, pairs
from questions import questions, stored

ALL_OBSERVABLES = (*DEGREE_OBSERVABLES, "giant_nodes", "giant_links", "triangles", "assortativity")


def baseline(_: argparse.Namespace) -> None:
    """Against the plain C++ sampler, at N = 2^14."""
    timed("g++", "-O3", "-std=c++17", "-o", "baseline", Path(__file__).resolve().with_name("baseline.cpp"))
    paper, trade, metropolis, auto = in_turn(
        15,
        lambda: timed("./baseline", "paper", 2.1, 2**14, 4000, 1).cpu / 4000,
        lambda: timed("./baseline", "trade", 2.1, 2**14, 1000, 1).cpu / 1000,
        lambda: Run("--nodes 2^14 --method metropolis --burn-in 1000 --sweeps 9000").per_sweep,
        lambda: Run("--nodes 2^14 --sweeps 2000").per_sweep,
    )
    report(
        "A `metropolis` sweep, against `baseline paper`",
        f"{paper / metropolis:.2f}× faster",
        f"{metropolis * 1e3:.3f} ms against {paper * 1e3:.3f} ms",
    )
    columns = np.loadtxt(io.StringIO(timed("./baseline", "trade", 2.1, 2**14, 25500, 1).output))[500:, :3].T
    theirs = max((tau(column) for column in columns), key=lambda found: found.value)
    run = Run("--nodes 2^14 --sweeps 20000")
    slowest, top = run.slowest(), run.tau("max_degree")
    report(
        "The slowest degree observable, against `baseline trade`",
        f"{theirs.times(trade).over(slowest.times(auto))}× cheaper",
        f"τ = {slowest} at {auto * 1e3:.2f} ms a sweep, against {theirs} at {trade * 1e3:.2f} ms",
    )
    # `metropolis` is the same Markov chain as `baseline paper`, and gives its τ sooner.
    slow = Run("--nodes 2^14 --method metropolis --burn-in 20000 --sweeps 2000000").tau("max_degree")
    report(
        "An independent max_degree, against `baseline paper`",
        f"{slow.times(paper).over(top.times(auto))}× cheaper",
        f"τ = {top} at {auto * 1e3:.3f} ms a sweep, against {slow} at {paper * 1e3:.3f} ms",
    )


def simple(_: argparse.Namespace) -> None:
    """Against igraph's edge switching, and from small graphs to large."""
    import igraph

    for power, sweeps in ((14, 20000), (20, 2400)):
        run = Run(f"--nodes 2^{power} --sweeps {sweeps}")
        slowest = run.slowest(ALL_OBSERVABLES)
        ours = slowest.times(2 * run.per_sweep)
        switch = partial(igraph.Graph.Degree_Sequence, run.degrees(), method="edge_switching_simple")
        (theirs,) = in_turn(9 if power < 20 else 1, partial(cpu_of, switch))
        report(
            f"An independent simple graph, N = 2^{power}, against igraph's edge switching",
            f"{Value(theirs).over(ours)}× cheaper",
            f"{ours.value:.3g} s (slowest of all observables, τ = {slowest}) against {theirs:.3g} s",
        )

    def per_link(power: int, sweeps: int) -> float:
        return float(Run(f"--nodes 2^{power} --burn-in 50 --sweeps {sweeps}").per_sweep / 2**power * 1e9)

    small, large = in_turn(7, partial(per_link, 14, 10000), partial(per_link, 20, 100))
    report(
        "A sweep's cost per link, from N = 2^14 to 2^20",
        f"grows {large / small:.2f}×",
        f"{small:.0f} ns to {large:.0f} ns",
    )


def multi(_: argparse.Namespace) -> None:
    """Whole multigraphs against igraph's configuration model, and τ of the degrees."""
    import igraph

    flags = "--ensemble multi --weights scale-free:3 --nodes 2^20 --sweeps 40 --snapshot-every 1 --measure-every 20"
    degrees = Run(flags).degrees()
    ours, theirs = in_turn(
        5,
        lambda: Run(flags).timing.cpu / 40,
        lambda: cpu_of(lambda: igraph.Graph.Degree_Sequence(degrees, method="configuration")),
    )
    report(
        "A stored multigraph, β = 3, N = 2^20, against igraph's configuration model",
        f"{theirs / ours:.1f}× faster",
        f"{ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms",
    )
    models = [
        f"--ensemble {kind} --weights scale-free:{beta}" for kind in ("multi", "tree") for beta in (2.01, 2.1, 3, 4)
    ]
    models += [
        f"--ensemble multi --weights scale-free:{beta} --links {round(ratio * 2**18)}"
        for beta in (2.5, 4, 6)
        for ratio in (0.8, 1.01, 1.02, 2)
    ]
    models += ["--ensemble tree --weights power:3.5"]
    taus = {
        model: Run(f"{model} --nodes 2^18 --sweeps 4000 --measure-every 1000").tau("max_degree") for model in models
    }
    worst = max(taus, key=lambda model: taus[model].value)
    report(
        f"τ(max_degree) in `multi` and `tree`, N = 2^18: the worst of {len(models)} models",
        f"{taus[worst]} sweeps",
        f"`{worst}`",
    )


def memory(_: argparse.Namespace) -> None:
    """Peak resident memory of one chain."""
    short, long = (
        Run(f"--nodes 2^22 --burn-in 20 --sweeps {sweeps}").timing.peak_bytes / 2**22 for sweeps in (30, 150)
    )
    report("Peak memory, N = 2^22", f"{long:.0f} bytes a link", f"after 170 sweeps; {short:.0f} after 50")
    tiny = Run("--nodes 16 --method metropolis --sweeps 1e6 --memory 64M --chains 4 --threads 2").timing.peak_bytes
    report("Peak memory of four million sweeps of 16 nodes, under `--memory 64M`", f"{tiny >> 20} MiB")
    run = Run("--nodes 2^24 --burn-in 8 --sweeps 2")
    stored = run.rows("SELECT length(graph) FROM snapshots")[0][0]
    report(
        "N = 2^24: ten sweeps and a snapshot",
        f"{run.timing.cpu:.0f} s",
        f"{run.timing.peak_bytes / 2**24:.0f} bytes a link; {stored >> 20} MiB stored",
    )


def threads(_: argparse.Namespace) -> None:
    """Four chains on one thread and on two, by the clock. Two separate programs show what the machine allows."""

    def wall(chains: int, count: int, db: str = "bench.db") -> float:
        return Run(f"--nodes 2^14 --chains {chains} --threads {count} --burn-in 100 --sweeps 2000", db).timing.wall

    def apart() -> float:
        with ThreadPoolExecutor(2) as both:
            return max(both.map(partial(wall, 2, 1), ("first.db", "second.db")))

    one, two, programs = in_turn(15, partial(wall, 4, 1), partial(wall, 4, 2), apart)
    report(
        "Four chains on two threads, against one",
        f"{one / two:.2f}× faster",
        f"{two:.2f} s against {one:.2f} s by the clock; two separate programs of two chains each gain {one / programs:.2f}×",
    )


def analysis(_: argparse.Namespace) -> None:
    """The readers on 0.24 and 2.4 million rows."""
    for db, sweeps in (("few.db", 10_000), ("many.db", 100_000)):
        Run(
            f"--weights scale-free:3 --nodes 64..256 --ensemble simple,multi --chains 4 --threads 2 --sweeps {sweeps}",
            db,
        )

    def cpu(command: str, db: str) -> float:
        return timed(PROGRAM, *command.split(), "--db", db).cpu

    for command in ("summary", "fit cutoff", "fit suppression", "report"):
        few, many = in_turn(3, partial(cpu, command, "few.db"), partial(cpu, command, "many.db"))
        report(
            f"`{command}` on ten times the rows", f"{many / few:.1f}× the time", f"{many:.2f} s for 2.4 million rows"
        )
    (checked,) = in_turn(3, partial(cpu, "check", "many.db"))
    report("`check`", f"{checked:.2f} s", f"2.4 million rows, {Path('many.db').stat().st_size >> 20} MiB")
    sql = "SELECT avg(max_degree) FROM sweeps WHERE run_id = 1"
    (queried,) = in_turn(3, lambda: timed(PROGRAM, "query", sql, "--db", "many.db").cpu)
    report("A `query` on one run's sweeps, with its check of the whole table", f"{queried:.2f} s", "the same file")


def light(_: argparse.Namespace) -> None:
    """Dense graphs and light tails, where the paper's move is at its best."""

    def per_sweep(flags: str) -> float:
        return Run(flags).per_sweep

    for weights, nodes, sweeps in (
        ("poisson:100", 1024, 1500),
        ("uniform:50-150", 1024, 1500),
        ("poisson:4", 4096, 6000),
        ("uniform:1-10", 4096, 60000),
        ("scale-free:6", 4096, 60000),
    ):
        flags = [
            f"--weights {weights} --nodes {nodes} --method {method} --burn-in 300" for method in ("auto", "metropolis")
        ]
        taus = [Run(f"{each} --sweeps {sweeps}").slowest() for each in flags]
        auto, metropolis = in_turn(9, *(partial(per_sweep, f"{each} --sweeps {sweeps // 6}") for each in flags))
        report(
            f"`auto` against `metropolis`, {weights}",
            f"{taus[1].times(metropolis).over(taus[0].times(auto))}× cheaper",
            f"τ = {taus[0]} against {taus[1]}",
        )


def reading(_: argparse.Namespace) -> None:
    """`inspect`, which also simplifies and measures, against igraph's reader alone."""
    timings = {}
    for links in (2_500_000, 10_000_000):
        timed(
            PROGRAM,
            "generate",
            "--weights",
            "poisson:10",
            "--ensemble",
            "multi",
            "--nodes",
            links // 5,
            "--seed",
            1,
            "--out",
            f"{links}.txt",
        )
        timings[links] = timed(PROGRAM, "inspect", f"{links}.txt")
    import igraph

    for links, ours in timings.items():
        theirs = cpu_of(partial(igraph.Graph.Read_Edgelist, f"{links}.txt", directed=False))
        report(
            f"`inspect` of {links:,} links, against igraph's `Read_Edgelist`",
            f"{theirs / ours.cpu:.1f}× faster",
            f"{ours.cpu:.2f} s and {ours.peak_bytes >> 20} MiB, against {theirs:.2f} s",
        )


PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    part.__name__: part
    for part in (
        memory,
        reading,
        baseline,
        first,
        weights_files,
        simple,
        multi,
        light,
        threads,
        analysis,
        measures,
        null,
        questions,
        fields,
        length_bins,
        stored,
        python,
        pairs,
        alarms,
        local_alarms,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument(
        "--networks", type=lambda path: Path(path).resolve(), help="a folder with the real networks of nulls.py"
    )
    parser.add_argument("--graph-tool", default="/usr/bin/python3", metavar="PYTHON", help="one that may have it")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        sys.exit(f"no such part: {', '.join(unknown)}")
    print("| What | Result | Detail |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in options.parts or PARTS:
            PARTS[name](options)


if __name__ == "__main__":
    main()
