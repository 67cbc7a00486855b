"""Layouts, problems of any order, and sampling them."""

import itertools
import json

import dimod
import networkx as nx
import numpy as np
import pytest
import reference as ref
from dwave.samplers import SimulatedAnnealingSampler
from hypothesis import given
from hypothesis import strategies as st
from saving import SAVINGS, save, seeded

import paritylab as pl
from paritylab import ocean
from paritylab.encodings.families import holed_triangle, mixed_order, regular, torus

TERMS = st.lists(
    st.lists(st.integers(0, 6), max_size=4, unique=True), min_size=1, max_size=14
).filter(any)
POLYNOMIALS = st.dictionaries(
    st.lists(st.integers(0, 6), max_size=5).map(tuple), st.integers(-9, 9), min_size=1
).filter(lambda terms: any(terms))


def rank(rows):
    """Over GF(2), of rows given as sets of columns."""
    basis = []
    for row in (sum(1 << n for n in row) for row in rows):
        for known in basis:
            row = min(row, row ^ known)
        basis += [row] * bool(row)
    return len(basis)


def physical_energy(problem, layout, z, beta, gamma):
    """From the definitions."""
    keys = [tuple(sorted(term)) for term in layout.terms]
    fields = [problem.terms.get(key, 0) / keys.count(key) for key in keys] * layout.signs
    violated = sum((z * layout.signs)[:, list(check)].prod(axis=1) < 0 for check in layout.checks)
    return beta * (z @ fields + problem.offset) + gamma * violated


@seeded
@given(TERMS)
def test_found_checks_are_true_independent_and_complete(terms):
    signs = np.resize([1, -1, 1], len(terms))
    layout = pl.Layout(terms, signs=signs)
    Z = ref.states(layout.K)
    code = layout.encode(Z)
    assert np.array_equal(
        code.T, [sign * Z[:, t].prod(axis=1) for t, sign in zip(terms, signs, strict=True)]
    )
    assert all(len(set(code[:, list(check)].prod(axis=1))) == 1 for check in layout.checks)
    assert rank(layout.checks) == len(layout.checks) == len(terms) - rank(terms)
    # Of the states with one code state, that with +1 in the earliest places is given.
    first = [max(map(tuple, Z[(code == row).all(axis=1)])) for row in code]
    for name in ("none", "bit-flip", "bp", "nearest", "minimum-weight"):
        out = pl.decode(code, name, layout=layout)
        assert out.valid.all()
        assert np.array_equal(out.physical, code)
        assert np.array_equal(out.logical, first)


@pytest.mark.parametrize("layout", [holed_triangle(9, 12), regular(24, 4), torus(5)], ids=repr)
def test_on_a_graph_they_are_as_short_as_networkxs_minimum_cycle_basis(layout):
    shortest = nx.minimum_cycle_basis(nx.Graph(layout.terms))
    assert sorted(map(len, layout.checks)) == sorted(map(len, shortest))


@seeded
@given(POLYNOMIALS, st.sampled_from(["SPIN", "BINARY"]))
def test_polynomials_and_their_ground_states(terms, vartype):
    problem = pl.Problem.from_terms(terms, vartype=vartype)
    Z = ref.states(problem.K)
    own = (1 - Z) // 2 if vartype == "BINARY" else Z
    energies = sum(value * own[:, list(term)].prod(axis=1) for term, value in terms.items())
    assert np.allclose(problem.energy(Z), energies)
    ground = pl.ground_state(problem)
    assert ground.energy == pytest.approx(energies.min())
    assert ground.degeneracy == (energies == energies.min()).sum()


def test_a_ground_state_past_one_transform():
    layout = mixed_order(15, (5, 10, 30, 10))
    values = np.random.default_rng(0).normal(size=layout.size)
    problem = pl.Problem.from_terms(dict(zip(layout.terms, values, strict=True)))
    lowest = (layout.encode(ref.states(15)) @ values).min()
    assert pl.ground_state(problem).energy == pytest.approx(lowest)
    assert pl.solve(problem, readouts=48).objective == pytest.approx(lowest)


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_dimods_polynomials_and_our_text(vartype, tmp_path):
    polynomial = dimod.BinaryPolynomial({"abc": -1.5, "ad": 0.5, "b": 2, "": 7}, vartype)
    (tmp_path / "p.terms").write_text(f"Title\n# vartype={vartype}\na b c -1.5\na d 0.5\nb 2\n7\n")
    (tmp_path / "p.txt").write_text(str({tuple(term): value for term, value in polynomial.items()}))
    for problem in (
        pl.Problem.from_terms(polynomial),
        pl.read_problem(tmp_path / "p.terms"),
        pl.read_problem(tmp_path / "p.txt", "dict", vartype=vartype),
    ):
        for Z in ref.states(4):
            assert problem.energy(Z) == pytest.approx(polynomial.energy(problem.assignment(Z)))


