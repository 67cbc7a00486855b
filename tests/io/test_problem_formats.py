"""Problem files: their meaning, the forms they are saved in, and their mistakes."""

import gzip
import json

import dimod
import numpy as np
import pandas as pd
import pytest
import reference as ref
from hypothesis import given
from hypothesis import strategies as st
from saving import SAVINGS, assert_objective, listings, save, seeded

import paritylab as pl


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("formats") / "problem.txt"


@seeded
@given(listings(), SAVINGS)
def test_biqmac_and_rudy_round_trip(path, listing, saving):
    n, terms = listing[0], [(i + 1, j + 1, q) for i, j, q in listing[1]]
    save(path, [["# ObjectiveOffset", 1.5], [n, len(terms)], *terms], **saving)
    assert_objective(
        pl.read_problem(path, format="biqmac"),
        lambda x: 1.5 + sum(q * x[i] * x[j] * (1 + (i != j)) for i, j, q in terms),
    )
    with pytest.warns(UserWarning, match="offset 1.5. is not applied"):
        cut = pl.read_problem(path, format="RUDY")
    assert cut.maximize
    assert_objective(cut, lambda s: sum(w * (s[i] != s[j]) for i, j, w in terms))


@seeded
@given(listings(), SAVINGS, st.booleans())
def test_qbsolv_round_trip(path, listing, saving, maximize):
    n, terms = listing
    nodes = sum(i == j for i, j, _ in terms)
    save(path, [["c", 1, 2], ["p", "qubo", 0, n, nodes, len(terms) - nodes], *terms], **saving)
    problem = pl.read_problem(path, "qbsolv", maximize=maximize)
    assert (problem.K, problem.maximize) == (n, maximize)
    assert_objective(problem, lambda x: sum(q * x[i] * x[j] for i, j, q in terms))


@seeded
@given(listings(), SAVINGS, st.sampled_from(["SPIN", "BINARY"]))
def test_coo_and_dimod_json_round_trip(path, listing, saving, vartype):
    bqm = dimod.BQM(vartype)
    for i, j, q in listing[1]:
        bqm.add_linear(i, q) if i == j else bqm.add_quadratic(i, j, q)
    save(path, [[f"# vartype={vartype}"], *listing[1]], **saving)
    assert_objective(pl.read_problem(path, "coo"), bqm.energy)
    bqm.relabel_variables({v: ("q", v) for v in list(bqm.variables)[::2]})
    bqm.offset = -2.25
    path.write_bytes(saving["pack"](json.dumps(bqm.to_serializable()).encode(saving["encoding"])))
    assert_objective(pl.read_problem(path, "dimod"), bqm.energy)


@seeded
@given(st.integers(2, 6), SAVINGS, st.sampled_from([np.triu, np.tril, np.array]))
def test_matrix_round_trip(path, K, saving, part):
    base = pl.Problem.random(K, K, fields=True)
    problem = pl.read_problem(
        save(path, part(base.J + np.diag(base.h)).tolist(), **saving), "matrix"
    )
    assert np.array_equal(problem.J, base.J)
    assert np.array_equal(problem.h, base.h)


@pytest.mark.parametrize("names", [None, list("abcd")])
@pytest.mark.parametrize(
    "options",
    [{}, {"index": False}, {"header": False}, {"sep": ";", "decimal": ","}, {"sep": "\t"}],
)
def test_matrices_from_pandas(tmp_path, names, options):
    base = pl.Problem.random(4, 1, fields=True)
    pd.DataFrame(base.J + np.diag(base.h), names, names).to_csv(tmp_path / "J.csv", **options)
    problem = pl.read_problem(tmp_path / "J.csv", "matrix")
    assert np.array_equal(problem.J, base.J)
    assert list(problem.labels) == (names or [0, 1, 2, 3])


