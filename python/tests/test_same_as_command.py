"""The same seed gives the same graphs and tables as the command."""

from pathlib import Path

import minifield as mf
import networkx as nx
import numpy as np
import pytest


def written(name):
    return [line.split() for line in Path(name).read_text().splitlines() if not line.startswith("%")]


def named(graph):
    names = graph.names or range(graph.nodes)
    return [[str(names[end]) for end in link] for link in graph.links]


def flags(keywords):
    return " ".join(f"--{name.replace('_', '-')} {'' if value is True else value}" for name, value in keywords.items())


@pytest.mark.parametrize(
    "keywords",
    [
        {"nodes": 300},
        {"nodes": 10_000},
        {"nodes": 300, "ensemble": "multi", "links": 250},
        {"nodes": 300, "ensemble": "tree"},
        {"nodes": 100, "method": "metropolis", "mean_degree": 1.8},
    ],
)
def test_sampled_graphs(command, keywords):
    command(f"generate --weights scale-free:2.5 {flags(keywords)} --count 6 --seed 3 --out g.txt")
    graphs = list(mf.sample("scale-free:2.5", count=6, seed=3, **keywords))
    assert [named(graph) for graph in graphs] == [written(f"g-{number}.txt") for number in range(1, 7)]
    assert next(mf.sample("scale-free:2.5", seed=4, **keywords)) != graphs[0]


def test_graphs_of_given_degrees(command):
    degrees = [5, 4, 3, 3, 2, 2, 2, 1, 1, 1]
    Path("degrees.txt").write_text("\n".join(map(str, degrees)))
    command("generate --degrees degrees.txt --count 9 --seed 3 --out g.txt")
    endless = mf.sample(degrees=degrees, seed=3)
    assert [named(next(endless)) for _ in range(9)] == [written(f"g-{number}.txt") for number in range(1, 10)]


@pytest.mark.parametrize("keywords", [{}, {"directed": True}, {"bipartite": True}, {"connected": True}])
def test_copies_and_tests(command, keywords):
    links = nx.gnm_random_graph(40, 200, seed=1, directed=True).edges
    Path("links.csv").write_text("from,to\n" + "".join(f"n{a},n{b}\n" for a, b in links))
    command(f"randomise links.csv {flags(keywords)} --count 3 --seed 3 --out g.txt")
    rows = command(f"compare links.csv {flags(keywords)} --samples 20 --seed 3 --format json")
    for network in (mf.read("links.csv"), "links.csv"):
        copies = mf.randomise(network, count=3, seed=3, **keywords)
        assert [named(copy) for copy in copies] == [written(f"g-{number}.txt") for number in range(1, 4)]
        assert mf.compare(network, samples=20, seed=3, **keywords).to_dicts() == rows
    assert mf.inspect("links.csv").to_dicts() == command("inspect links.csv --format json")


def test_runs_and_fits(command):
    db = mf.Database("python.db")
    summary = db.run("scale-free:3", nodes="2^7..2^9", ensemble=["simple", "multi"], snapshot_every=500, seed=3)
    run = "run --weights scale-free:3 --nodes 2^7..2^9 --ensemble simple,multi --snapshot-every 500 --seed 3"
    for table, line in [
        (summary, run),
        (db.runs(), "runs"),
        (db.summary(run=[1, 2]), "summary --run 1,2"),
        (db.fit_cutoff(observable="second_moment"), "fit cutoff --observable second_moment"),
        (db.fit_suppression(min_nodes=256), "fit suppression --min-nodes 256"),
        (db.query("SELECT*FROM[summaries]"), "query SELECT*FROM[summaries]"),
        (db.check(), "check"),
        (mf.predict("scale-free:2.1", nodes=[2**20, 2**40]), "predict --weights scale-free:2.1 --nodes 2^20,2^40"),
    ]:
        assert table.to_dicts() == command(f"{line} --format json"), line
    command("report")
    assert db.report("out").read_bytes() == Path("minifield-report/index.html").read_bytes()
    command("export --run 2 --chain 3 --out last.txt")
    last = list(db.snapshots(2))[-1]
    assert named(last) == written("last.txt") and last.multi


def test_a_measure_of_every_sweep_is_the_summary():
    db = mf.Database()
    summary = db.run("scale-free:3", nodes=200, method="metropolis", sweeps=1500, chains=2, snapshot_every=1, seed=3)
    measured = db.measure(1, lambda graph: graph.degrees.max())
    columns = ["mean", "error", "tau", "ess", "r_hat"]
    assert np.allclose(measured[columns].row(0), summary.filter(observable="max_degree")[columns].row(0))
    assert measured["tau"].item() > 5
