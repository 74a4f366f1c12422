"""The nulls, the caller's statistics, many networks, and stored comparisons."""

import shutil
import subprocess
import sys
from collections import Counter

import minifield as mf
import networkx as nx
import numpy as np
import pandas as pd
import pytest

KARATE = nx.karate_club_graph()
BARE = nx.Graph(list(KARATE.edges))
QUICK = {"null": "degrees", "samples": 20, "seed": 1}


@pytest.mark.parametrize("null", ["joint", "groups", "links", "strengths", "labels"])
def test_every_null_gives_the_commands_table_and_copies(command, null):
    nx.write_graphml(KARATE, "karate.graphml")
    flags = f"karate.graphml --weighted --groups club --null {null} --seed 1"
    keywords = {"weighted": True, "groups": "club", "null": null, "seed": 1}
    assert mf.compare("karate.graphml", **keywords).to_dicts() == command(f"compare {flags} --format json")
    command(f"randomise {flags} --out copy.graphml")
    copy = mf.randomise("karate.graphml", **keywords)[0].to_networkx()
    assert nx.utils.edges_equal(copy.edges(data="weight"), nx.read_graphml("copy.graphml").edges(data="weight"))


def test_a_directed_graph_keeps_its_modes_and_its_mutual_pairs():
    graph = nx.bipartite.random_graph(8, 12, 0.3, seed=1, directed=True)
    shuffled = nx.DiGraph()
    shuffled.add_nodes_from(sorted(graph.nodes(data=True), key=lambda node: node[0] % 3))
    shuffled.add_edges_from(graph.edges)
    copy = mf.randomise(shuffled, null="mutual", directed=True, bipartite=True, seed=1)[0].to_networkx()
    assert dict(copy.out_degree) == dict(graph.out_degree) and set(copy.edges) != set(graph.edges)
    assert all((a < 8) != (b < 8) for a, b in copy.edges) and nx.reciprocity(copy) == nx.reciprocity(graph)


def test_a_statistic_may_have_parts():
    def cores(graph):
        return Counter(nx.core_number(graph.to_networkx()).values())

    statistics = {
        "cores": cores,
        "top": lambda g: np.sort(g.degrees)[-2:],
        "labelled": lambda g: pd.Series({"links": len(g.links)}),
    }
    table = mf.compare(BARE, statistics=statistics, **QUICK)
    observed = dict(table.select("observable", "observed").rows())
    assert [observed[name] for name in ("cores[4]", "top[0]", "top[1]", "labelled[links]")] == [10, 16, 17, 78]
    assert set(table["samples"]) == {20}
    with pytest.warns(mf.MinifieldWarning, match=r"rare\[\d+,\d+\] is missing in"):
        mf.compare(BARE, statistics={"rare": lambda g: dict.fromkeys(map(tuple, g.links.tolist()), 1)}, **QUICK)
    with pytest.raises(TypeError, match="must be a number"):
        mf.compare(BARE, statistics={"words": lambda g: {"a": "b"}}, **QUICK)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="exceptions have no notes")
@pytest.mark.parametrize(
    "statistic", [nx.transitivity, nx.density, nx.diameter, lambda g: g.number_of_edges(), lambda g: len(g.nodes())]
)
def test_a_function_for_networkx_gets_a_hint_beside_its_exception(statistic):
    with pytest.raises((AttributeError, TypeError)) as raised:
        mf.compare(BARE, statistics=[statistic], **QUICK)
    assert "to_networkx()" in raised.value.__notes__[0]
    with pytest.raises(ZeroDivisionError) as raised:
        mf.compare(BARE, statistics=[lambda g: 1 / 0], **QUICK)
    assert not hasattr(raised.value, "__notes__")


def test_each_of_many_networks_is_measured_on_its_own_nodes():
    networks = {"ann": BARE, "bo": nx.relabel_nodes(nx.petersen_graph(), lambda node: node + 100)}
    table = mf.compare(networks, statistics=[lambda g: max(g.names)], **QUICK)
    assert table.select("network", "observed", "mean").rows() == [("ann", 33, 33), ("bo", 109, 109)]
    with pytest.raises(TypeError, match="cy: a network must be"):
        mf.compare({**networks, "cy": 3}, **QUICK)


def test_a_stored_comparison_goes_on_and_is_reported():
    db = mf.Database("stored.db")
    named = nx.relabel_nodes(KARATE, lambda node: f"member {node}")
    keywords = {"weighted": True, "groups": "club", "null": "groups", "seed": 1}
    assert db.compare({"karate": named}, samples=20, **keywords).height > 5
    longer = db.extend(comparison=1, samples=50)
    assert longer.equals(mf.compare({"karate": named}, samples=50, out="plain", **keywords))
    assert db.query("SELECT name, group_name FROM network_nodes WHERE node = 33").row(0) == ("member 33", "Officer")
    assert db.comparisons().select("network", "null_model", "status").rows() == [("karate", "groups", "complete")]
    page = db.report("stored", comparison=1)
    assert page.read_bytes() == (page.parent.parent / "plain/index.html").read_bytes()
    db.delete(comparison=1)
    assert db.comparisons().is_empty()


def test_only_the_function_itself_adds_to_its_samples(command):
    calls = []

    def first_end(graph):
        calls.append(1)
        if len(calls) == 30:
            raise KeyboardInterrupt
        return graph.links[:, 0].sum()

    db = mf.Database()
    keywords = {"statistics": [first_end], "null": "degrees", "samples": 100, "seed": 1, "threads": 1}
    with pytest.raises(KeyboardInterrupt):
        db.compare(BARE, **keywords)
    assert db.comparisons().select("status", "drawn").row(0) == ("unfinished", 24)
    assert "repeat the call" in command("resume")
    assert "first_end" in command("extend --comparison 1 --samples 200", status=2)
    assert db.compare(BARE, **keywords).equals(mf.compare(BARE, **keywords))
    command("report")

    def changed(graph):
        return 1.0

    changed.__name__ = "first_end"
    with pytest.raises(ValueError, match="another name"):
        db.compare(BARE, **{**keywords, "statistics": [changed]})


@pytest.mark.skipif(not shutil.which("sqlite3"), reason="needs the sqlite3 shell")
def test_the_sqlite3_shell_shows_the_printed_findings():
    table = mf.Database().compare(BARE, **QUICK)
    sql = "SELECT observable, stands_out FROM findings ORDER BY place"
    shown = subprocess.run(
        ["sqlite3", "minifield.db", sql], capture_output=True, timeout=600, text=True, check=True
    ).stdout
    assert shown.split() == [f"{name}|{flag}" for name, flag in table.select("observable", "stands_out").rows()]


@pytest.mark.parametrize("samples", [20, 40])
def test_another_function_of_the_same_name_and_value_gets_no_stored_samples(samples):
    def triangles(graph):
        return sum(nx.triangles(graph.to_networkx()).values()) / 3

    db = mf.Database()
    table = db.compare(BARE, statistics={"mine": triangles}, **QUICK)
    stored = db.path.read_bytes()
    with pytest.raises(ValueError, match="other values of mine"):
        db.compare(BARE, statistics={"mine": lambda graph: 45}, **{**QUICK, "samples": samples})
    assert db.path.read_bytes() == stored and db.compare(BARE, statistics={"mine": triangles}, **QUICK).equals(table)
