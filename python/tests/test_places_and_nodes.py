"""The nulls `counts` and `lengths`, tests by node and by pair, and what a notebook shows."""

import pickle
import resource
import signal
from pathlib import Path

import igraph as ig
import minifield as mf
import networkx as nx
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::minifield.MinifieldWarning")
DATA = Path(__file__).resolve().parents[2] / "data"


def test_every_form_of_places_gives_the_same_rows():
    graph = nx.soft_random_geometric_graph(40, 0.5, seed=1)
    points = np.array([graph.nodes[node]["pos"] for node in graph])
    distances = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2))
    np.save("d.npy", distances)
    backward = pd.DataFrame(distances, index=list(graph), columns=list(graph)).iloc[::-1, ::-1]

    def compared(network, **places):
        return mf.compare(network, null="lengths", statistics=["link_length"], samples=20, seed=1, **places)

    first = compared(graph, positions=points)
    assert first["observed"].item() == pytest.approx(np.mean([distances[link] for link in graph.edges]))
    by_node = dict(reversed(list(enumerate(points))))
    for places in (
        {"positions": "pos"},
        {"positions": by_node},
        {"distances": distances},
        {"distances": backward},
        {"distances": "d.npy"},
    ):
        assert compared(graph, **places)["mean"].item() == pytest.approx(first["mean"].item())
    nx.write_edgelist(graph, "links.txt", data=False)
    for listed in (list(graph.edges)[::-1], "links.txt"):
        assert compared(listed, distances=distances)["observed"].item() == pytest.approx(first["observed"].item())
    copy = mf.randomise(graph, null="lengths", positions=points, length_bins=3, seed=1)[0]
    assert dict(copy.to_networkx().degree) == dict(graph.degree)

    named = [(f"n{a}", f"n{b}") for a, b in graph.edges]
    for network, places, cause in [
        (named, {"positions": points}, "no order"),
        (graph, {"positions": points[1:]}, "39 rows"),
        (graph, {"distances": np.triu(distances)}, "symmetric"),
        (graph, {"distances": distances[1:]}, "square"),
        (graph, {"positions": np.ma.masked_less(points, 0.1)}, "missing"),
        (graph, {"positions": points, "distances": distances}, "not both"),
    ]:
        with pytest.raises(ValueError, match=cause):
            compared(network, **places)


def test_tables_of_counts_keep_their_totals():
    table = np.random.default_rng(1).poisson(2, (5, 9))
    for copy in mf.randomise(table, null="counts", weighted=True, bipartite=True, count=20, seed=1):
        for axis in (0, 1):
            assert copy.to_numpy().sum(axis=axis).tolist() == table.sum(axis=axis).tolist()


@pytest.mark.parametrize("seed", range(12))
def test_each_statistic_is_igraphs_or_networkxs(seed):
    is_directed = seed % 3 == 0
    graph = nx.gnm_random_graph(40, [25, 45, 60, 150][seed % 4], seed=seed, directed=is_directed)
    other = ig.Graph(40, list(graph.edges), directed=is_directed)
    right = {"betweenness": other.betweenness(), "core": other.coreness(), "neighbour_degree": other.knn()[0]}
    if not is_directed:
        nx.set_edge_attributes(graph, {link: 1 + sum(link) % 5 for link in graph.edges}, "weight")
        right["triangles"] = list(nx.triangles(graph).values())
        right["local_clustering"] = list(nx.clustering(graph).values())
        right["weighted_clustering"] = list(nx.clustering(graph, weight="weight").values())
        for row in mf.compare(graph, per="pair", samples=2, seed=1).iter_rows(named=True):
            assert row["observed"] == len(list(nx.common_neighbors(graph, int(row["first"]), int(row["second"]))))
    table = mf.compare(
        graph, per="node", null="degrees", statistics=list(right), weighted=not is_directed, samples=2, seed=1
    )
    for name, values in right.items():
        np.testing.assert_allclose(table.filter(observable=name)["observed"].to_numpy(), values, atol=1e-9)


