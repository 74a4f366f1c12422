"""The Python package against the Rust library, and against NetworkX."""

import argparse
from functools import partial

from harness import PROGRAM, cpu_of, in_turn, report, timed

WEIGHTS = "scale-free:2.5"


def python(_: argparse.Namespace) -> None:
    """Both sides time their own loop, without the start of the process."""
    import minifield
    import networkx

    def from_rust(nodes: int, count: int) -> float:
        return float(timed(PROGRAM.parent / "examples" / "timed_graphs", WEIGHTS, nodes, count).output)

    def from_python(nodes: int, count: int) -> float:
        graphs = minifield.sample(WEIGHTS, nodes=nodes, count=count, seed=1)
        return cpu_of(lambda: sum(len(graph.links) for graph in graphs))

    for nodes, count in ((100, 3000), (10_000, 100), (2**17, 5)):
        ours, rust = in_turn(9, partial(from_python, nodes, count), partial(from_rust, nodes, count))
        report(
            f"A graph of {nodes:,} nodes from Python, against from Rust",
            f"{ours / rust:.2f}× the time",
            f"{ours / count * 1e3:.3g} ms against {rust / count * 1e3:.3g} ms",
        )

    graph = networkx.barabasi_albert_graph(5002, 2, seed=1)
    swaps = 10 * graph.number_of_edges()

    def swapped() -> None:
        networkx.double_edge_swap(graph.copy(), nswap=swaps, max_tries=100 * swaps, seed=1)

    ours, theirs = in_turn(
        5,
        lambda: cpu_of(lambda: [copy.to_networkx() for copy in minifield.randomise(graph, count=100, seed=1)]),
        lambda: 100 * cpu_of(swapped),
    )
    report(
        "100 copies of a NetworkX graph of 10⁴ links, as NetworkX graphs, against `double_edge_swap` with ten swaps a link",
        f"{theirs / ours:.0f}× faster",
        f"{ours:.2f} s against 100 × {theirs / 100:.2f} s",
    )
