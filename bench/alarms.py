"""How often a null's own networks have a finding. The rule promises 1 %."""

import argparse
import math
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from harness import report

SAMPLE_COUNTS = (20, 200, 2000)
# A cell gets as many trials as this many sampled links pay for, within these bounds.
LINKS_PER_CELL = 6e6
TRIALS = (20, 500)
# What a link of these nulls costs, against one of the degrees null.
SLOWNESS = {"strengths": 30, "ensemble": 4, "lengths": 10}

PATHS = ["giant_nodes", "giant_links", "path_length", "efficiency", "distances", "component_sizes"]
WITHOUT_DIRECTIONS = ["assortativity", "adjacency_eigenvalue", "nonbacktracking_eigenvalue", "percolation_threshold"]
UNDIRECTED = [
    *("max_degree", "second_moment", "triangles", "clustering", "local_clustering", "max_core", "rich_club"),
    "small_world",
    *WITHOUT_DIRECTIONS,
]
STATISTICS = {
    "undirected": [*PATHS, "homophily", *UNDIRECTED, "weighted_clustering", "weighted_rich_club"],
    "directed": [*PATHS, "homophily", "reciprocity", "feed_forward", "cycles", "triads"],
    "two-mode": [
        *PATHS,
        "homophily",
        *WITHOUT_DIRECTIONS,
        "squares",
        "nodf",
        "c_score",
        "specialisation",
        "weighted_nodf",
    ],
}
# Beyond this, the weighted paths would take all the time.
MOST_NODES_FOR_WEIGHTED_PATHS = 100
FOR_ALL = ["degrees", "groups", "links", "strengths", "labels"]
NULLS = {
    "undirected": [*FOR_ALL, "joint", "ensemble", "lengths"],
    "directed": [*FOR_ALL, "mutual"],
    "two-mode": [*FOR_ALL, "joint", "counts"],
}


@dataclass
class Case:
    name: str
    kind: str
    nodes: int
    links: int
    skew: float = 0.0
    """Node i draws links in proportion to i^-skew."""

    def keywords(self) -> dict[str, Any]:
        groups = {node: node % 2 for node in range(self.nodes)}
        kind = {"directed": self.kind == "directed", "bipartite": self.kind == "two-mode"}
        positions = np.random.default_rng(2).random((self.nodes, 2))
        return {**kind, "weighted": True, "groups": groups, "positions": positions}

    def network(self) -> object:
        import networkx as nx

        rng = np.random.default_rng(1)
        pull = np.arange(1, self.nodes + 1) ** -self.skew
        graph = nx.DiGraph() if self.kind == "directed" else nx.Graph()
        for node in range(self.nodes):
            graph.add_node(node, **({"bipartite": int(node % 3 == 0)} if self.kind == "two-mode" else {}))
        while graph.number_of_edges() < self.links:
            a, b = (int(end) for end in rng.choice(self.nodes, 2, replace=False, p=pull / pull.sum()))
            if self.kind != "two-mode" or (a % 3 == 0) != (b % 3 == 0):
                graph.add_edge(a, b, weight=math.ceil(5 * rng.lognormal()))
        return graph


CASES = [
    Case("small, sparse", "undirected", 30, 45, 0.4),
    Case("small, dense", "undirected", 20, 100),
    Case("large, with hubs", "undirected", 300, 600, 0.6),
    Case("directed, sparse", "directed", 100, 200, 0.3),
    Case("directed, dense", "directed", 15, 90),
    Case("two modes", "two-mode", 36, 90, 0.4),
]


def degrees_of_neighbours(graph: Any) -> Any:
    """A part for each node."""
    ends = graph.links
    return np.bincount(ends.ravel(), graph.degrees[ends[:, ::-1]].ravel(), len(graph.degrees))


def rare_counts(graph: Any) -> Counter[int]:
    """Up to 300 counts, most of them 0."""
    ends = np.sort(graph.links, axis=1).astype(int)
    return Counter(((ends[:, 0] * 31 + ends[:, 1] * 17) % 300).tolist())


def skewed(graph: Any) -> float:
    """Log-normal, with a wide spread."""
    return math.exp(np.sin(graph.links.prod(axis=1)).sum() / 2)


def own_networks(case: Case, null: str, trials: int) -> Iterator[tuple[object, dict[str, Any]]]:
    """Networks that the null itself drew, each with the keywords for its test."""
    import minifield as mf

    if null == "ensemble":
        weights = f"poisson:{2 * case.links / case.nodes}"
        graphs = mf.sample(weights, nodes=case.nodes, links=case.links, count=trials, seed=0)
        return ((graph, {"statistics": PATHS + UNDIRECTED}) for graph in graphs)
    copies = mf.randomise(case.network(), null=null, count=trials, seed=0, **case.keywords())
    statistics = STATISTICS[case.kind] + ["weighted_path_length"] * (case.nodes <= MOST_NODES_FOR_WEIGHTED_PATHS)
    return ((copy, {"statistics": statistics, **case.keywords()}) for copy in copies)


def count(case: Case, null: str, samples: int, **overrides: Any) -> tuple[int, int]:
    """The networks that have a finding, and all of them."""
    import minifield as mf

    trials = int(np.clip(LINKS_PER_CELL / (samples * (case.links + 200) * SLOWNESS.get(null, 1)), *TRIALS))
    found = 0
    for seed, (network, keywords) in enumerate(own_networks(case, null, trials), start=1):
        table = mf.compare(network, null=null, samples=samples, seed=seed, threads=1, **keywords | overrides)
        found += bool(table["stands_out"].sum())
    return found, trials


def row(what: str, cases: list[Case], null: str, **overrides: Any) -> None:
    cells = []
    worst = (0.0, "none")
    for samples in SAMPLE_COUNTS:
        counts = [count(case, null, samples, **overrides) for case in cases]
        found, trials = np.sum(counts, axis=0)
        cells.append(f"{100 * found / trials:.1f} ± {100 * math.sqrt(max(found, 1)) / trials:.1f} %")
        for case, (found, trials) in zip(cases, counts, strict=True):
            excess = (found - 0.01 * trials) / math.sqrt(0.01 * trials)
            worst = max(worst, (excess, f"{found} of {trials}: {case.name}, {samples} samples"))
    report(what, "; ".join(cells), worst[1])


def alarms(_: argparse.Namespace) -> None:
    """The share with a finding at each of SAMPLE_COUNTS, and the case that lies furthest above 1 %."""
    warnings.simplefilter("ignore")
    for null in dict.fromkeys(null for nulls in NULLS.values() for null in nulls):
        row(f"`{null}`", [case for case in CASES if null in NULLS[case.kind]], null)
    for statistic in (degrees_of_neighbours, rare_counts, skewed):
        row(f"`degrees`, with `{statistic.__name__}`", CASES[:2], "degrees", statistics=[statistic])
