"""The null models against NetworKit, igraph and graph-tool."""

import argparse
import subprocess
from functools import partial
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


def in_networkit(graph: Any) -> Any:
    import networkit

    networkit.setNumberOfThreads(1)
    same = networkit.Graph(graph.vcount())
    for ends in graph.get_edgelist():
        same.addEdge(*ends)
    return same


def curveball_from_degrees(degrees: list[int]) -> None:
    """Havel–Hakimi, and twenty rounds."""
    import networkit

    networkit.setNumberOfThreads(1)
    # The trader does not keep its graph alive.
    start = networkit.generators.HavelHakimiGenerator(degrees).generate()
    trader = networkit.randomization.GlobalCurveball(start, 20)
    trader.run()
    trader.getGraph()


def graph_tool_seconds(graph: Any, model: str, options: argparse.Namespace) -> float | None:
    """Five sweeps of `random_rewire`, at their best of three. None where graph-tool is not installed."""
    np.savetxt("for-graph-tool.txt", graph.get_edgelist(), fmt="%d")
    program = f"""
import time, numpy, graph_tool, graph_tool.generation
graph_tool.openmp_set_num_threads(1)
def seconds():
    graph = graph_tool.Graph(numpy.loadtxt("for-graph-tool.txt", dtype=int), directed=False)
    start = time.process_time()
    # Without blocks, the constrained model keeps the joint degrees.
    graph_tool.generation.random_rewire(graph, model={model!r}, n_iter=5)
    return time.process_time() - start
print(min(seconds() for _ in range(3)))
"""
    done = subprocess.run([options.graph_tool, "-c", program], capture_output=True, text=True, check=False)
    return None if "No module named" in done.stderr else float(done.stdout or done.stderr)


def geometric() -> tuple[str, Path, Any]:
    import igraph

    points = np.random.default_rng(1).random((400, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    reach = np.quantile(distances[np.triu_indices(400, 1)], 0.2)
    links = np.argwhere(np.triu(distances < reach, 1))
    np.savetxt("geometric.txt", links, fmt="%d")
    return "a geometric graph of 400 nodes and density 0.2", Path("geometric.txt"), igraph.Graph(edges=links.tolist())


def copies_alone(name: str, path: Path, graph: Any, options: argparse.Namespace) -> None:
    import networkit

    start, flags = in_networkit(graph), f"--null degrees --statistics max_degree --samples {2 * SAMPLES}"
    our_seconds, traded = in_turn(
        3,
        lambda: ours("compare", path, flags),
        lambda: min(cpu_of(networkit.randomization.GlobalCurveball(start, 5).run) for _ in range(10)),
    )
    row(f"`compare {flags}` on {name}, against five rounds of GlobalCurveball", our_seconds, 2 * SAMPLES * traded)
    if (swept := graph_tool_seconds(graph, "configuration", options)) is not None:
        row("The same against five sweeps of graph-tool", our_seconds, 2 * SAMPLES * swept)


def one_large_copy() -> None:
    def degrees_of(flags: str) -> list[int]:
        timed(PROGRAM, "generate", "--weights", "scale-free:2.1", *flags.split(), "--seed", 1, "--out", "large.txt")
        return list(np.bincount(np.loadtxt("large.txt", dtype=np.int64).ravel()).tolist())

    peer = "against Havel–Hakimi and twenty rounds of GlobalCurveball"
    degrees = degrees_of("--nodes 2^20")
    theirs = partial(cpu_of, partial(curveball_from_degrees, degrees))
    copy = partial(ours, "randomise", Path("large.txt"), "--out copy.txt")
    row(f"One copy by `randomise` of `scale-free:2.1` at 2^20, {peer}", *in_turn(3, copy, theirs))
    degrees = degrees_of("--nodes 2^18 --ensemble multi")
    np.savetxt("degrees.txt", degrees, fmt="%d")
    theirs = partial(cpu_of, partial(curveball_from_degrees, degrees))
    wired = partial(ours, "generate", Path("--degrees=degrees.txt"), "--out copy.txt")
    row(f"`generate --degrees` of a multigraph's degrees at 2^18, {peer}", *in_turn(3, wired, theirs))


def null(options: argparse.Namespace) -> None:
    """Whole commands, against the peers' best of ten calls for each sample."""
    import igraph
    import networkit

    copies_alone(*network("CondMat", options.networks), options)
    copies_alone(*network("wiki-Vote", options.networks), options)
    copies_alone(*geometric(), options)
    one_large_copy()

    name, path, graph = network("CondMat", options.networks)
    start = in_networkit(graph)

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
