"""The costly statistics of one large graph, against SciPy and igraph."""

import argparse
import json
import shutil
from functools import partial
from typing import Any

import numpy as np
from harness import PROGRAM, Run, cpu_of, in_turn, report, timed

NODES = 2**18
GRAPHS = 4
#: Those that `percolation_threshold` takes of a graph of this size.
ORDERS = 4
MODELS = ("scale-free:2.5", "power:2.5,min=2,max=sqrt --ensemble quenched", "poisson:4")


def stored_graphs(model: str) -> Run:
    return Run(f"--weights {model} --nodes {NODES} --chains {GRAPHS} --burn-in 30 --sweeps 1", "graphs.db")


def ours(statistic: str) -> tuple[float, float]:
    """The whole command's seconds for each graph, and the mean."""
    shutil.copy("graphs.db", "copy.db")
    done = timed(PROGRAM, "measure", "--db", "copy.db", "--statistics", statistic, "--threads", 1, "--format", "json")
    return done.cpu / GRAPHS, json.loads(done.output)[0]["mean"]


def seconds(statistic: str) -> float:
    return ours(statistic)[0]


def ihara_bass(adjacency: Any) -> Any:
    import scipy.sparse as sp

    one = sp.eye(adjacency.shape[0])
    return sp.block_array([[adjacency, one - sp.diags(adjacency.sum(axis=1))], [one, None]], format="csr")


def against_peers(model: str) -> None:
    import igraph
    import scipy.sparse as sp
    from scipy.sparse.linalg import eigs, eigsh

    blobs = stored_graphs(model).rows("SELECT graph FROM snapshots")
    all_links = [np.frombuffer(blob, "<u4").reshape(-1, 2) for (blob,) in blobs]
    halves = [sp.csr_array((np.ones(len(links)), tuple(links.T)), shape=(NODES, NODES)) for links in all_links]
    matrices = [half + half.T for half in halves]
    graphs = [igraph.Graph(NODES, links) for links in all_links]

    def on_the_core(matrix: Any, graph: Any) -> Any:
        core = np.array(graph.coreness()) >= 2
        return eigs(ihara_bass(matrix[core][:, core]), which="LR", **solver)[0].real

    def components() -> float:
        # A graph remembers that it is connected.
        fresh = [igraph.Graph(NODES, links) for links in all_links]
        return cpu_of(lambda: [graph.connected_components() for graph in fresh])

    solver = {"k": 1, "tol": 1e-6, "return_eigenvectors": False}
    peers: dict[str, tuple[str, Any]] = {
        "adjacency_eigenvalue": ("`eigsh`", lambda: [eigsh(each, which="LA", **solver)[0] for each in matrices]),
        "nonbacktracking_eigenvalue": ("`eigs`", lambda: list(map(on_the_core, matrices, graphs))),
        "percolation_threshold": ("`connected_components`", None),
    }
    for statistic, (name, peer) in peers.items():
        our_seconds, theirs = in_turn(3, partial(seconds, statistic), partial(cpu_of, peer) if peer else components)
        theirs /= GRAPHS
        if peer is None:
            our_seconds /= ORDERS
        elif abs(ours(statistic)[1] / np.mean(peer()) - 1) > 1e-6:
            raise RuntimeError(f"{statistic} of {model} differs from SciPy's")
        what = f"`{statistic}`, `{model}`, against {name}"
        report(what, f"{theirs / our_seconds:.1f}× faster", f"{our_seconds * 1e3:.0f} ms against {theirs * 1e3:.0f} ms")


def measures(_: argparse.Namespace) -> None:
    """The peers get their adjacency matrices and their graphs for nothing."""
    for model in MODELS:
        against_peers(model)
    stored_graphs("scale-free:3.5 --ensemble tree")
    paths, giant = in_turn(5, partial(seconds, "path_length"), partial(seconds, "giant_nodes"))
    detail = f"{paths * 1e3:.0f} ms against {giant * 1e3:.0f} ms"
    report("`path_length` of a tree, against its `giant_nodes`", f"{paths / giant:.1f}× the time", detail)
