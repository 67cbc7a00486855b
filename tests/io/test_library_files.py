"""Problems as networkx, SciPy, dimod, pandas and Python's print write them."""

import bz2
import json
import pickle
from collections import defaultdict

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from saving import SAVINGS, assert_objective, listings, save, seeded

import paritylab as pl
from paritylab.io.problems.formats import FORMATS
from paritylab.pipeline.config.loading import Format

pytestmark = pytest.mark.filterwarnings("error::UserWarning:paritylab")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("libraries") / "problem.txt"


def matrix_of(listing):
    Q = np.zeros((listing[0], listing[0]))
    for i, j, value in listing[1]:
        Q[i, j] += value
    return Q


def vector(assignment):
    return np.array(list(assignment.values()))


@seeded
@given(listings(), st.booleans(), st.sampled_from([np.array, scipy.sparse.coo_array]))
def test_matrix_market_and_qubo_matrices_round_trip(path, listing, symmetric, storage):
    Q, file = matrix_of(listing), path.with_suffix(".mtx")
    Q = Q + Q.T if symmetric else Q
    scipy.io.mmwrite(file, storage(Q))
    np.savetxt(path, Q, delimiter=",")
    for problem in (
        pl.read_problem(file, vartype="binary"),
        pl.read_problem(path, "matrix", vartype="BINARY"),
    ):
        assert_objective(problem, lambda x: vector(x) @ Q @ vector(x))
    if symmetric:
        J, h = np.triu(Q, 1), Q.diagonal()
        assert_objective(pl.read_problem(file), lambda s: vector(s) @ J @ vector(s) + h @ vector(s))


def test_a_pattern_of_ones(path):
    A = nx.to_scipy_sparse_array(nx.path_graph(4))
    scipy.io.mmwrite(file := path.with_suffix(".mtx"), A, field="pattern")
    assert np.array_equal(pl.read_problem(file).J, A.toarray())


WRITERS = {
    "attributes": nx.write_edgelist,
    "weights": nx.write_weighted_edgelist,
    "commas": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "pandas": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "pandas, no index": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, index=False),
}


@seeded
@given(
    listings(),
    st.sampled_from(list(WRITERS)),
    st.sampled_from([int, "n{}".format, lambda n: (n, 0)]),
)
def test_edge_lists_round_trip(path, listing, writer, name):
    graph = nx.Graph()
    graph.add_weighted_edges_from((name(i), name(j), np.float64(w)) for i, j, w in listing[1])
    WRITERS[writer](graph, path)
    problem, nodes = pl.read_problem(path, "edgelist"), {str(node): node for node in graph}
    assert problem.maximize
    assert_objective(
        problem,
        lambda s: nx.cut_size(graph, [nodes[str(v)] for v in s if s[v] < 0], weight="weight"),
    )


@pytest.mark.parametrize("data", [True, False])
@pytest.mark.parametrize(
    "graph", [nx.cycle_graph(6), nx.cycle_graph("abcdef"), nx.grid_2d_graph(2, 2)]
)
def test_edges_without_weights(path, graph, data):
    nx.write_edgelist(graph, path, data=data)
    problem = pl.read_problem(path, "edgelist")
    assert problem.objective(pl.ground_state(problem).spins) == len(graph.edges)


@seeded
@given(st.integers(2, 6), st.integers(0, 99), st.booleans(), SAVINGS)
def test_dimacs_round_trip(path, n, seed, both_ways, saving):
    graph = nx.gnp_random_graph(n, 0.6, seed)
    edges = list((graph.to_directed() if both_ways else graph).edges)
    lines = [
        ["c", "FILE:", "x"],
        ["p", "edge", n, len(edges)],
        *(["e", i + 1, j + 1] for i, j in edges),
    ]
    problem = pl.read_problem(save(path, lines, **saving), "dimacs")
    assert_objective(problem, lambda s: nx.cut_size(graph, [v - 1 for v in s if s[v] < 0]))


PRINTS = {
    "dict": lambda Q: str(Q),
    "defaultdict": lambda Q: str(defaultdict(float, Q)),
    "assigned": lambda Q: f"# A model.\nQ = {Q}",
    "json": lambda Q: json.dumps({str(key): value for key, value in Q.items()}),
}


