"""NetworkX, igraph and SciPy read what minifield writes, and minifield reads what they write."""

import json
import subprocess
from collections import Counter
from pathlib import Path

import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io


def tally(links):
    return Counter(tuple(sorted((int(a), int(b)))) for a, b in links)


@pytest.mark.parametrize("ensemble", ["simple", "multi"])
def test_others_read_ours(minifield, ensemble):
    for kind in ("txt", "csv", "graphml", "gml", "net", "mtx", "graphml.gz", "gexf", "json"):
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
        nx.read_gexf("g.gexf"),
        nx.node_link_graph(json.loads(Path("g.json").read_text())),
    ):
        assert (len(graph), tally(graph.edges()), graph.is_directed()) == (40, links, False)

    assert tally(igraph.Graph.Read_Edgelist("g.txt", directed=False).get_edgelist()) == links
    for graph in (
        igraph.Graph.Read_GraphML("g.graphml"),
        igraph.Graph.Read_GML("g.gml"),
        igraph.Graph.Read_Pajek("g.net"),
    ):
        assert (graph.vcount(), tally(graph.get_edgelist()), graph.is_directed()) == (40, links, False)

    for graph in (
        networkit.graphio.GMLGraphReader().read("g.gml"),
        networkit.graphio.GraphMLReader().read("g.graphml"),
    ):
        # NetworKit drops the repeats of a link.
        assert (graph.numberOfNodes(), set(tally(graph.iterEdges()))) == (40, set(links))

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


def text_writers(graph):
    """Every text writer of NetworkX, igraph and pandas, with its default settings."""
    other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    other.vs["name"] = [str(name) for name in other.vs["name"]]
    frames = {"links": nx.to_pandas_edgelist(graph), "matrix": nx.to_pandas_adjacency(graph)}

    def dumped(convert):
        return lambda path: Path(path).write_text(json.dumps(convert(graph)))

    for name in dir(nx):
        if name.startswith("write_") and name != "write_network_text":
            yield f"nx.{name}", lambda path, name=name: getattr(nx, name)(graph, path)
    yield "nx.write_network_text", lambda path: nx.write_network_text(graph, path)
    for name in ("node_link_data", "adjacency_data", "cytoscape_data"):
        yield f"nx.{name}", dumped(getattr(nx, name))
    for name in ("adjacency", "dot", "edgelist", "gml", "graphml", "graphmlz", "leda", "lgl", "ncol", "pajek", "svg"):
        yield f"igraph.{name}", getattr(other, f"write_{name}")
    yield "igraph.dimacs", lambda path: other.write_dimacs(path, 0, 1, [1] * other.ecount())
    for kind, frame in frames.items():
        for name in ("csv", "json", "html", "string"):
            yield f"pandas.{kind}.{name}", getattr(frame, f"to_{name}")
        yield f"pandas.{kind}.bare", lambda path, frame=frame: frame.to_csv(path, index=False)
        yield f"pandas.{kind}.tabs", lambda path, frame=frame: frame.to_csv(path, sep="\t")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("naming", [lambda node: node, lambda node: f"n{node}"])
def test_every_writer_is_read_rightly_or_refused_by_name(minifield, naming):
    graph = nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges()), naming)
    refused = {}
    for name, write in text_writers(graph):
        write("written")
        ran = subprocess.run(
            ["minifield", "inspect", "written", "--format", "json"], capture_output=True, text=True, check=False
        )
        if ran.returncode == 0:
            (row,) = json.loads(ran.stdout)
            assert (row["nodes"], row["links"], row["triangles"]) == (34, 78, 45), name
        else:
            assert ran.returncode == 2 and ("this is " in ran.stderr or "this JSON is" in ran.stderr), (
                name,
                ran.stderr,
            )
            refused[name] = ran.stderr
    print(sorted(refused))
    assert not any(word in name for name in refused for word in ("edgelist", "graphml", "gml", "gexf", "csv", "pajek"))