@pytest.mark.parametrize("density", [0.02, 0.4])
def test_pairs_of_two_modes_share_what_the_product_says(density):
    table = np.random.default_rng(1).random((120, 700)) < density
    rows = mf.compare(table, bipartite=True, per="pair", samples=8, seed=1)
    product = table.astype(int) @ table.T
    assert rows["observed"].to_list() == product[np.triu_indices(120, 1)].tolist()
    # Every copy has the same number of paths of two links.
    assert rows["mean"].sum() == pytest.approx(rows["observed"].sum())


def test_a_function_may_give_a_value_for_each_node():
    graph = nx.relabel_nodes(nx.davis_southern_women_graph(), str.upper)
    shuffled = nx.Graph()
    shuffled.add_nodes_from(sorted(graph.nodes(data=True)))
    shuffled.add_edges_from(graph.edges)
    functions = {"as_dict": lambda g: nx.closeness_centrality(g.to_networkx()), "as_array": lambda g: g.degrees}
    db = mf.Database("nodes.db")
    short = db.compare(shuffled, per="node", statistics=functions, samples=21, seed=1)
    observed = {name: dict(short.filter(observable=name)["node", "observed"].iter_rows()) for name in functions}
    assert observed["as_array"] == dict(graph.degree)
    assert observed["as_dict"] == pytest.approx(nx.closeness_centrality(graph))
    longer = db.compare(shuffled, per="node", statistics=functions, samples=50, seed=1)
    assert longer.equals(mf.compare(shuffled, per="node", statistics=functions, samples=50, seed=1))
    assert "as_dict" in db.report("page").read_text(encoding="utf-8")
    few = mf.compare(shuffled, per="node", only=["E1", "E8"], statistics=["core"], seed=1)
    assert few["node"].to_list() == ["E1", "E8"] and few["samples"].to_list() == [1000, 1000]
    with pytest.raises(ValueError, match="one value for each of the 32 nodes"):
        mf.compare(shuffled, per="node", statistics={"short": lambda g: [1, 2]})


def test_networkx_opens_the_backbone():
    for file, read in (("spine.graphml", nx.read_graphml), ("spine.gexf", nx.read_gexf), ("spine.gml", nx.read_gml)):
        table = mf.compare(DATA / "sponsors.csv", bipartite=True, per="pair", backbone=file, seed=1)
        spine, above = read(file), table.filter(stands_out=1).filter(table.filter(stands_out=1)["z"] > 0)
        assert len(spine) == 30 and spine.number_of_edges() == len(above) > 60
        for row in above.iter_rows(named=True):
            assert all(spine.edges[row["first"], row["second"]][name] == row[name] for name in ("observed", "z", "q"))


def test_a_notebook_shows_reports_and_names_iterators():
    db = mf.Database("shown.db")
    db.compare(nx.karate_club_graph(), null="degrees", seed=1)
    page = db.report("page")
    assert isinstance(page, Path) and pickle.loads(pickle.dumps(page)) == Path("page/index.html")
    assert "data:image/png;base64,iVBOR" in page._repr_html_() and "&lt;table" in page._repr_html_()
    db.run("poisson:3", nodes=50, sweeps=10, seed=1)
    for graphs in (mf.sample("poisson:3", nodes=50, seed=1), mf.sample(degrees=[1, 1], count=2), db.snapshots(1)):
        assert "graphs" in repr(graphs) and "object" not in repr(graphs) and next(graphs).nodes > 0


def test_a_report_that_cannot_be_written_leaves_the_table_on_its_error():
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(OSError) as failure:
            mf.compare(nx.karate_club_graph(), null="degrees", seed=1, out="page")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert len(failure.value.table) == 9 and not list(Path("page").iterdir())


def test_one_file_gives_a_cohort_and_its_places(command):
    study = DATA.parent / "tests/data/inputs/arrays/study.mat"
    rows = command(f"compare {study}:sc --distances {study}:dist --null lengths --samples 20 --seed 1 --format json")
    assert mf.compare(f"{study}:sc", distances=f"{study}:dist", null="lengths", samples=20, seed=1).to_dicts() == rows
    by_positions = mf.compare(f"{study}:sc", positions=f"{study}:coords", null="lengths", samples=20, seed=1)
    assert by_positions["observed"].to_list() == pytest.approx([row["observed"] for row in rows])
    with pytest.raises(ValueError, match="no network `fc`"):
        mf.read(f"{study}:fc")
