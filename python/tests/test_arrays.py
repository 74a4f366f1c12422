"""However an array lies in memory, it gives the plain array's result."""

import minifield as mf
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

pytestmark = pytest.mark.filterwarnings("ignore::minifield.MinifieldWarning")


def strided(array):
    return np.repeat(array, 3, axis=-1)[..., ::3]


def reversed_in_memory(array):
    return np.flip(np.flip(array).copy())


def unaligned(array):
    shifted = np.zeros(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    shifted[...] = array
    return shifted


def other_byte_order(array):
    return array.astype(array.dtype.newbyteorder())


def field_of_a_record(array):
    records = np.zeros(array.shape, [("before", "S3"), ("value", array.dtype), ("after", "S2")])
    records["value"] = array
    return records["value"]


KARATE = nx.karate_club_graph()
MATRIX = nx.to_numpy_array(KARATE)
LINKS = np.array(KARATE.edges, dtype=np.uint32)
WEIGHTS = MATRIX[LINKS[:, 0], LINKS[:, 1]]
DEGREES = np.bincount(LINKS.ravel()).astype(np.uint32)
CLUBS = np.array([club == "Officer" for _, club in KARATE.nodes(data="club")], dtype=np.int32)
TABLE = MATRIX[:9, 9:]


def sparse(laid):
    matrix = scipy.sparse.csr_array(MATRIX)
    # SciPy itself refuses the other byte order.
    matrix.data = laid(matrix.data) if laid is not other_byte_order else matrix.data
    return matrix


def frame(laid):
    columns = {"source": LINKS[:, 0], "target": LINKS[:, 1], "weight": WEIGHTS}
    return pd.DataFrame({name: laid(column) for name, column in columns.items()}, copy=False)


#: Each gives a network and its keywords, from a function that lays an array out.
NETWORKS = {
    "links": lambda laid: (laid(LINKS), {}),
    "links of floats": lambda laid: (laid(LINKS.astype(float)), {}),
    "weighted links": lambda laid: (
        laid(np.column_stack([LINKS, WEIGHTS])),
        {"link_weights": 3, "input_format": "edgelist"},
    ),
    "matrix": lambda laid: (laid(MATRIX), {"weighted": True}),
    "matrix of truths": lambda laid: (laid(MATRIX > 0), {}),
    "incidence": lambda laid: (laid(TABLE), {"weighted": True, "bipartite": True}),
    "sparse": lambda laid: (sparse(laid), {"weighted": True}),
    "frame": lambda laid: (frame(laid), {"weighted": True}),
    "groups": lambda laid: (LINKS, {"groups": laid(CLUBS)}),
    "graph": lambda laid: (mf.Graph(laid(LINKS), link_weights=laid(WEIGHTS), groups=laid(CLUBS)), {}),
    "two modes": lambda laid: (mf.Graph(np.argwhere(TABLE) + [0, 9], 34, modes=laid(np.arange(34) >= 9)), {}),
}
LAYOUTS = [strided, reversed_in_memory, unaligned, other_byte_order, field_of_a_record, np.asfortranarray]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_is_the_same_in_any_layout(name, layout):
    def results(laid, file):
        network, keywords = NETWORKS[name](laid)
        asked = {"null": "degrees", "samples": 8, "seed": 1, **keywords}
        return [
            mf.inspect(network, **keywords).rows(),
            mf.randomise(network, seed=1, **keywords),
            mf.compare(network, **asked).rows(),
            mf.Database(file).compare(network, **asked).rows(),
        ]

    assert results(layout, "laid.db") == results(np.array, "plain.db")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_so_are_degrees_sizes_and_the_parts_of_a_statistic(layout):
    def results(laid):
        statistics = {"degrees": lambda graph: laid(graph.degrees[graph.links[:4, 0]].astype(float))}
        return [
            list(mf.sample(degrees=laid(DEGREES), count=2, seed=1)),
            list(mf.sample(degrees=laid(DEGREES), ensemble="multi", count=2, seed=1)),
            mf.predict("poisson:4", nodes=laid(np.array([100, 200]))).rows(),
            mf.compare(LINKS, null="degrees", statistics=statistics, samples=8, seed=1).rows(),
        ]

    assert results(layout) == results(np.array)


def test_a_packed_record_array_has_all_its_links():
    graph = nx.les_miserables_graph()
    records = np.array(list(graph.edges(data="weight")), dtype="U17,U16,f8")
    row = mf.inspect(records, weighted=True).row(0, named=True)
    assert (row["links"], row["total_weight"]) == (254, graph.size("weight"))
