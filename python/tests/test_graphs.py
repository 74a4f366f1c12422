"""Graphs go in and come out as they were."""

import multiprocessing
import pickle
import tracemalloc
from pathlib import Path

import igraph
import minifield as mf
import networkx as nx
import numpy as np
import polars as pl
import pytest
import scipy.sparse

pytestmark = pytest.mark.filterwarnings("error::minifield.MinifieldWarning")


def labelled(directed=False):
    graph = nx.gnm_random_graph(30, 90, seed=1, directed=directed)
    graph = nx.relabel_nodes(graph, {0: (1, "a"), 1: "1", 2: frozenset([2]), 3: 2.5, 4: object()})
    graph.add_node(("alone",))
    return graph


def test_labels_and_isolated_nodes_survive():
    graph = labelled()
    copy = mf.randomise(graph, seed=1)[0].to_networkx()
    assert all(ours is theirs for ours, theirs in zip(copy, graph, strict=True))
    assert dict(copy.degree) == dict(graph.degree) and not nx.utils.edges_equal(copy.edges, graph.edges)
    again = mf.randomise(mf.randomise(graph, seed=1)[0].to_igraph(), seed=2)[0].to_igraph()
    assert dict(zip(again.vs["name"], again.degree(), strict=True)) == dict(graph.degree)


def test_directions_are_kept_unless_dropped():
    graph = labelled(directed=True)
    degrees = [[degree for _, degree in view] for view in (graph.in_degree, graph.out_degree)]
    for network in (graph, igraph.Graph.from_networkx(graph), nx.to_scipy_sparse_array(graph)):
        copy = mf.randomise(network, seed=1)[0]
        assert [copy.to_scipy().sum(axis=axis).tolist() for axis in (0, 1)] == degrees
        assert copy.to_networkx().is_directed() and copy.to_igraph().is_directed()
    with pytest.warns(mf.MinifieldWarning, match="repeated link"):
        plain = mf.randomise(graph, directed=False, seed=1)[0]
    assert dict(plain.to_networkx().degree) == dict(graph.to_undirected().degree)
    with pytest.raises(ValueError, match="no directions"):
        mf.randomise(labelled(), directed=True)


def test_two_modes_in_any_order():
    women = nx.davis_southern_women_graph()
    mixed = nx.Graph()
    mixed.add_nodes_from(sorted(women.nodes(data=True)))
    mixed.add_edges_from(women.edges)
    copy = mf.randomise(mixed, seed=1)[0].to_networkx()
    assert list(copy.nodes(data=True)) == list(mixed.nodes(data=True)) and dict(copy.degree) == dict(mixed.degree)
    assert all(copy.nodes[a]["bipartite"] != copy.nodes[b]["bipartite"] for a, b in copy.edges)
    assert nx.is_bipartite(mf.randomise(nx.Graph(mixed.edges), bipartite=True, seed=1)[0].to_networkx())
    with pytest.warns(mf.MinifieldWarning, match="bipartite"):
        assert not nx.is_bipartite(mf.randomise(mixed, bipartite=False, seed=1)[0].to_networkx())

    matrix = nx.bipartite.biadjacency_matrix(women, women.graph["top"])
    expected = [*matrix.sum(axis=1), *matrix.sum(axis=0)]
    assert mf.randomise(matrix, seed=1)[0].degrees.tolist() == expected
    with pytest.warns(mf.MinifieldWarning, match="stands for two nodes"):
        apart = mf.randomise(np.column_stack(matrix.nonzero()), bipartite=True, seed=1)[0]
    assert apart.degrees.tolist() == expected and apart.to_networkx().degree[(1, 0)] == expected[18]
    with pytest.raises(ValueError, match="odd"):
        mf.randomise(labelled(), bipartite=True)


