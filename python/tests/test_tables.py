"""Matrices and frames, link weights and groups."""

import pickle
import warnings
from collections import Counter
from pathlib import Path

import igraph
import minifield as mf
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
import scipy.stats

pytestmark = pytest.mark.filterwarnings("error::minifield.MinifieldWarning")

TABLES = Path(__file__).resolve().parents[2] / "tests/data/inputs/tables"


def size(network, **keywords):
    return mf.inspect(network, **keywords)["nodes", "links"].row(0)


def as_taken(network, **keywords):
    """The network itself, as a statistic first sees it."""

    class Seen(Exception):
        pass

    def see(graph):
        raise Seen(graph)

    with pytest.raises(Seen) as seen:
        mf.compare(network, null="degrees", statistics=[see], seed=1, **keywords)
    return seen.value.args[0]


def test_missing_entries_and_zeros_are_no_links():
    matrix = nx.to_numpy_array(nx.karate_club_graph(), weight=None, nonedge=np.nan)
    for form in (matrix, scipy.sparse.csr_array(matrix), pd.DataFrame(matrix), np.ma.masked_invalid(matrix)):
        with pytest.warns(mf.MinifieldWarning, match="missing values"):
            assert size(form) == (34, 78)
    web = pd.read_csv(TABLES / "sparse-counts.csv", index_col=0)
    for stacked in (web.stack(), web.stack().reset_index()):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            assert size(stacked) == (9, 7)
            assert as_taken(stacked, bipartite=True, weighted=True).to_numpy().tolist() == web.to_numpy().tolist()


def test_a_triangular_matrix_is_directed_with_a_warning():
    upper = scipy.sparse.triu(nx.to_scipy_sparse_array(nx.karate_club_graph(), weight=None))
    with pytest.warns(mf.MinifieldWarning, match="directed=False"):
        assert mf.randomise(upper, seed=1)[0].directed
    assert mf.inspect(upper, directed=False)["triangles"].item() == 45


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_frames_columns_are_read_as_a_files(frame):
    reversed_names = as_taken(frame({"target": ["b", "c"], "source": ["a", "b"]}), directed=True)
    assert list(reversed_names.to_networkx().edges) == [("a", "b"), ("b", "c")]
    with pytest.warns(mf.MinifieldWarning, match="one node"):
        assert size(frame({"a": [1, 2, 3], "b": ["2", "3", "1"]})) == (3, 3)
    assert as_taken(frame({"a": range(101, 106), "b": range(102, 107)})).names == list(range(101, 107))
    large = np.array([2**64 - 1, 2**64 - 2, 2**64 - 3], dtype=np.uint64)
    assert as_taken(frame({"from": large[:2], "to": large[1:]})).names == large.tolist()
    mixed = frame({"from": np.array([2**62 + 1, 2**62 + 2]), "to": np.array([2**62 + 2, 2**62 + 3], dtype=np.uint64)})
    assert size(mixed) == (3, 2)
    wide = frame({"year": [2001, 2002], "from": ["a", "b"], "to": ["b", "c"], "cost": [2.0, 0.5]})
    assert as_taken(wide, link_weights="cost").link_weights.tolist() == [2, 0.5]
    assert as_taken(wide, link_weights=1).link_weights.tolist() == [2001, 2002]
    with pytest.raises(ValueError, match="link_weights="):
        mf.inspect(wide, weighted=True)
    with pytest.raises(ValueError, match="lacks an end"):
        mf.inspect(frame({"from": ["a", None], "to": ["b", "c"]}))


def test_an_index_is_a_column_only_where_it_holds_nodes():
    links = nx.to_pandas_edgelist(nx.karate_club_graph())
    for frame in (
        links.sample(frac=1, random_state=1),
        links.set_index("source"),
        links.set_index(["source", "target"]),
        links.set_index(["source", "target"])["weight"],
        links.set_axis([f"e{number}" for number in range(78)]),
    ):
        assert mf.inspect(frame, weighted=True)["nodes", "links", "total_weight"].row(0) == (34, 78, 231)


