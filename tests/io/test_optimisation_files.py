"""Pauli strings, LP files, SAT formulas and printed polynomials, against their own libraries."""

import json
import sys
from itertools import product
from operator import mul

import dimod
import numpy as np
import pandas as pd
import pytest
import reference as ref
from qiskit.quantum_info import SparsePauliOp
from running import paritylab
from saving import assert_objective
from scipy.optimize import milp

import paritylab as pl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
OPERATOR = SparsePauliOp(["IIZZ", "-IZZI", "IZZZ", "IIIZ", "IIII"], [1, 2.5, -1e-5, 0.5, 3])
TERMS = [(letters, value.real) for letters, value in OPERATOR.to_list()]


def read(tmp_path, text, name, format=None, **options):
    (tmp_path / name).write_text(text)
    return pl.read_problem(tmp_path / name, format, **options)


def assert_is_the_operator(problem):
    """In Qiskit's matrix, qubit 0 is the lowest bit of the index."""
    assert problem.energy(ref.states(4)[:, ::-1]) == pytest.approx(OPERATOR.to_matrix().diagonal())


@pytest.mark.parametrize(
    "text",
    [
        repr(OPERATOR),
        str(OPERATOR.to_list()),
        json.dumps(TERMS),
        json.dumps(dict(TERMS), indent=1),
        str([*OPERATOR.to_sparse_list(), ("I", [3], 0)]),
        "\n".join(map(str, OPERATOR.to_list())),
        "\n".join(f"{letters} {value}" for letters, value in OPERATOR.to_list()),
        "\n".join(f"{letters.lower()}: {value}" for letters, value in TERMS),
        "\n+ ".join(f"{value} * {letters}" for letters, value in TERMS),
        pd.DataFrame(TERMS, columns=["pauli", "coefficient"]).to_csv(index=False),
        "(1+0j) [Z0 Z1] +\n-2.5 [Z1 Z2] +\n-1e-5 [Z0 Z1 Z2] +\n0.5 [Z0] +\n3 [] +\n0 [Z3]",
        "Z0 Z1 - 2.5 Z1 Z2 - 1e-5 * (Z(0) @ Z(1) @ Z(2)) + 0.5 Z0 + 3 I3",
    ],
)
def test_pauli_strings_are_in_qiskits_order(text, tmp_path):
    assert_is_the_operator(read(tmp_path, text, "p.txt", "pauli"))


def test_an_operator_is_taken_as_it_is():
    assert_is_the_operator(pl.Problem.from_terms(OPERATOR))
    for wrong, cause in (
        (lambda: pl.Problem.from_terms(SparsePauliOp(["ZX"])), "ZX holds X"),
        (lambda: pl.Problem.from_terms(SparsePauliOp(["ZZ"], [1j])), "real"),
        (lambda: pl.Problem.from_terms(OPERATOR, vartype="binary"), "vartype"),
        (lambda: pl.solve(OPERATOR), "from_terms"),
    ):
        with pytest.raises(pl.InputError, match=cause):
            wrong()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("IZZ 1\nIYZ 1", "line 2.*IYZ holds Y"),
        ("IZZ 1\nZZ 1", "line 2.*2 letters"),
        ("IZZ 1\nZZI (1+2j)", "line 2.*complex"),
        (repr(SparsePauliOp(["ZZ"] * 1200)), "left out"),
        ("Z" * 3000 + " 1", "limit of 2048"),
        ("Z99999999 1", "limit of 2048"),
    ],
    ids=range(6),
)
def test_bad_pauli_strings(text, cause, tmp_path):
    with pytest.raises(pl.InputError, match=cause):
        read(tmp_path, text, "p.txt", "pauli")


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_printed_polynomials_and_models(vartype, tmp_path):
    polynomial = dimod.BinaryPolynomial({"a": 1, "ab": -0.5, "abc": 2, "": 3}, vartype)
    model = dimod.BQM({"a": 1}, {"ab": -0.5, "bc": 2}, 3, vartype)
    for printed, options, energy in (
        (polynomial, {}, polynomial.energy),
        (polynomial.to_hising(), {}, polynomial.to_spin().energy),
        (polynomial.to_hubo(), {"vartype": "binary"}, polynomial.to_binary().energy),
        (model, {}, model.energy),
    ):
        assert_objective(read(tmp_path, repr(printed), "p.txt", "dict", **options), energy)
    with pytest.raises(pl.InputError, match="--format dict"):
        read(tmp_path, repr(polynomial.to_hising()), "p.terms")


def test_a_formula_counts_its_unsatisfied_clauses(tmp_path):
    generator = np.random.default_rng(0)
    clauses = [
        (generator.integers(1, 7, n) * generator.choice([-1, 1], n)).tolist()
        for n in [*range(6)] * 5
    ]
    body = "\n".join(" ".join(map(str, clause)) + "\n 0" for clause in clauses)
    problem = read(tmp_path, f"c random\np cnf 7 30\n{body}\n%\n0\n", "f.cnf")
    assert problem.labels == tuple(range(1, 8))
    assert_objective(problem, lambda x: sum(all(x[abs(v)] != (v > 0) for v in c) for c in clauses))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p cnf 2 1\n1 3 0", "line 2.*'3'"),
        ("p cnf 2 2\n1 2 0", "line 1.*promises 2"),
        ("p cnf 2 2\n1 2", "line 2.*end in 0"),
        ("p cnf 99999 0", "line 1.*limit"),
        ("p cnf 60 1\n" + " ".join(map(str, range(1, 61))) + " 0", "line 2.*limit"),
    ],
)
def test_bad_formulas(text, cause, tmp_path):
    with pytest.raises(pl.InputError, match=cause):
        read(tmp_path, text, "f.cnf")


