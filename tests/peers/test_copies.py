"""The copies of networks on which swaps are slow, against a long chain of igraph's."""

import random

import igraph
import networkx as nx
import numpy as np
import pytest


def nested(nodes):
    """A threshold graph, with the pairs near its threshold linked at random."""
    rng = np.random.default_rng(1)
    height = np.add.outer(*[rng.random(nodes)] * 2) + rng.uniform(-0.08, 0.08, (nodes, nodes))
    return nx.Graph(np.argwhere(np.triu(height > 0.7, 1)).tolist())


def hub_ruled():
    """Three hubs hold most ends, so they are nearly always linked to each other."""
    graph = nx.gnm_random_graph(300, 100, seed=1)
    graph.add_edges_from((300 + hub, node) for hub, step in enumerate([1, 2, 5]) for node in range(hub, 280, step))
    return graph


def nearly_rigid():
    """Two triangles under a threshold graph."""
    graph = nx.disjoint_union(nx.complete_graph(3), nx.complete_graph(3))
    for node in range(6, 20):
        graph.add_edges_from([(node, other) for other in range(node) if node % 2])
    return graph


#: Each network, and the attempts for each link between two of igraph's samples.
CASES = {
    "dense": (lambda: nx.complement(nx.barabasi_albert_graph(40, 3, seed=1)), 100),
    "nested": (lambda: nested(40), 250),
    "hub-ruled": (hub_ruled, 100),
    "nearly rigid": (nearly_rigid, 300),
}
SAMPLES = 400


@pytest.mark.parametrize("name", CASES)
def test_means_agree_with_a_long_chain(minifield, name):
    build, attempts = CASES[name]
    graph = build()
    nx.write_edgelist(graph, "links.txt", data=False)
    chain = igraph.Graph.TupleList(graph.edges)
    random.seed(1)
    chain.rewire(20 * attempts * chain.ecount())
    theirs = []
    for _ in range(SAMPLES):
        chain.rewire(attempts * chain.ecount())
        theirs.append((len(chain.list_triangles()), chain.assortativity_degree()))
    rows = minifield(
        "compare links.txt --null degrees --statistics triangles,assortativity --samples 4000 --seed 1 --format json"
    )
    for row, values in zip(rows, np.transpose(theirs), strict=True):
        if row["sd"] == 0:
            assert values == pytest.approx(row["mean"])
            continue
        # Means of twenty samples allow for what igraph's chain remembers.
        error = np.hypot(values.reshape(-1, 20).mean(axis=1).std(ddof=1) / np.sqrt(SAMPLES / 20), row["sd"] / 4000**0.5)
        assert abs(row["mean"] - values.mean()) < 4 * error < 0.5 * row["sd"], (row, values.mean(), error)
        assert row["sd"] == pytest.approx(values.std(), rel=0.2)