@pytest.mark.parametrize("options", [{}, {"index": False}, {"header": False}])
def test_terms_from_pandas(tmp_path, options):
    pd.DataFrame({"i": [0, 0, 1], "j": [1, 0, 2], "bias": [1e-3, 2, -3]}).to_csv(
        tmp_path / "a.coo", **options
    )
    problem = pl.read_problem(tmp_path / "a.coo")
    assert (ref.upper(problem.J).tolist(), problem.h.tolist()) == ([1e-3, 0, -3], [2, 0, 0])


@pytest.mark.parametrize("text", ["1,2,3\n,4,5\n,,6", "1\n2 4\n3 5 6"])
def test_a_blank_triangle(path, text):
    path.write_text(text)
    problem = pl.read_problem(path, "matrix")
    assert (ref.upper(problem.J).tolist(), problem.h.tolist()) == ([2, 3, 5], [1, 4, 6])


def test_npy_in_either_order(tmp_path):
    J = np.triu(pl.Problem.random(4).J)
    for array in (J, np.asfortranarray(J)):
        np.save(tmp_path / "J.npy", array)
        assert np.array_equal(pl.read_problem(tmp_path / "J.npy").J, J + J.T)


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("rudy", "3 2\n1 2 1\n", "line 1: the header promises 2 terms"),
        ("rudy", "3 1\n\n1 4 1\n", "line 3: index 4 is out of range"),
        ("rudy", "3 1\n0 1 1\n", "line 2: index 0"),
        ("rudy", "3 1\n1 2 nan\n", "line 2: 'nan' is not a finite"),
        ("rudy", "3 1\n1 2 1e999\n", "line 2"),
        ("rudy", "3 1\n1 2\n", "line 2: 2 cells"),
        ("rudy", "1 2 1\n2 3 1\n", "line 1: this format starts with"),
        ("rudy", "3 1\n1.5 2 1\n", "line 2: an index"),
        ("biqmac", "1000000000 1\n1 2 1\n", "line 1: .* the limit is 1 to 2048"),
        ("biqmac", "3;1\n1;2;1,234\n", "line 2: 1,234 may have a decimal comma or a thousands"),
        ("biqmac", "3;2\n1;2;0,5\n1;3;1.234\n", "line 3: 1.234 has a point"),
        ("biqmac", "", "no numbers"),
        ("qbsolv", "p qubo 0 1000000000 0 0\n", "limit"),
        ("qbsolv", "c\np qubo 0 3 1 1\n0 1 1\n", "line 2: the header promises 1 nodes"),
        ("qbsolv", "3 1\n0 1 1\n", "line 1: qbsolv files start"),
        ("coo", "O 1 0.5\n1 2 1\n", "line 1: an index"),
        ("coo", "0 1 1\noops\n", "line 2"),
        ("coo", "bias,i,j\n2,0,1\n", "line 1: the values must be the last"),
        ("coo", "0 -1 1\n", "line 1: an index"),
        ("coo", "# vartype=INTEGER\n0 1 1\n", "line 1: the vartype"),
        ("matrix", "0 1\n2 0\n", "line 2: .* symmetric or triangular"),
        ("matrix", "0 1 2\n1 0\n2 3 0\n", "line 2: 2 numbers"),
        ("matrix", "0 nan\nnan 0\n", "line 1"),
        ("matrix", "0,1,2\n1,,3\n2,3,0\n", "line 2"),
        ("dimod", '{"variable_labels": [0,\n', "line 2"),
        ("dimod", '{"num_variables": 1000000000}', "limit"),
        (
            "dimod",
            '{"variable_labels": [0], "variable_type": "SPIN", "linear_biases": [NaN]}',
            "linear_biases",
        ),
        (None, "3 1\n1 2 1\n", "look alike"),
    ],
)
def test_mistakes_are_refused_with_their_place(path, format, text, message):
    path.write_text(text)
    with pytest.raises(pl.InputError, match=f"problem.txt.*{message}"):
        pl.read_problem(path, format)


def test_a_truncated_archive_is_named(path):
    path.write_bytes(gzip.compress(b"3 1\n1 2 1\n")[:-6])
    with pytest.raises(pl.InputError, match="truncated"):
        pl.read_problem(path, "rudy")
