"""The stored correlations by degree against igraph's on the snapshots, and the pairing of given degrees."""

import sqlite3
from collections import Counter, defaultdict
from pathlib import Path

import igraph
import numpy as np
import pytest
import scipy.stats


@pytest.mark.parametrize("ensemble", ["simple", "quenched", "tree", "multi"])
def test_both_curves_equal_igraphs(minifield, ensemble):
    minifield(
        f"run --weights scale-free:2.3 --nodes 300 --ensemble {ensemble} --sweeps 70 --chains 2"
        " --measure-every 1 --snapshot-every 1 --seed 1"
    )
    database = sqlite3.connect("minifield.db")
    by_degree = defaultdict(list)
    for (blob,) in database.execute("SELECT graph FROM snapshots"):
        graph = igraph.Graph(n=300, edges=np.frombuffer(blob, "<u4").reshape(-1, 2).tolist())
        degrees = np.array(graph.degree())
        neighbours = np.array(graph.knn()[0]) * degrees.sum() / (degrees**2).sum()
        # A multigraph's triangles are over the pairs of link ends, and igraph's over the pairs of neighbours.
        simple = graph.copy().simplify()
        distinct = np.array(simple.degree())
        clustering = np.array(simple.transitivity_local_undirected(mode="zero"))
        clustering *= distinct * (distinct - 1) / np.maximum(degrees * (degrees - 1), 1)
        for degree, *values in zip(degrees, neighbours, clustering, strict=True):
            by_degree[degree].append(values)
    stored = database.execute("SELECT degree, neighbour_degree, local_clustering FROM degree_correlations").fetchall()
    assert [row[0] for row in stored] == sorted(by_degree)
    for degree, *values in stored:
        assert values == pytest.approx(np.mean(by_degree[degree], axis=0), rel=1e-9, abs=1e-12), degree


def test_every_pairing_is_equally_likely(minifield):
    """Of the 15 pairings of three nodes of degree 2, 8 are the triangle, 1 is three loops, and 2 have each single loop."""
    Path("degrees.txt").write_text("node degree\na 2\nb 2\nc 2\n")
    minifield("generate --degrees degrees.txt --ensemble multi --count 1500 --seed 1 --out graphs/g.txt")
    files = (path.read_text().splitlines() for path in Path("graphs").iterdir())
    loops = Counter("".join(sorted(line[0] for line in lines if line[0] == line[2])) for lines in files)
    seen = [loops[key] for key in ("", "abc", "a", "b", "c")]
    assert scipy.stats.chisquare(seen, [800, 100, 200, 200, 200]).pvalue > 1e-3
    assert scipy.stats.chisquare(seen, [300] * 5).pvalue < 1e-6
