"""Nulls of the caller's own."""

from pathlib import Path

import minifield as mf
import networkx as nx
import numpy as np
import pytest

KARATE = nx.Graph(list(nx.relabel_nodes(nx.karate_club_graph(), lambda node: f"m{node}").edges))
STATISTICS = {"clustering": nx.transitivity, "assortativity": nx.degree_assortativity_coefficient}


def swapped(graph, seed):
    return nx.double_edge_swap(graph.copy(), nswap=200, max_tries=10**5, seed=seed)


def assert_networkx_agrees(table, graphs):
    assert table["samples"].to_list() == [len(graphs)] * 2 and set(table["null"]) == {"mine"}
    for name, mean, sd in table.select("observable", "mean", "sd").rows():
        values = [STATISTICS[name](graph) for graph in graphs]
        assert (mean, sd) == pytest.approx((np.mean(values), np.std(values, ddof=1)), rel=1e-9)


def test_networkx_copies_give_its_own_mean_and_spread(command):
    graphs = [swapped(KARATE, seed) for seed in range(200)]
    Path("mine").mkdir()
    for number, graph in enumerate(graphs):
        nx.write_edgelist(graph, f"mine/{number}.txt", data=False)
    for copies in [{"mine": graphs}, {"mine": iter(graphs)}, {"mine": "mine"}, "mine"]:
        assert_networkx_agrees(mf.compare(KARATE, copies=copies, statistics=list(STATISTICS)), graphs)
    nx.write_edgelist(KARATE, "karate.txt", data=False)
    assert mf.compare("karate.txt", copies="mine").to_dicts() == command(
        "compare karate.txt --copies mine --format json"
    )

    made = {}

    def make(network, seed):
        return made.setdefault(seed, swapped(network.to_networkx(), seed))

    table = mf.compare(KARATE, copies={"mine": make}, statistics=list(STATISTICS), seed=1)
    assert_networkx_agrees(table, list(made.values()))
    assert len(made) == 200


def test_a_function_sees_the_names_of_a_copy_only_if_they_are_the_networks():
    def neighbours(graph):
        return -1 if graph.names is None else graph.to_networkx().degree["m0"]

    copies = {
        "reordered": [nx.Graph(list(KARATE.edges)[::-1])] * 2,
        "numbered": [nx.gnm_random_graph(34, 78, seed=seed) for seed in range(2)],
    }
    assert mf.compare(KARATE, copies=copies, statistics=[neighbours])["mean"].to_list() == [16, -1]


@pytest.mark.parametrize("form", [mf.Graph.to_networkx, mf.Graph.to_igraph, mf.Graph.to_numpy, lambda graph: graph])
@pytest.mark.parametrize("shape", [(12, 12), (7, 15)])
def test_our_own_copies_in_any_form_give_the_built_in_rows(form, shape):
    rng = np.random.default_rng(1)
    matrix = rng.integers(1, 9, shape) * (rng.random(shape) < 0.4) * (1 - np.eye(*shape))
    keywords = {"weighted": True, "null": "degrees", "seed": 1}
    copies = [form(copy) for copy in mf.randomise(matrix, 20, **keywords)]
    table = mf.compare(matrix, copies={"mine": copies}, samples=20, statistics="weighted_path_length", **keywords)
    assert table["mean"][1] == pytest.approx(table["mean"][0], rel=1e-12)


def test_wrong_copies_are_refused_and_endless_ones_end():
    for copies, error, cause in [
        ({"mine": [nx.DiGraph(KARATE)] * 2}, ValueError, "copy 1 of mine is directed"),
        ({"mine": lambda network, seed: nx.DiGraph(KARATE)}, ValueError, "is directed"),
        ({"mine": [KARATE]}, ValueError, "mine has 1"),
        ({"mine": [KARATE, 3]}, TypeError, "copy 2 of mine"),
        ({"mine": KARATE}, TypeError, "several networks"),
        ([KARATE, KARATE], TypeError, "dict by name"),
        ({"mine": lambda network, seed: 1 / 0}, ZeroDivisionError, "division"),
    ]:
        with pytest.raises(error, match=cause):
            mf.compare(KARATE, copies=copies)
    with pytest.warns(mf.MinifieldWarning, match="first 200"):
        assert set(mf.compare(KARATE, copies={"mine": mf.sample(degrees=dict(KARATE.degree), seed=1)})["samples"]) == {
            200
        }


def test_a_stored_function_goes_on_only_if_it_makes_the_same_copies():
    db = mf.Database()
    keywords = {"statistics": "triangles", "seed": 1}
    copies = {"mine": lambda network, seed: swapped(KARATE, seed)}
    db.compare(KARATE, copies=copies, samples=10, **keywords)
    longer = db.compare(KARATE, copies=copies, samples=20, **keywords)
    assert longer.equals(mf.compare(KARATE, copies=copies, samples=20, **keywords)) and len(db.comparisons()) == 1
    with pytest.raises(ValueError, match="another name"):
        db.compare(KARATE, copies={"mine": lambda network, seed: swapped(KARATE, seed + 1)}, samples=20, **keywords)
    assert db.report().is_file()