@seeded
@given(listings(), st.sampled_from([int, np.int64, "x[{}]".format]), st.sampled_from(list(PRINTS)))
def test_printed_models_round_trip(path, listing, name, how):
    Q = {(name(i), name(j)): np.float64(value) for i, j, value in listing[1]}
    bqm = dimod.BQM.from_qubo(Q, 1.5)
    path.write_text(PRINTS[how](Q))
    assert_objective(pl.read_problem(path, "dict", vartype="binary"), lambda x: bqm.energy(x) - 1.5)
    path.write_text(str(bqm.to_qubo()))
    assert_objective(pl.read_problem(path, "dict"), bqm.energy)
    path.write_text(str(bqm.to_ising()))
    assert_objective(pl.read_problem(path, "dict"), bqm.change_vartype("SPIN", False).energy)


@seeded
@given(listings(), SAVINGS)
def test_named_variables_round_trip(path, listing, saving):
    terms = [("abcdef"[i], "abcdef"[j], value) for i, j, value in listing[1]]
    energy = lambda x: sum(value * x[u] * x[v] for u, v, value in terms)  # noqa: E731
    assert_objective(pl.read_problem(save(path, terms, **saving), "coo", vartype="binary"), energy)
    for table in (pd.DataFrame(terms), pd.DataFrame(terms, columns=["u", "v", "bias"])):
        table.to_csv(path, index=len(terms) > 1)
        assert_objective(pl.read_problem(path, "coo", vartype="binary"), energy)


@seeded
@given(st.lists(listings(), min_size=2, max_size=3), SAVINGS)
def test_or_library_round_trip(path, problems, saving):
    lines = [[len(problems)]]
    for n, terms in problems:
        lines += [[n, len(terms)], *((i + 1, j + 1, q) for i, j, q in terms)]
    save(path, lines, **saving)
    with pytest.raises(
        pl.InputError, match=r"holds (two|3) problems; pick one with --problem-number"
    ):
        pl.read_problem(path, "orlib")
    for number, listing in enumerate(problems, 1):
        problem, half = pl.read_problem(path, "orlib", problem_number=number), matrix_of(listing)
        Q = half + half.T - np.diag(half.diagonal())
        assert problem.maximize
        assert_objective(problem, lambda x, Q=Q: vector(x) @ Q @ vector(x))


