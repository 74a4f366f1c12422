"""Saved networks as the objects that pandas, SciPy and NetworkX make of them, and the keywords that select links."""

import csv
import json
import re
import warnings
from pathlib import Path

import igraph
import minifield as mf
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse

pytestmark = pytest.mark.filterwarnings("error::minifield.MinifieldWarning")

SAVED = Path(__file__).resolve().parents[2] / "tests/data/inputs/saved"
EXPECTED = {
    row["file"]: row for row in csv.DictReader((SAVED / "expected.tsv").read_text().splitlines(), delimiter="\t")
}


def size(network, **keywords):
    return mf.inspect(network, **keywords)["nodes", "links", "total_weight"].row(0)


def indexed(path):
    return pd.read_csv(path, index_col=0)


OBJECTS = [
    *[(name, load) for name in ("ids-matrix.csv", "two-name-columns.csv") for load in (pd.read_csv, pl.read_csv)],
    *[
        (f"{name}.csv", load)
        for name in ("r-numbers", "r-unnamed", "totals-first", "row-numbers", "three-sites", "oblong")
        for load in (indexed, pd.read_csv, pl.read_csv)
    ],
    ("two-name-columns.csv", lambda path: pd.read_csv(path, index_col=[0, 1])),
    ("fisher-z.csv", lambda path: pd.read_csv(path, header=None)),
    ("fisher-z.csv", lambda path: np.loadtxt(path, delimiter=",")),
    ("record-ids.tsv", lambda path: pd.read_csv(path, sep="\t")),
    ("nan.json", lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="links")),
    ("default.gexf", nx.read_gexf),
    ("dense.mat", lambda path: next(value for name, value in scipy.io.loadmat(path).items() if name[0] != "_")),
    ("sparse.mat", lambda path: next(value for name, value in scipy.io.loadmat(path).items() if name[0] != "_")),
    ("scipy.npz", scipy.sparse.load_npz),
    ("cohort.npy", lambda path: np.load(path)[:, :, 1]),
]


@pytest.mark.parametrize(("name", "load"), OBJECTS)
def test_an_object_has_the_outcome_of_its_file(name, load):
    warnings.simplefilter("ignore", mf.MinifieldWarning)
    row, network = EXPECTED[name], load(SAVED / name)
    expected = (int(row["nodes"]), int(row["links"]), float(row["total_weight"]) if row["total_weight"] else None)
    keywords = {"weighted": "--weighted" in row["flags"], "directed": False}
    try:
        found = [size(network, **keywords)]
    except ValueError as question:
        assert row["outcome"] == "read or ask", question
        found = [
            size(network, **keywords, **eval(f"dict({offer})")) for offer in re.findall(r": add (.*) \(", str(question))
        ]
    assert expected in found


def test_marks_of_missing_values_are_named_and_dropped():
    dashes = pd.read_csv(SAVED / "dash-ends.tsv", sep="\t")
    for form in (
        dashes,
        list(dashes.itertuples(index=False)),
        nx.from_pandas_edgelist(dashes),
        SAVED / "dash-ends.tsv",
    ):
        with pytest.warns(mf.MinifieldWarning, match="missing"):
            assert size(form)[0] == 9
        assert size(form, missing="-") == (8, 16, None) and size(form, missing=[])[0] == 9
    lacking = pd.read_csv(SAVED / "missing-ends.csv")
    with pytest.raises(ValueError, match='missing="NA"'):
        size(lacking)
    assert size(lacking, missing="NA") == (8, 16, None)
    pairs = pd.read_csv(SAVED / "all-pairs.csv")
    with pytest.warns(mf.MinifieldWarning) as said:
        size(pairs)
    assert any('link_weights="tie"' in str(warning.message) for warning in said)
    assert size(pairs[pairs.ego < pairs.alter], link_weights="tie")[:2] == (8, 16)