def constrained_model(seed):
    """Constraints of every sense, in tenths, which one planted state meets."""
    generator, model = np.random.default_rng(seed), dimod.ConstrainedQuadraticModel()
    x, planted = list(dimod.Binaries("uvwxyz")), generator.integers(0, 2, 6)
    model.set_objective(
        dimod.quicksum(generator.normal() * x[i] * x[j] for i, j in product(range(6), repeat=2)) + 2
    )
    for sense, room in (("==", 0), ("<=", 2), (">=", -1))[seed % 2 :]:
        weights = generator.integers(-4, 5, 6)
        total = dimod.quicksum(w / 10 * v for w, v in zip(weights.tolist(), x, strict=True))
        model.add_constraint(total, sense, (weights @ planted + room) / 10)
    model.add_constraint(x[0] + x[1] <= max(1, planted[:2].sum()))
    return model


@pytest.mark.parametrize("seed", range(12))
def test_an_lp_file_has_the_optimum_and_the_feasible_states_that_dimod_finds(seed, tmp_path):
    model, sign = constrained_model(seed), -1 if seed % 3 else 1
    text = dimod.lp.dumps(model).replace("Minimize", "Minimize" if sign > 0 else "Maximize")
    problem = read(tmp_path, text, "m.lp")
    every = dimod.ExactCQMSolver().sample_cqm(model).data(["sample", "energy", "is_feasible"])
    best = np.inf
    for sample, energy, is_feasible in every:
        Z = [1 - 2 * sample.get(label, 0) for label in problem.labels]
        assert problem.feasible(Z) == is_feasible
        best = min(best, sign * energy) if is_feasible else best
    found = pl.solve(problem, readouts=1)
    assert (found.proven, found.feasible, set(found.assignment)) == (True, True, set("uvwxyz"))
    assert found.objective == pytest.approx(sign * best)
    assert model.objective.energy(found.assignment) == pytest.approx(sign * best)


LP = "Minimize\n obj: - a - 2 b - 3 c\nSubject To\n{}\nBinary\n a b c\nEnd\n"


def test_bounds_and_the_other_direction_are_honoured(tmp_path):
    text = LP.format(" one: a + b + c => 1\nBounds\n c = 0")
    assert pl.solve(read(tmp_path, text, "m.lp")).assignment == {"a": 1, "b": 1, "c": 0}
    assert pl.solve(read(tmp_path, text, "m.lp", maximize=True)).objective == -1


@pytest.mark.parametrize("seed", range(2))
def test_a_knapsack_past_enumeration_is_solved_nearly_as_by_scipy(seed, tmp_path):
    values, weights = np.random.default_rng(seed).integers(10, 99, (2, 40))
    model, bits = (
        dimod.ConstrainedQuadraticModel(),
        list(dimod.Binaries(f"x{n}" for n in range(40))),
    )
    model.set_objective(-dimod.quicksum(map(mul, values.tolist(), bits)))
    model.add_constraint(dimod.quicksum(map(mul, weights.tolist(), bits)) <= 700)
    found = pl.solve(read(tmp_path, dimod.lp.dumps(model), "m.lp"), readouts=1)
    best = milp(-values, constraints=(weights, 0, 700), integrality=1, bounds=(0, 1)).fun
    assert found.feasible and not found.proven
    assert best - 1e-6 <= found.objective <= 0.98 * best


def test_feasibility_is_reported(tmp_path):
    (tmp_path / "no.lp").write_text(LP.format(" all: a + b = 2\n few: a + b <= 1"))
    assert "feasible: no, the assignment misses" in paritylab("solve", tmp_path / "no.lp").stdout
    (tmp_path / "m.lp").write_text(LP.format(" few: a + b + c <= 2"))
    hot = ["--method", "thermal", "--beta", "0"]
    paritylab("anneal", "m.lp", *hot, "--encoding", "none", "--out", "s.parquet", cwd=tmp_path)
    done = paritylab("decode", "s.parquet", "--out", "s.csv", cwd=tmp_path)
    table = pd.read_csv(tmp_path / "s.csv")
    assert (table.feasible == (table.x_a + table.x_b + table.x_c <= 2)).all()
    assert 0 < table.feasible.sum() < 100
    assert f"feasible: {table.feasible.sum()} of " in done.stderr


def wide(count, constraint):
    names = [f"x{n}" for n in range(count)]
    rows = constraint.format(" + ".join(names))
    return f"Minimize\n obj: x0\nSubject To\n{rows}\nBinary\n {' '.join(names)}\nEnd\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LP.format(" k: a + y <= 1"), "variable y is real"),
        (LP.format(" k: a + b >= 3"), "no bits can meet the constraint k"),
        (LP.format(" k: [ a * b ] <= 0"), "line 4: quadratic constraints.*from_cqm"),
        (LP.format(" j: a <= 1\n k: a + b <= <= 1\n l: b <= 1"), "line 5"),
        (LP.format(" k: 2 a b <= 1"), "line 4: .*found `b`"),
        (LP.format("")[:-4], "cut short"),
        (LP.format("SOS\n s: S1:: a:1 b:2"), "line 4.*SOS"),
        (wide(2045, " k: {} <= 100"), "slack bits.*limit of 2048"),
        (wide(2000, " {0} = 1\n" * 30), "limit of 100,000,000"),
    ],
    ids=range(9),
)
def test_bad_lp_files(text, cause, tmp_path):
    with pytest.raises(pl.InputError, match=cause):
        read(tmp_path, text, "m.lp")


def test_an_lp_file_is_read_without_dimod(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "dimod", None)
    assert read(tmp_path, LP.format(""), "m.lp").labels == ("a", "b", "c")