def test_every_form_of_one_network_gives_the_same_copies():
    graph = nx.karate_club_graph()
    nx.set_edge_attributes(graph, 1, "weight")
    links = np.array(graph.edges)
    forms = [
        links,
        links[::-1, ::-1].astype(float),
        np.asfortranarray(links.astype(np.int16)),
        links.tolist(),
        graph.edges,
        pl.DataFrame(links),
        igraph.Graph(links.tolist()),
        scipy.sparse.coo_matrix(nx.to_scipy_sparse_array(graph)),
        mf.Graph(links),
    ]
    expected = mf.randomise(graph, seed=1)[0]
    assert expected.degrees.tolist() == [degree for _, degree in graph.degree]
    for form in forms:
        assert np.array_equal(mf.randomise(form, seed=1)[0].links, expected.links), type(form)
    with pytest.warns(mf.MinifieldWarning, match="isolated"):
        assert mf.randomise(links + 1, seed=1)[0].nodes == 35
    assert sorted(mf.randomise((links + 1).tolist(), seed=1)[0].names) == list(range(1, 35))


def test_a_multigraph_keeps_its_loops_and_repeats():
    graph = next(mf.sample("scale-free:2.1", nodes=500, ensemble="multi", seed=1))
    assert (graph.links[:, 0] == graph.links[:, 1]).any()
    for degrees in (
        dict(graph.to_networkx().degree).values(),
        graph.to_igraph().degree(),
        graph.to_scipy().sum(axis=1),
    ):
        assert list(degrees) == graph.degrees.tolist()
    with pytest.warns(mf.MinifieldWarning, match="dropped"):
        mf.randomise(graph, seed=1)


def test_arrays_are_the_librarys_own_and_powers_do_not_overflow():
    graph = next(mf.sample({1: 3, 2: 1, 3: 1}, nodes=100, seed=1))
    assert not graph.links.flags.owndata and not graph.links.flags.writeable and graph.links is graph.links
    assert (mf.Graph([(0, leaf) for leaf in range(1, 5001)]).degrees ** 3).max() == 5000**3


def links_of(graph):
    return mf.randomise(graph, seed=1)[0]


def test_graphs_cross_to_other_processes():
    Path("links.txt").write_text("".join(f"{a} {b}\n" for a, b in nx.karate_club_graph().edges))
    graphs = [mf.read("links.txt"), next(mf.sample("poisson:4", nodes=50, seed=1))]
    graphs += mf.randomise(nx.davis_southern_women_graph(), seed=1)
    assert pickle.loads(pickle.dumps(graphs)) == graphs
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(links_of, graphs) == list(map(links_of, graphs))


def test_own_statistics_see_the_copies_with_their_names():
    graph = nx.karate_club_graph()
    nx.set_edge_attributes(graph, 1, "weight")
    own = {
        "mine": lambda g: sum(nx.triangles(g.to_networkx()).values()) / 3,
        "leader": lambda g: g.to_networkx().degree[33],
    }
    table = mf.compare(graph, null="degrees", statistics=own, samples=50, seed=1)
    assert table.filter(observable="mine").row(0)[2:] == table.filter(observable="triangles").row(0)[2:]
    assert table.filter(observable="leader")["mean", "sd"].row(0) == (17, 0)


@pytest.mark.parametrize("ensemble", ["simple", "multi"])
def test_endless_graphs_of_given_degrees_are_a_stream(ensemble):
    keywords = {"degrees": [3] * 40, "ensemble": ensemble, "seed": 1, "threads": 2}
    endless = mf.sample(**keywords)
    tracemalloc.start()
    for graph, listed in zip(endless, list(mf.sample(count=1100, **keywords)), strict=False):
        assert graph == listed
    del graph, listed
    tracemalloc.reset_peak()
    before, _ = tracemalloc.get_traced_memory()
    for _ in range(20_000):
        next(endless)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    # A list of them would hold megabytes of arrays.
    assert peak - before < 200_000


def test_more_copies_than_the_memory_holds_are_refused_at_once():
    with pytest.raises(ValueError, match="a list of 1000000 such graphs needs"):
        mf.randomise(nx.gnm_random_graph(5000, 20000), count=10**6, memory="1G")
