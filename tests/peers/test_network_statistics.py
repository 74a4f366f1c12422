"""Each statistic of `compare` against igraph, NetworkX or its definition, on random graphs."""

import itertools
import sqlite3

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

SIZES = [(12, 0.5), (40, 0.05), (70, 0.3), (300, 0.006), (600, 0.01)]


def observed(minifield, graph, flags):
    nx.write_graphml(graph, "graph.graphml")
    rows = minifield(f"compare graph.graphml --null degrees --samples 2 --seed 1 --format json {flags}")
    return {row["observable"]: row["observed"] for row in rows}


def weighted(graph, seed):
    weights = np.random.default_rng(seed).lognormal(size=graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights.tolist(), strict=True)), "weight")
    return graph


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("nodes", "density"), SIZES)
def test_distances(minifield, nodes, density, directed):
    graph = weighted(nx.gnp_random_graph(nodes, density, seed=nodes, directed=directed), nodes)
    names = "path_length,efficiency,weighted_path_length"
    ours = observed(minifield, graph, f"--weighted --statistics {names}" + " --directed" * directed)
    same = igraph.Graph.from_networkx(graph)
    assert ours["path_length"] == pytest.approx(same.average_path_length(), rel=1e-12)
    assert ours["efficiency"] == pytest.approx(np.mean(same.harmonic_centrality(mode="out")), rel=1e-12)
    lengths = [1 / weight for weight in same.es["weight"]]
    assert ours["weighted_path_length"] == pytest.approx(same.average_path_length(weights=lengths), rel=1e-12)


@pytest.mark.parametrize(("nodes", "density"), SIZES)
def test_triads(minifield, nodes, density):
    graph = nx.gnp_random_graph(nodes, density, seed=nodes, directed=True)
    graph.add_edges_from([(b, a) for a, b in list(graph.edges)[::3]])
    census = {f"triads[{name}]": count for name, count in nx.triadic_census(graph).items()}
    connected = {name: count for name, count in census.items() if name[7:10] not in ("003", "012", "102")}
    assert observed(minifield, graph, "--directed --statistics triads") == connected


@pytest.mark.parametrize(("nodes", "density"), SIZES)
def test_clustering_clubs_and_groups(minifield, nodes, density):
    graph = weighted(nx.gnp_random_graph(nodes, density, seed=nodes), nodes)
    nx.set_node_attributes(graph, {node: node % 3 for node in graph}, "team")
    ours = observed(minifield, graph, "--weighted --groups team --statistics weighted_clustering,rich_club,homophily")
    assert ours.pop("weighted_clustering") == pytest.approx(nx.average_clustering(graph, weight="weight"), rel=1e-12)
    assert ours.pop("homophily") == pytest.approx(np.trace(nx.attribute_mixing_matrix(graph, "team")), rel=1e-12)
    clubs = nx.rich_club_coefficient(graph, normalized=False)
    assert 1 <= len(ours) <= 12
    for name, value in ours.items():
        k = int(name.removeprefix("rich_club[").removesuffix("]"))
        assert value == pytest.approx(clubs[k], rel=1e-12) and sum(degree > k for _, degree in graph.degree) >= 5


@pytest.mark.parametrize(("rows", "columns", "density"), [(6, 9, 0.5), (30, 12, 0.1), (25, 40, 0.8)])
def test_nestedness_and_checkerboards(minifield, rows, columns, density):
    graph = nx.bipartite.random_graph(rows, columns, density, seed=rows)
    ours = observed(minifield, graph, "--bipartite --statistics nodf,c_score")
    modes = [[set(graph[node]) for node in mode] for mode in (range(rows), range(rows, rows + columns))]
    pairs = [pair for mode in modes for pair in itertools.combinations(mode, 2)]
    nested = [len(a & b) / min(len(a), len(b)) if a and b and len(a) != len(b) else 0 for a, b in pairs]
    checkers = [len(a - b) * len(b - a) for a, b in itertools.combinations(modes[0], 2)]
    assert [ours["nodf"], ours["c_score"]] == pytest.approx([100 * np.mean(nested), np.mean(checkers)], rel=1e-12)


def test_another_sqlite_reads_the_findings_and_the_network(minifield):
    graph = nx.karate_club_graph()
    nx.write_graphml(graph, "graph.graphml")
    rows = minifield("compare graph.graphml --weighted --groups club --seed 1 --db stored.db --format json")
    db = sqlite3.connect("stored.db")
    columns = ["observable", "observed", "mean", "sd", "z", "p", "stands_out"]
    stored = db.execute(f"SELECT {', '.join(columns)} FROM findings ORDER BY comparison_id, place").fetchall()
    assert stored == [tuple(row[column] for column in columns) for row in rows]
    means = pd.read_sql("SELECT * FROM null_samples", db).groupby(["comparison_id", "observable"], sort=False)["value"]
    assert sorted(means.mean()) == pytest.approx(sorted(row["mean"] for row in rows))
    assert db.execute("SELECT sum(weight) FROM network_links").fetchone() == (graph.size("weight"),)
    assert dict(db.execute("SELECT CAST(name AS INTEGER), group_name FROM network_nodes")) == dict(graph.nodes("club"))
