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
            ["minifield", "inspect", "written", "--format", "json"],
            capture_output=True,
            timeout=600,
            text=True,
            check=False,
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


AWKWARD = ["a b", "#1", "c#d", "x,y;z", "é&<'>", 'say "hi"', "back\\slash", "%", "=1+1", "007", "7"]


def said_by(line):
    return subprocess.run(["minifield", *line.split()], capture_output=True, timeout=600, text=True, check=True).stderr


def of_igraph(graph, key):
    """With the names in the attribute `key`, which its GraphML reader spoils if they hold &."""
    return nx.relabel_nodes(
        graph.to_networkx(vertex_attr_hashable=None),
        {at: name.replace("&#38;", "&") for at, name in enumerate(graph.vs[key])},
    )


def summary(graph):
    """What a copy keeps."""
    return dict(graph.degree), sorted(float(weight) for _, _, weight in graph.edges(data="weight"))


@pytest.mark.parametrize("two_modes", [False, True])
@pytest.mark.parametrize("names", [AWKWARD, [f"n{number}" for number in range(11)]])
def test_others_read_our_names_link_weights_and_groups(minifield, names, two_modes):
    graph = nx.complete_bipartite_graph(5, 6) if two_modes else nx.circulant_graph(11, [1, 2])
    graph.remove_edges_from([(0, 5), (1, 6), (2, 7), (0, 1)])
    graph = nx.relabel_nodes(graph, dict(enumerate(names)))
    for number, link in enumerate(graph.edges):
        graph.edges[link]["weight"] = [3.0, 0.1 + number, 1e-20, 1e20, -2.5][number % 5]
    groups = {name: names[number % 4] for number, name in enumerate(names)}
    nx.set_node_attributes(graph, groups, "team")
    nx.write_graphml(graph, "in.graphml")
    notes = {
        kind: said_by(f"randomise in.graphml --weighted --groups team --seed 1 --out g.{kind}")
        for kind in ("graphml", "gml", "gexf", "json", "net", "csv", "txt", "mtx")
    }
    for copy in (
        nx.read_graphml("g.graphml"),
        nx.read_gml("g.gml"),
        nx.read_gexf("g.gexf"),
        nx.node_link_graph(json.loads(Path("g.json").read_text())),
        of_igraph(igraph.Graph.Read_GraphML("g.graphml"), "id"),
    ):
        assert summary(copy) == summary(graph) and dict(copy.nodes(data="team")) == groups
        assert dict(copy.nodes(data="bipartite")) == dict(graph.nodes(data="bipartite"))
    frame = pd.read_csv("g.csv", dtype={"source": str, "target": str})
    assert summary(nx.from_pandas_edgelist(frame, edge_attr="weight")) == summary(graph)
    for other in (igraph.Graph.Read_GML("g.gml"), igraph.Graph.Read_Pajek("g.net")):
        assert (other.degree(), sorted(other.es["weight"])) == (list(summary(graph)[0].values()), summary(graph)[1])
    entries = scipy.io.mmread("g.mtx").toarray()
    entries = entries if two_modes else np.triu(entries)
    assert sorted(entries[entries != 0]) == summary(graph)[1]

    # Where a peer cannot read the file, a note names a format that it can.
    if names is AWKWARD:
        assert "they read .graphml" in notes["txt"] and ".graphml can" in notes["net"] and "&#38;" in notes["graphml"]
    else:
        assert summary(nx.read_weighted_edgelist("g.txt")) == summary(graph)
        assert summary(of_igraph(igraph.Graph.Read_Ncol("g.txt", directed=False), "name")) == summary(graph)
    if two_modes:
        assert "it reads .graphml" in notes["net"]
    elif names is not AWKWARD:
        assert summary(nx.read_pajek("g.net")) == summary(graph)


def test_others_keep_two_modes_apart_that_share_names(minifield):
    Path("in.txt").write_text("% bip\n1 1\n1 2\n2 1\n3 2\n2 3\n")
    minifield("randomise in.txt --seed 1 --out g.graphml")
    other = igraph.Graph.Read_GraphML("g.graphml")
    assert (len(nx.read_graphml("g.graphml")), other.vcount(), other.ecount()) == (6, 6, 5)


def test_ids_in_json_keep_their_types(minifield):
    graph = nx.relabel_nodes(nx.cycle_graph(7), {0: "zero", 1: (1, "a"), 2: "20"})
    Path("in.json").write_text(json.dumps(nx.node_link_data(graph)))
    minifield("randomise in.json --seed 1 --out g.json")
    assert dict(nx.node_link_graph(json.loads(Path("g.json").read_text())).degree) == dict(graph.degree)


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_we_read_the_workbooks_of_pandas(minifield, extension):
    karate = nx.relabel_nodes(nx.karate_club_graph(), lambda node: f"member {node}")
    links = nx.to_pandas_edgelist(karate)
    table = pd.crosstab(links["source"] + "s", links["target"], links["weight"], aggfunc="sum", margins=True)
    with pd.ExcelWriter(f"book.{extension}") as book:
        nx.to_pandas_adjacency(karate).to_excel(book, sheet_name="matrix")
        links.to_excel(book, sheet_name="links", startrow=3, startcol=2)
        table.to_excel(book, sheet_name="table")
    for flag, nodes in [("", 34), ("--sheet links", 34), ("--sheet table", sum(table.shape) - 2)]:
        (row,) = minifield(f"inspect book.{extension} {flag} --weighted --format json")
        assert (row["nodes"], row["links"], row["total_weight"]) == (nodes, 78, 231), flag
