"""Tests by node and by pair, against R's backbone and igraph, and how often they are wrong."""

import argparse
import json
import shutil
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
from fields import against, compare
from harness import PROGRAM, cpu_of, in_turn, report, timed

#: It prints the CPU seconds of each sample.
BY_BACKBONE = """
links <- read.csv(commandArgs(TRUE)[1])
table <- unclass(table(links[, 1], links[, 2]))
time <- function(trials) system.time(
    backbone::backbone_from_projection(table, model = "fdsm", trials = trials, narrative = FALSE)
)[["user.self"]]
first <- time(20)
cat("\\n", (time(520) - time(20)) / 500)
"""


def by_backbone(path: Path) -> float:
    Path("fdsm.R").write_text(BY_BACKBONE)
    return float(subprocess.check_output(["Rscript", "fdsm.R", path], text=True, stderr=subprocess.DEVNULL).split()[-1])


def speeds(folder: Path) -> None:
    import igraph

    senate = folder / "senate108.csv"
    if (
        shutil.which("Rscript")
        and subprocess.run(["Rscript", "-e", "library(backbone)"], capture_output=True).returncode == 0
    ):
        flags = "--bipartite --header yes --per pair --samples 10000".split()
        ours, theirs = in_turn(3, partial(compare, senate, *flags), partial(by_backbone, senate))
        against("A sample of all pairs of the Senate, against backbone's `fdsm`", ours / 10_000, theirs, "ms", 1e3)
    triangles = [folder / "CA-CondMat_tab-sep.edgelist", *"--null degrees --statistics triangles --samples 200".split()]
    by_node, total = in_turn(3, partial(compare, *triangles, "--per", "node"), partial(compare, *triangles))
    report("`triangles` by node on CondMat, against their total", f"{by_node / total:.2f}× the time")
    grid = folder / "USpowerGrid.net"
    flags = "--per node --statistics betweenness --samples 7".split()
    ours, theirs = in_turn(
        3, partial(compare, grid, *flags), partial(cpu_of, igraph.Graph.Read_Pajek(str(grid)).betweenness)
    )
    against("`betweenness` of the power grid or a copy, against igraph", ours / 8, theirs, "s", 1)


def memory() -> None:
    cells = np.random.default_rng(1).choice(2000 * 20_000, 200_000, replace=False)
    Path("wide.txt").write_text("".join(f"r{cell % 2000} c{cell // 2000}\n" for cell in cells))
    for samples in (100, 1000):
        flags = f"wide.txt --bipartite --per pair --samples {samples} --seed 1 --threads 2"
        done = timed(PROGRAM, "compare", *flags.split())
        report(f"Two million pairs, {samples} samples", f"{done.peak_bytes >> 20} MiB", f"{done.cpu:.0f} s")


def pairs(options: argparse.Namespace) -> None:
    memory()
    if options.networks is not None:
        speeds(options.networks)


def local_alarms(_: argparse.Namespace) -> None:
    """Of 200 networks from each null, those in which any node or pair stands out. The rule promises 5 %."""
    data = Path(__file__).resolve().parent.parent / "data"
    points = np.random.default_rng(1).random((60, 2))
    np.save("distances.npy", np.linalg.norm(points[:, None] - points, axis=2))
    for null, file, flags, rows in (
        ("degrees", "teams.csv", "", "node pair"),
        ("joint", "teams.csv", "", "node pair"),
        ("groups", "teams.csv", f"--groups {data}/team-members.csv", "node pair"),
        ("lengths", "cohort.mat", "--distances distances.npy", "node pair"),
        ("mutual", "regulation.csv", "--directed", "node"),
        ("links", "connectome.csv", "--weighted", "node"),
        ("labels", "teams.csv", "", "node"),
        ("degrees", "sponsors.csv", "--bipartite", "node pair"),
        ("counts", "pollination.csv", "--bipartite --weighted", "node pair"),
    ):
        shutil.rmtree("own", ignore_errors=True)
        common = [*flags.split(), "--null", null]
        layer = ["--network", "1"] if file.endswith(".mat") else []
        timed(PROGRAM, "randomise", data / file, *layer, *common, *"--count 200 --seed 1 --out own/n.graphml".split())
        for per in rows.split():
            Path("own.db").unlink(missing_ok=True)
            files = sorted(Path("own").iterdir())
            timed(PROGRAM, "compare", *files, *common, *f"--per {per} --seed 2 --db own.db".split())
            sql = "SELECT count(DISTINCT comparison_id) AS found FROM findings WHERE stands_out"
            found = json.loads(timed(PROGRAM, "query", sql, "--db", "own.db", "--format", "json").output)[0]["found"]
            report(f"`{null}`, {file}, by {per}", f"{found} of 200")