def test_a_statistic_sees_link_weights_or_the_caller_hears_why_not():
    karate = nx.karate_club_graph()
    own = [lambda g: nx.average_clustering(g.to_networkx(), weight="weight")]
    keywords = {"null": "degrees", "statistics": own, "samples": 20, "seed": 1}
    assert mf.compare(karate, weighted=True, **keywords)["observed"].item() == pytest.approx(0.2414, abs=1e-4)
    assert mf.compare(karate, weighted=False, **keywords)["observed"].item() == pytest.approx(0.5706, abs=1e-4)
    nx.write_graphml(karate, "karate.graphml")
    for form in (karate, igraph.Graph.from_networkx(karate), nx.to_numpy_array(karate), "karate.graphml"):
        with pytest.warns(mf.MinifieldWarning, match="weighted=True"):
            assert mf.randomise(form, seed=1)[0].link_weights is None
        assert mf.inspect(form, weighted=True)["total_weight"].item() == 231
        assert size(form, threshold=3) == (34, 21)
    assert mf.inspect(mf.read("karate.graphml", weighted=False), weighted=True)["total_weight"].item() == 231


def test_link_weights_are_dealt_at_random():
    star = mf.Graph([(0, 1), (0, 2), (0, 3)], link_weights=[1, 2, 3])
    with pytest.warns(mf.MinifieldWarning, match="only one graph"):
        copies = mf.randomise(star, count=1200, seed=1)
    orders = Counter(tuple(copy.to_numpy()[0, 1:]) for copy in copies)
    assert len(orders) == 6 and scipy.stats.chisquare(list(orders.values())).pvalue > 1e-3


def test_copies_keep_groups_and_other_attributes():
    karate = nx.karate_club_graph()
    clubs = dict(karate.nodes(data="club"))
    Path("clubs.csv").write_text("node,club\n" + "".join(f"{node},{club}\n" for node, club in clubs.items()))
    values = list(clubs.values())
    for groups in ("club", "clubs.csv", clubs, values, np.array(values), pd.Series(clubs)[::-1], pl.Series(values)):
        copy = mf.randomise(karate, groups=groups, weighted=True, seed=1)[0]
        assert copy.groups.tolist() == values and pickle.loads(pickle.dumps(copy)) == copy
        assert dict(copy.to_networkx().nodes(data="club")) == clubs and copy.to_igraph().vs["club"] == values
        assert mf.inspect(copy)["groups", "total_weight"].row(0) == (2, 231)
    assert mf.randomise(igraph.Graph.from_networkx(karate), weighted=False, seed=1)[0].to_igraph().vs["club"] == values
    del clubs[7]
    with pytest.raises(ValueError, match="the node 7 has no group"):
        mf.inspect(karate, groups=clubs, weighted=False)
    with pytest.raises(ValueError, match="which have: 'club'"):
        mf.inspect(karate, groups="team", weighted=False)
    with pytest.warns(mf.MinifieldWarning, match="in the order 2, 0, 1"):
        mf.inspect(nx.Graph([(2, 0), (0, 1)]), groups=["a", "b", "c"])


def test_each_refusal_names_its_cure_as_a_keyword():
    rows = np.array([[1, 2, 5], [2, 3, 7], [3, 1, 2], [3, 4, 9]])
    with pytest.raises(ValueError, match='input_format="edgelist"'):
        mf.inspect(rows)
    assert mf.inspect(rows - [1, 1, 0], input_format="edgelist", weighted=True)["total_weight"].item() == 23
    assert size(rows, input_format="incidence", weighted=False) == (7, 12)
    with pytest.raises(ValueError, match=r"columns=\['x', 'y'\]"):
        mf.inspect(pd.DataFrame(rows, columns=["x", "y", "z"]))
    with pytest.raises(ValueError, match="transpose"):
        mf.inspect(rows.T[:2])
    with pytest.warns(mf.MinifieldWarning, match="threshold=0"):
        mf.inspect(np.array([[0, -1, 1], [-1, 0, 1], [1, 1, 0]]), weighted=True)