PROBLEM = pl.Problem.from_terms(
    {(0, 1): 1, (1, 2): -0.5, (2, 3): 0.7, (3, 4): 0.2, (0, 4): 1, (0, 1, 2): 0.3, (): 2}
)
# A repeated spin, an ancilla, signs, and checks of two, three and five spins.
CHIP = pl.Layout(
    [*PROBLEM.terms, (1, 0), (2,)], signs=[1, -1, 1, 1, -1, 1, -1, 1], labels=list("abcdefgh")
)


@pytest.mark.parametrize("algorithm", ["rejection-free", "metropolis"])
def test_chains_on_a_layout_follow_the_boltzmann_law(algorithm):
    assert sorted(map(len, CHIP.checks)) == [2, 3, 5]
    law = np.exp(-physical_energy(PROBLEM, CHIP, ref.states(8), 0.8, 1.1))
    run = pl.sample(PROBLEM, 0.8, 1.1, 60_000, 16, layout=CHIP, algorithm=algorithm)
    index = {state.tobytes(): n for n, state in enumerate(ref.states(8).astype(np.int8))}
    codes = np.packbits(run.spins() < 0, axis=-1).ravel()
    places = [
        index[(1 - 2 * np.unpackbits(np.uint8([n])).astype(np.int8)).tobytes()] for n in range(256)
    ]
    seen = np.bincount(np.take(places, codes), run.weights().ravel(), 256)
    assert np.abs(seen - law / law.sum()).sum() / 2 < 0.015


@pytest.mark.parametrize("on_the_triangle", [False, True])
def test_the_pair_form_has_the_energies_of_the_polynomial(on_the_triangle):
    problem, layout = (
        (pl.Problem.random(3, fields=True), None) if on_the_triangle else (PROBLEM, CHIP)
    )
    polynomial = ocean.to_polynomial(problem, 0.8, 3, layout=layout)
    bqm = ocean.to_quadratic(problem, 0.8, 3, layout=layout)
    labels = list(layout.labels if layout else sorted(polynomial.variables))
    ancillas = [v for v in bqm.variables if v not in labels]
    assert len(ancillas) == (3 if on_the_triangle else 4)
    z = ref.states(len(labels))
    every = (
        (np.c_[z, np.tile(a, (len(z), 1))], labels + ancillas) for a in ref.states(len(ancillas))
    )
    lowest = np.min([bqm.energies(samples) for samples in every], axis=0)
    assert np.allclose(lowest, polynomial.energies((z, labels)))
    if layout:
        assert np.allclose(lowest, physical_energy(problem, layout, z, 0.8, 3))
    samples = SimulatedAnnealingSampler().sample(bqm, num_reads=30, seed=1)
    decoded = ocean.decode_sampleset(samples, problem, "nearest", layout=layout)
    assert decoded.first.energy == pytest.approx(pl.ground_state(problem).energy)


def test_a_sparse_problem_past_the_triangles_limit(tmp_path):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 30), 1)
    edges = "".join(f"{i} {j} 1\n" for i, j in graph.edges)
    (tmp_path / "g").write_text(f"600 {len(graph.edges)}\n{edges}")
    problem = pl.read_problem(tmp_path / "g", "rudy")
    with pytest.raises(pl.InputError, match=r"limit of 512.*Layout.for_problem"):
        pl.sample(problem, 1, 1, 1)
    assert pl.solve(problem, beta=16, gamma=0, polish=False).objective == len(graph.edges)


