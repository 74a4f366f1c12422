"""NetworkX, igraph and SciPy read what minifield writes, and minifield reads what they write."""

from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io


def tally(links):
    return Counter(tuple(sorted((int(a), int(b)))) for a, b in links)


@pytest.mark.parametrize("ensemble", ["simple", "multi"])
def test_others_read_ours(minifield, ensemble):
    for kind in ("txt", "csv", "graphml", "gml", "net", "mtx", "graphml.gz"):
        minifield(
            f"generate --weights uniform:0-12 --nodes 40 --links 80 --ensemble {ensemble} --seed 3 --out g.{kind}"
        )
    links = tally(np.loadtxt("g.txt", dtype=int))
    assert links.total() == 80 and len({end for link in links for end in link}) < 40
    assert (max(links.values()) > 1 and any(a == b for a, b in links)) == (ensemble == "multi")

    assert tally(pd.read_csv("g.csv")[["source", "target"]].to_numpy()) == links
    assert tally(nx.read_edgelist("g.txt", create_using=nx.MultiGraph).edges()) == links
    for graph in (
        nx.read_graphml("g.graphml"),
        nx.read_graphml("g.graphml.gz"),
        nx.read_gml("g.gml"),
        nx.read_pajek("g.net"),
    ):
        assert (len(graph), tally(graph.edges()), graph.is_directed()) == (40, links, False)

    assert tally(igraph.Graph.Read_Edgelist("g.txt", directed=False).get_edgelist()) == links
    for graph in (
        igraph.Graph.Read_GraphML("g.graphml"),
        igraph.Graph.Read_GML("g.gml"),
        igraph.Graph.Read_Pajek("g.net"),
    ):
        assert (graph.vcount(), tally(graph.get_edgelist()), graph.is_directed()) == (40, links, False)

    matrix = scipy.io.mmread("g.mtx").toarray()
    assert matrix.shape == (40, 40)
    assert Counter({(a, b): matrix[a, b] for a, b in zip(*np.triu(matrix).nonzero(), strict=True)}) == links


def test_we_read_theirs(minifield):
    graph = nx.karate_club_graph()
    graph.add_node(34)
    named = nx.relabel_nodes(graph, lambda node: f"né&<{node}>")
    for _, _, data in named.edges(data=True):
        data["note"] = "a, b; [c]"
    other = igraph.Graph(n=35, edges=list(graph.edges()))
    with_isolated = {
        "a.graphml": lambda path: nx.write_graphml(named, path),
        "a.gml.gz": lambda path: nx.write_gml(named, path),
        "a.net": lambda path: nx.write_pajek(named, path),
        "a.mtx": lambda path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
        "dense.mtx": lambda path: scipy.io.mmwrite(path, nx.to_numpy_array(graph)),
        "b.graphml": other.write_graphml,
        "b.gml": other.write_gml,
        "b.net": other.write_pajek,
    }
    without = {
        "a.txt": lambda path: nx.write_edgelist(named, path),
        "commas.txt": lambda path: nx.write_edgelist(named, path, delimiter=","),
        "weighted.txt": lambda path: nx.write_weighted_edgelist(graph, path),
        "a.csv": nx.to_pandas_edgelist(named).to_csv,
        "b.txt": other.write_edgelist,
        "b.ncol": lambda path: other.write_ncol(path, names=None, weights=None),
    }
    for path, write in (with_isolated | without).items():
        write(path)
        (row,) = minifield(f"inspect {path} --format json")
        assert (row["nodes"], row["links"], row["triangles"]) == (34 + (path in with_isolated), 78, 45), path
        assert row["assortativity"] == pytest.approx(other.assortativity_degree())