class Case:
    """A random network, as a matrix with names."""

    def __init__(self, rng):
        self.kind = rng.choice(["undirected", "directed", "two-mode"])
        rows = int(rng.integers(3, 16))
        columns = int(rng.integers(3, 16)) if self.kind == "two-mode" else rows
        values = {
            0: np.ones((rows, columns), dtype=int),
            1: rng.integers(1, 10, (rows, columns)),
            2: rng.integers(1, 300, (rows, columns)),
            3: rng.random((rows, columns)).round(4) + 0.5,
        }[rng.integers(4)]
        self.matrix = values * (rng.random((rows, columns)) < rng.choice([0.3, 0.6, 0.95, 1]))
        if self.kind != "two-mode":
            np.fill_diagonal(self.matrix, 0)
        if self.kind == "undirected":
            self.matrix = np.triu(self.matrix) + np.triu(self.matrix).T
        name = [lambda at: f"n{at}", lambda at: 101 + at, lambda at: f"Genus species{at}"][rng.integers(3)]
        self.rows = [name(at) for at in range(rows)]
        self.columns = [name(50 + at) for at in range(columns)] if self.kind == "two-mode" else self.rows
        self.groups = {node: f"g{rng.integers(3)}" for node in self.rows + self.columns}
        self.keywords = {"weighted": True, "directed": self.kind == "directed", "bipartite": self.kind == "two-mode"}

    def links(self):
        places = zip(*np.nonzero(np.triu(self.matrix) if self.kind == "undirected" else self.matrix), strict=True)
        return [(self.rows[row], self.columns[column], self.matrix[row, column].item()) for row, column in places]

    def forms(self):
        """Each with whether it has the names."""
        table = pd.DataFrame(self.matrix, index=self.rows, columns=self.columns)
        links = pd.DataFrame(self.links(), columns=["source", "target", "weight"])
        stacked = table.stack().rename_axis(["from", "to"]).reset_index(name="visits")
        for name, frame, index in [("table", table, True), ("links", links, True), ("stacked", stacked, False)]:
            frame.to_csv(f"{name}.csv", index=index)
            yield f"{name} file", f"{name}.csv", True
            yield f"{name} pandas", frame, True
        table.rename_axis("species").to_csv("corner.csv", sep=";", decimal=",")
        yield "corner file", "corner.csv", True
        yield "table polars", pl.read_csv("table.csv"), True
        yield "links polars", pl.read_csv("links.csv"), True
        yield "unnamed pandas", pd.DataFrame(self.matrix), False
        np.save("matrix.npy", self.matrix)
        np.savetxt("matrix.txt", self.matrix)
        yield "npy file", "matrix.npy", False
        if self.matrix.shape[1] > 3:
            yield "bare file", "matrix.txt", False
        yield "NumPy", self.matrix, False
        yield "SciPy", scipy.sparse.coo_array(self.matrix), False

    def is_same(self, graph, has_names):
        if (graph.directed, graph.modes is not None) != (self.kind == "directed", self.kind == "two-mode"):
            return False
        if not has_names:
            return np.array_equal(graph.to_numpy(), self.matrix)
        ends = tuple if graph.directed else frozenset
        names = [str(name) for name in graph.names]
        found = {ends(names[end] for end in link): w for link, w in zip(graph.links, graph.link_weights, strict=True)}
        has_groups = graph.groups.tolist() == [{str(k): v for k, v in self.groups.items()}[name] for name in names]
        return has_groups and found == {ends((str(a), str(b))): weight for a, b, weight in self.links()}


def test_every_form_gives_the_same_network_or_a_refusal():
    warnings.simplefilter("ignore", mf.MinifieldWarning)
    rng, tried, read = np.random.default_rng(1), Counter(), Counter()
    for case in (Case(rng) for _ in range(150)):
        if len(case.links()) < 3:
            continue
        for name, form, has_names in case.forms():
            tried[name] += 1
            try:
                graph = as_taken(form, groups=case.groups if has_names else None, **case.keywords)
            except ValueError as refusal:
                assert "two ways" in str(refusal), (name, refusal, case.matrix)
                continue
            assert case.is_same(graph, has_names), (name, case.kind, case.rows, case.matrix)
            read[name] += 1
    print({name: f"{read[name]} of {tried[name]}" for name in tried})
    assert all(read[name] > 0.6 * tried[name] for name in tried) and read["SciPy"] == tried["SciPy"]


def test_spaces_around_a_name_make_no_second_node():
    frame = pd.DataFrame({"source": ["a ", "b", "c"], "target": [" b ", " c", "a"]})
    with pytest.warns(mf.MinifieldWarning, match="spaces"):
        assert mf.inspect(frame).select("nodes", "triangles").row(0) == (3, 1)
    apart = pd.DataFrame({"source": ["a ", "c"], "target": [" b", "d"]})
    assert mf.randomise(apart, seed=1)[0].names == ["a ", " b", "c", "d"]


def test_a_matrix_that_was_loaded_with_a_header_is_told_so():
    np.savetxt("matrix.csv", nx.to_numpy_array(nx.karate_club_graph()), delimiter=",", fmt="%g")
    with pytest.raises(ValueError, match="header=None"):
        mf.inspect(pd.read_csv("matrix.csv"))


def test_advice_is_spelt_as_keywords_and_the_callers_text_is_left_alone():
    with pytest.raises(ValueError, match="with weighted=True"):
        mf.compare(nx.cycle_graph(9), statistics="weighted_clustering")
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "--weighted": [1.5, 2], "--x": [3.5, 1]})
    with pytest.raises(ValueError, match="--weighted.*--x.* with link_weights="):
        mf.inspect(frame, weighted=True)