@seeded
@given(TERMS, SAVINGS)
def test_our_text_round_trip(tmp_path_factory, terms, saving):
    path, signs = tmp_path_factory.getbasetemp() / "layout.txt", np.resize([1, -1], len(terms))
    layout = pl.Layout(terms, signs=signs)
    lines = [[f"q{n}:", "+-"[n % 2], *term] for n, term in enumerate(terms)]
    lines += [["check", *(f"q{n}" for n in check)] for check in layout.checks]
    read = pl.read_layout(save(path, lines, **saving | {"title": False}))
    assert [[read.variables[v] for v in term] for term in read.terms] == terms
    assert (read.checks, read.signs.tolist()) == (layout.checks, signs.tolist())
    path.write_text(json.dumps({"terms": terms, "signs": signs.tolist()}))
    assert pl.read_layout(path).digest == layout.digest


def test_a_layout_meets_its_problem_by_name():
    problem = pl.Problem.from_terms({("a", "b"): 1, ("b", "c"): -1, ("c",): 0.5})
    layout = pl.Layout([("c",), ("c", "b"), ("b", "a"), ("a",)])
    out = pl.decode([-1, 1, -1, 1], "none", layout=layout, problem=problem)
    assert problem.assignment(out.logical) == {"a": 1, "b": -1, "c": -1}


TRIANGLE = list(itertools.combinations(range(3), 2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: pl.Layout([*TRIANGLE, (2, 3)], checks=[(0, 1, 2), (0, 1, 3)]),
            "check 1, .* spin 1",
        ),
        (lambda: pl.Layout(TRIANGLE, checks=[(0, 1, 7)]), "check 0"),
        (lambda: pl.Layout([(0, 1), (2, 2)], labels=["a", "b"]), r"spin 1 \(b\)"),
        (lambda: pl.Layout([(0, 1), 2]), "spin 1 must be a tuple"),
        (lambda: pl.Layout([range(3000)]), "limit"),
        (lambda: pl.Layout(TRIANGLE, signs=[1, 0, 1]), r"signs\[1\]"),
        (
            lambda: pl.sample(pl.Problem.random(3), 1, 1, 1, layout=pl.Layout(TRIANGLE[:2])),
            r"term \(1, 2\)",
        ),
        (
            lambda: pl.sample(pl.Problem.random(2), 1, 1, 1, layout=pl.Layout(TRIANGLE)),
            "spin 1 .* variable 2",
        ),
        (lambda: pl.decode([1, 1], "none", layout=pl.Layout(TRIANGLE)), "spin 2 is missing"),
        (
            lambda: pl.decode(
                [1] * 3,
                "none",
                layout=pl.Layout(TRIANGLE),
                problem=pl.Problem.random(3, fields=True),
            ),
            "do not fix",
        ),
        (lambda: pl.decode([1] * 8, "iterated", layout=CHIP), "needs the full triangle"),
        (lambda: pl.decode([1] * 3, "mvd", lost=[True, False, False]), "no spin lost"),
        (lambda: pl.decode([1] * 3, "nearest", lost=[True]), "lost must"),
        (lambda: pl.sample(PROBLEM, 1, 1, 1), "three or more spins"),
        (lambda: pl.Problem.from_terms({(0, 1): np.nan}), r"\(0, 1\)"),
        (lambda: pl.Problem.from_terms({tuple(range(40)): 1}, vartype="binary"), "limit"),
    ],
)
def test_contradictions_name_the_spin_or_check(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()


def test_a_chips_checks_may_be_too_few(tmp_path):
    (tmp_path / "l").write_text("0 1\n0 2\n1 2\n0 1\ncheck 0 3\n")
    with pytest.warns(UserWarning, match="1 more check"):
        layout = pl.read_layout(tmp_path / "l")
    assert not pl.decode([1, 1, -1, 1], "none", layout=layout).valid
    (tmp_path / "l").write_text("0 1\n0 2\n\ncheck 0 1\n")
    with pytest.raises(pl.InputError, match="line 4: check 0"):
        pl.read_layout(tmp_path / "l")


@pytest.mark.parametrize("name", ["terms", "chains", "conditions", "decoding_map"])
def test_a_layout_cannot_be_changed_and_still_finds_its_checks_later(name):
    layout = pl.Layout([(0, 1), (1, 2), (0, 2)])
    with pytest.raises(AttributeError, match="cannot be changed"):
        setattr(layout, name, ())
    with pytest.raises(AttributeError, match="cannot be changed"):
        delattr(layout, name)
    assert [sorted(check) for check in layout.checks] == [[0, 1, 2]]