@pytest.mark.parametrize("level", [1, 9])
def test_qbsolvs_liberties_in_any_bzip2(path, level):
    text = b"cmade by hand\np qubo 0 2048 2 1\n4 4 -1\ncouplers\n1900 1900 -1\n4 1900 3\n"
    path.write_bytes(bz2.compress(text, level))
    problem = pl.read_problem(path, "qbsolv")
    assert problem.labels == (4, 1900)
    assert_objective(problem, lambda x: 3 * x[4] * x[1900] - x[4] - x[1900])


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("qbsolv", "c scale : 2\nc offset : 10\np qubo 0 1 1 0\n0 0 1\n", "scale 2 and offset 10"),
        ("coo", "# offset=3\n0 1 1\n", "offset 3"),
        ("coo", "a b 1\na a 1\n", "--vartype binary"),
        ("coo", "3 3 3\n1 2 1\n2 3 1\n1 1 5\n", "size of a matrix"),
        ("biqmac", "1\n2 1\n1 2 1\n", "--maximize"),
        ("edgelist", "0 1 {'capacity': 3}\n", "'capacity'"),
        ("edgelist", "3 2\n1 2\n2 3\n", "numbers of nodes and edges"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(path, format, text, message):
    path.write_text(text)
    with pytest.warns(UserWarning, match=message):
        pl.read_problem(path, format)


BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("coo", BANNER + "2 2 1\n1 2 1\n", "Matrix Market file, which the format mtx"),
        ("rudy", "0 1 1\n1 2 1\n", "edgelist, which maximises the same cut"),
        ("rudy", "p edge 2 1\ne 1 2\n", "a DIMACS graph"),
        ("biqmac", "1 1 1\n1 2 1\n", "add it$"),
        ("edgelist", "3 2\n1 2 1\n2 3 1\n", "line 1: .* rudy"),
        ("edgelist", "a b x\nb c 1\n", "line 1: 'x' is not a finite"),
        ("coo", "a b x\nb c 1\n", "line 1: 'x' is not a finite"),
        ("coo", "0 1 1\nb c 1\n", "line 1: .* partly numbers"),
        ("mtx", BANNER + "2 3 1\n1 2 1\n", "line 2: the matrix must be square"),
        ("mtx", BANNER + "2 2 2\n1 2 1\n", "line 2: the header promises 2"),
        ("mtx", BANNER + "99999999 99999999 0\n", "the limit"),
        ("mtx", BANNER + "2 2 2\n1 2 1\n2 1 5\n", "x'Qx"),
        ("mtx", BANNER.replace("real", "complex") + "1 1 1\n1 1 1 1\n", "complex"),
        ("dimacs", "p edge 3 5\ne 1 2\n", "line 1: the header promises 5"),
        ("dimacs", "p edge 2 2\ne 1 2 1\ne 2 1 5\n", "line 3: .* another weight"),
        ("dimacs", "p cnf 3 1\n1 -2 0\n", "a SAT formula"),
        ("dict", "{(0, 1): 1}", "--vartype spin or --vartype binary"),
        ("dict", "{(0, 0): 1,\n(0, 1): open('x', 'w')}", "line 2: 'open' is no number"),
        ("dict", "{(0, 0): 1 + 1}", "line 1: a comma"),
        ("dimod", json.dumps(nx.node_link_data(nx.path_graph(2))), "networkx"),
        ("edgelist", "\n".join(nx.generate_graphml(nx.path_graph(2))), "GraphML"),
        ("edgelist", "\n".join(nx.generate_gml(nx.path_graph(2))), "GML"),
        ("coo", dimod.lp.dumps(dimod.CQM.from_bqm(dimod.BQM({"a": 1}, {}, 0, "BINARY"))), "LP"),
        ("dimod", dimod.BQM("SPIN").to_file().read(), "binary form"),
        ("dict", pickle.dumps({(0, 0): 1}), "pickle"),
    ],
)
def test_what_is_not_read_is_named(path, format, text, message):
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    with pytest.raises(pl.InputError, match=f"problem.txt.*{message}"):
        pl.read_problem(path, format)


def test_a_vartype_must_be_the_formats_own(path):
    path.write_text("2 1\n1 2 1\n")
    assert pl.read_problem(path, "biqmac", vartype="binary").binary
    with pytest.raises(pl.InputError, match="another one"):
        pl.read_problem(path, "rudy", vartype="binary")


def test_the_config_takes_every_format():
    assert set(Format.__args__) == set(FORMATS)


@pytest.mark.parametrize(
    ("given", "cure"),
    [
        (dimod.BQM("SPIN"), "ocean.from_bqm"),
        (nx.path_graph(3), "to_numpy_array"),
        ("a.txt", "read_problem"),
    ],
)
def test_what_is_no_problem_is_met_with_its_conversion(given, cure):
    for call in (
        pl.solve,
        pl.ground_state,
        lambda p: pl.sample(p, 1, 1, 1),
        lambda p: pl.sample_qac(p, 1, 1, 1, replicas=2),
        lambda p: pl.encode([1, 1, 1], p),
        lambda p: pl.decode([1, 1, 1], "mvd", problem=p),
        lambda p: pl.decode_qac([1, 1, 1], "best-replica", problem=p),
        lambda p: pl.best_so_far([[1, 1, 1]], p),
        lambda p: pl.read_shots("shots.csv", p),
    ):
        with pytest.raises(pl.InputError, match=cure):
            call(given)


def test_the_advised_conversion_of_a_graph_gives_its_cut():
    graph = nx.gnp_random_graph(6, 0.6, seed=0)
    A = nx.to_numpy_array(graph)
    problem = pl.Problem(A / 2, offset=-A.sum() / 4, maximize=True)
    assert_objective(problem, lambda s: nx.cut_size(graph, [v for v in s if s[v] < 0]))
