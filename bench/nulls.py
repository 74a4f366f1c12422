"""The null models against NetworKit and igraph."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
from harness import PROGRAM, cpu_of, in_turn, report, timed

SAMPLES = 200
#: Each real network's file, and the flags of `generate` for a stand-in of about its size.
NETWORKS = {
    "CondMat": ("CA-CondMat_tab-sep.edgelist", "--weights power:2.3,min=3,max=280 --nodes 23133"),
    "wiki-Vote": ("wiki-Vote.txt", "--weights power:1.5,max=1100 --nodes 7115"),
    "the power grid": ("USpowerGrid.net", "--weights power:4,min=2,max=19 --nodes 4941"),
}


def network(name: str, folder: Path | None, directed: bool = False) -> tuple[str, Path, Any]:
    """What to call it, its file, and its simple graph in igraph."""
    import igraph

    file, stand_in = NETWORKS[name]
    if folder is not None and (folder / file).exists():
        path = folder / file
    else:
        name, path = f"a stand-in for {name}", Path("stand-in.txt")
        timed(PROGRAM, "generate", *stand_in.split(), "--seed", 1, "--out", path)
    if path.suffix == ".net":
        return name, path, igraph.Graph.Read_Pajek(str(path)).as_undirected().simplify()
    links = np.unique(np.loadtxt(path, dtype=np.int64), return_inverse=True)[1].reshape(-1, 2)
    return name, path, igraph.Graph(edges=links.tolist(), directed=directed).simplify()


def ours(command: str, path: Path, flags: str) -> float:
    return timed(PROGRAM, command, path, *flags.split(), "--seed", 1, "--threads", 1).cpu


def row(what: str, our_seconds: float, their_seconds: float) -> None:
    report(what, f"{their_seconds / our_seconds:.1f}× faster", f"{our_seconds:.2f} s against {their_seconds:.1f} s")


def null(options: argparse.Namespace) -> None:
    """Whole commands of 200 samples, against 200 times the peers' best of ten calls."""
    import igraph
    import networkit

    networkit.setNumberOfThreads(1)
    name, path, graph = network("CondMat", options.networks)
    start = networkit.Graph(graph.vcount())
    for ends in graph.get_edgelist():
        start.addEdge(*ends)

    def traded() -> float:
        trader = networkit.randomization.GlobalCurveball(start, 5)
        seconds = cpu_of(trader.run)
        sample = igraph.Graph(n=graph.vcount(), edges=list(trader.getGraph().iterEdges()))
        return seconds + cpu_of(sample.transitivity_undirected) + cpu_of(sample.assortativity_degree)

    two = "--null degrees --statistics triangles,assortativity"
    row(
        f"`compare {two}` on {name}, against five rounds of GlobalCurveball and igraph's two measures",
        *in_turn(3, lambda: ours("compare", path, two), lambda: SAMPLES * min(traded() for _ in range(10))),
    )
    report(f"`compare` on {name}, with its defaults", f"{in_turn(3, lambda: ours('compare', path, ''))[0]:.1f} s")

    copies = f"--count {SAMPLES} --out copies/copy.txt"
    name, path, graph = network("wiki-Vote", options.networks, directed=True)
    row(
        f"`randomise --directed` on {name}, against igraph's `rewire` with ten attempts a link",
        *in_turn(
            3,
            lambda: ours("randomise", path, f"--directed {copies}"),
            lambda: SAMPLES * min(cpu_of(lambda: graph.rewire(10 * graph.ecount())) for _ in range(10)),
        ),
    )

    name, path, graph = network("the power grid", options.networks)
    degrees = graph.degree()
    row(
        f"`randomise --connected` on {name}, against igraph's `vl`",
        *in_turn(
            3,
            lambda: ours("randomise", path, f"--connected {copies}"),
            lambda: (
                SAMPLES * min(cpu_of(lambda: igraph.Graph.Degree_Sequence(degrees, method="vl")) for _ in range(10))
            ),
        ),
    )
