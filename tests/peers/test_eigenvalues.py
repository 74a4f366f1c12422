"""Both eigenvalues against dense solutions of their definitions, and against SciPy's sparse ones."""

import sqlite3

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import eigs, eigsh

BOTH = "--statistics adjacency_eigenvalue,nonbacktracking_eigenvalue"


def adjacency_matrix(links):
    size = links.max() + 1
    half = sp.csr_array((np.ones(len(links)), tuple(links.T)), shape=(size, size))
    return half + half.T


def hashimoto_matrix(links):
    """Step i may follow step j if it starts where that ends, and is not its reverse."""
    starts, ends = np.concatenate([links, links[:, ::-1]]).T
    steps = np.arange(len(starts))
    shape = (len(steps), links.max() + 1)
    leaving, arriving = (sp.csr_array((np.ones(len(steps)), (steps, nodes)), shape=shape) for nodes in (starts, ends))
    return arriving @ leaving.T - sp.csr_array((np.ones(len(steps)), (steps, np.roll(steps, len(links)))))


def right_values(links):
    matrix, hashimoto = adjacency_matrix(links), hashimoto_matrix(links)
    multigraph = nx.MultiGraph(links.tolist())
    most_cycles = max(
        multigraph.subgraph(nodes).number_of_edges() - len(nodes) + 1 for nodes in nx.connected_components(multigraph)
    )
    is_small = len(links) < 600
    adjacency = np.linalg.eigvalsh(matrix.toarray())[-1] if is_small else eigsh(matrix, 1, which="LA")[0][0]
    if most_cycles < 2:  # A numerical solution of these defective matrices would lose most of its digits.
        return [adjacency, most_cycles]
    values = np.linalg.eigvals(hashimoto.toarray()) if is_small else eigs(hashimoto, 1, which="LR")[0]
    return [adjacency, values.real.max()]


def theta(*lengths):
    graph = nx.Graph()
    for path, length in enumerate(lengths):
        nx.add_path(graph, ["a", *((path, step) for step in range(length)), "b"])
    return graph


GRAPHS = {
    "random": nx.gnm_random_graph(3000, 6000, seed=1),
    "critical": nx.gnm_random_graph(900, 520, seed=2),
    "hubs": nx.barabasi_albert_graph(3000, 2, seed=1),
    "forest": nx.disjoint_union(nx.random_labeled_tree(300, seed=1), nx.star_graph(4)),
    "path": nx.path_graph(500),
    "matching": nx.Graph([(0, 1), (2, 3)]),
    "cycle": nx.cycle_graph(101),
    "cycle with a tail": nx.tadpole_graph(9, 30),
    "long cycles": theta(40, 90, 150),
    "two modes": nx.bipartite.random_graph(40, 70, 0.08, seed=1),
    "complete two modes": nx.complete_bipartite_graph(2, 200),
    "grid": nx.grid_2d_graph(12, 25),
    "small dense piece": nx.disjoint_union(nx.random_regular_graph(3, 5000, seed=1), nx.complete_graph(5)),
    "nearly equal pieces": nx.disjoint_union_all(
        [nx.star_graph(200), nx.star_graph(201), theta(5, 5, 6), theta(5, 6, 5)]
    ),
    "dumbbell": nx.barbell_graph(6, 40),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_networks(minifield, name):
    links = np.array(nx.convert_node_labels_to_integers(GRAPHS[name]).edges)
    np.savetxt("graph.txt", links, fmt="%d")
    rows = minifield(
        f"compare graph.txt --input-format edgelist --null degrees {BOTH} --samples 2 --seed 1 --format json"
    )
    assert [row["observed"] for row in rows] == pytest.approx(right_values(links), rel=1e-6)


@pytest.mark.parametrize("model", ["scale-free:2.1 --nodes 200", "scale-free:3 --nodes 3000", "uniform:0-3 --nodes 6"])
def test_multigraphs(minifield, model):
    minifield(f"run --weights {model} --ensemble multi --snapshots 12 --seed 1")
    minifield(f"measure {BOTH}")
    db = sqlite3.connect("minifield.db")
    for chain, sweep, blob in db.execute("SELECT chain, sweep, graph FROM snapshots").fetchall():
        sql = "SELECT value FROM measurements WHERE (chain, sweep) = (?, ?) ORDER BY observable"
        found = [value for (value,) in db.execute(sql, (chain, sweep))]
        assert found == pytest.approx(right_values(np.frombuffer(blob, "<u4").reshape(-1, 2).astype(int)), rel=1e-6)