def test_groups_are_values_and_not_their_spellings():
    path = nx.path_graph("abcd")
    teams = pd.read_csv(SAVED / "teams-na.csv", keep_default_na=False)
    with pytest.warns(mf.MinifieldWarning, match="'NA' for a group"):
        mf.inspect(SAVED / "links.csv", groups=teams, weighted=False)
    with pytest.raises(ValueError, match="no group"):
        mf.inspect(SAVED / "links.csv", groups=pd.read_csv(SAVED / "teams-na.csv"), weighted=False)
    assert mf.inspect(path, groups=[1, 1.0, np.int8(1), 2])["groups"].item() == 2
    pairs = [("d", "y"), ("a", "x"), ("b", "x"), ("c", "y")]
    for groups in (pairs, iter(pairs), dict(pairs).items(), np.array(pairs)):
        assert mf.read(path, groups=groups).groups.tolist() == ["x", "x", "y", "y"]
    assert mf.Graph([(0, 1)], names="abcd", groups=pairs).groups.tolist() == ["x", "x", "y", "y"]


def test_a_table_of_nodes_serves_every_form():
    people = pd.read_csv(SAVED / "people.csv")
    people.loc[len(people)] = ["alone", 99, "d", "x"]
    people.to_csv("people.csv", index=False)
    links = pd.read_csv(SAVED / "links.csv")
    for network in (SAVED / "links.csv", links, nx.from_pandas_edgelist(links)):
        for table in ("people.csv", people, people.set_index("id"), pl.read_csv("people.csv")):
            copy = mf.randomise(network, node_table=table, groups="team", weighted=False, seed=1)[0].to_networkx()
            assert dict(copy.nodes(data="team")) == dict(zip(people.id, people.team, strict=True))
            assert copy.nodes["alone"]["age"] == "99" and copy.degree["alone"] == 0
    assert (
        mf.read(np.load(SAVED / "cohort.npy")[:, :, 0], node_table=people[:8], weighted=True).names
        == people.id[:8].tolist()
    )


def test_density_and_combine_are_those_of_the_command():
    rows = [("a", "b", 2), ("b", "a", 2), ("b", "c", 1), ("c", "b", 5), ("c", "d", 3), ("d", "e", 3), ("d", "a", 1)]
    links = pd.DataFrame(rows, columns=["source", "target", "weight"])
    links.to_csv("links.csv", index=False)
    for keywords, expected in [({"combine": "mean"}, (5, 5, 12)), ({"combine": "max", "density": 0.3}, (5, 3, 11))]:
        assert size("links.csv", weighted=True, **keywords) == expected
        with pytest.warns(mf.MinifieldWarning, match="must be simple"):
            assert size(links, weighted=True, **keywords) == expected


def test_compare_takes_every_layer_of_a_stack():
    stack = np.load(SAVED / "cohort.npy")
    asked = {"statistics": ["triangles"], "weighted": True, "seed": 1}
    for form in (SAVED / "cohort.npy", stack, np.moveaxis(stack, 2, 0)):
        assert mf.compare(form, null="degrees", samples=20, **asked)["network"].n_unique() == 3
    assert mf.compare(SAVED / "dense.mat", copies=SAVED / "cohort.npy", **asked)["samples"].item() == 3
    assert mf.read(SAVED / "cohort.npy", network=2, weighted=True).link_weights.sum() == 150


def test_other_libraries_keep_their_modes_directions_and_names():
    both = nx.DiGraph([("a", "x"), ("x", "a"), ("b", "x"), ("y", "b")])
    nx.set_node_attributes(both, {node: int(node > "b") for node in both}, "bipartite")
    for keywords in ({}, {"bipartite": True}, {"directed": True}):
        assert mf.inspect(both, **keywords)["links", "directed", "bipartite"].row(0) == (4, 1, 1)
    assert mf.inspect(igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"type": [0.0, 1.0, 0.0]}))["bipartite"].item() == 1
    assert mf.Graph(pd.DataFrame({"target": [1], "source": [0]}), directed=True).links.tolist() == [[0, 1]]
    with pytest.warns(mf.MinifieldWarning, match="1 and '1' are two nodes"):
        size([(1, 2), ("1", 3)])
