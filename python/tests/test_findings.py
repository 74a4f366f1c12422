"""What stands out among the caller's own statistics."""

from collections import Counter
from statistics import NormalDist

import minifield as mf
import networkx as nx
import numpy as np
import polars as pl
import pytest

KARATE = nx.Graph(list(nx.karate_club_graph().edges))
DEGREES = {"null": "degrees", "seed": 1}


def triangles_by_node(graph):
    matrix = np.zeros((len(graph.degrees),) * 2)
    matrix[tuple(graph.links.T)] = matrix[tuple(graph.links.T[::-1])] = 1
    return (matrix @ matrix * matrix).sum(axis=1) / 2


def rare_counts(graph):
    """The links between nodes of nearby numbers, of which each is seldom there."""
    return Counter((a, b) for a, b in np.sort(graph.links).tolist() if b - a <= 5)


def triangles(graph):
    return triangles_by_node(graph).sum() / 3


def has_a_finding_by_z(table):
    """A rule that takes every statistic for a Gaussian."""
    if ((table["sd"] == 0) & (table["observed"] != table["mean"])).any():
        return True
    tests = table.drop_nulls("z")
    least_z = max(3, NormalDist().inv_cdf(1 - 0.005 / max(tests.height, 1)))
    return any(abs(z) > least_z and p * (n + 1) < 2.5 for z, p, n in tests.select("z", "p", "samples").rows())


@pytest.mark.parametrize(("statistic", "nodes"), [(triangles_by_node, 100), (rare_counts, 200)])
def test_many_skewed_parts_seldom_give_a_finding_and_a_rule_by_z_fails_that(statistic, nodes):
    own = mf.randomise(nx.gnm_random_graph(nodes, 200, seed=1), count=200, seed=0)
    tables = [
        mf.compare(network, statistics=[statistic], null="degrees", samples=100, seed=seed)
        for seed, network in enumerate(own, start=1)
    ]
    # 1 % of 200 exceeds 6 with a chance of 0.004.
    assert sum(table["stands_out"].sum() > 0 for table in tables) <= 6
    assert sum(has_a_finding_by_z(table) for table in tables) > 12


def test_one_true_finding_is_not_lost_among_many_parts():
    graph = nx.gnm_random_graph(100, 200, seed=1)
    graph.add_edges_from(nx.complete_graph(9).edges)
    table = mf.compare(graph, statistics=[triangles, rare_counts], **DEGREES)
    assert table.filter(pl.col("observable") == "triangles")["stands_out"].item() == 1


@pytest.mark.parametrize("scale", [1e200, 1e-200])
def test_the_scale_of_a_statistic_changes_nothing(scale, tmp_path):
    teams = nx.connected_caveman_graph(6, 5)
    plain = mf.compare(teams, statistics=[triangles], **DEGREES).row(0, named=True)
    scaled = mf.compare(teams, statistics=[lambda g: scale * triangles(g)], out="page", **DEGREES).row(0, named=True)
    assert scaled["stands_out"] == 1 and scaled["q"] == plain["q"] and scaled["z"] == pytest.approx(plain["z"])
    assert scaled["sd"] / scale == pytest.approx(plain["sd"])
    assert not any("NaN" in file.read_text() for file in (tmp_path / "page").rglob("*.svg"))


@pytest.mark.parametrize("undefined", [np.inf, np.ma.masked, np.ma.array(5.0, mask=True)])
def test_infinite_and_masked_values_are_undefined(undefined):
    def where_odd(value):
        return lambda graph: triangles(graph) if triangles(graph) % 2 else value

    table = mf.compare(KARATE, statistics=[where_odd(undefined)], **DEGREES)
    expected = mf.compare(KARATE, statistics=[where_odd(np.nan)], **DEGREES)
    assert table.drop("note").equals(expected.drop("note")) and 50 < table["samples"].item() < 150
    assert undefined is not np.inf or "count as undefined" in table["note"].item()


def test_masked_parts_are_undefined():
    table = mf.compare(KARATE, statistics=[lambda g: np.ma.array([triangles(g), 7], mask=[0, 1])], **DEGREES)
    assert table["observed"].to_list() == [45, None] and "undefined" in table["note"][1]
