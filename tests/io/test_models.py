"""Models with constraints, as PuLP, dimod and people write them, against independent optima."""

import warnings
from itertools import product
from typing import NamedTuple

import dimod
import numpy as np
import pulp
import pytest
import reference as ref
from scipy.optimize import milp

import paritylab as pl
from paritylab import ocean

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning:pulp")


def read(tmp_path, text, name, format=None, **options):
    (tmp_path / name).write_text(text)
    return pl.read_problem(tmp_path / name, format, **options)


def optimum(problem):
    found = pl.solve(problem, readouts=1)
    assert found.proven and found.feasible
    return found.objective


class Arrays(NamedTuple):
    """Optimise constant + costs·x over integers within their bounds, with low ≤ A·x ≤ high."""

    costs: np.ndarray
    constant: float
    A: np.ndarray
    low: np.ndarray
    high: np.ndarray
    bounds: np.ndarray
    maximize: bool

    def optimum(self):
        sign = -1 if self.maximize else 1
        rows = self.A, self.low - 1e-9, self.high + 1e-9
        found = milp(sign * self.costs, constraints=rows, integrality=1, bounds=self.bounds.T)
        return self.constant + sign * found.fun


def random_arrays(seed):
    """Writers must round the thirds and sevenths. One planted state meets every row exactly."""
    generator = np.random.default_rng(seed)
    bounds = np.array([(0, 1)] * 4 + [(-2, 1), (1, 3)])
    planted = generator.integers(bounds[:, 0], bounds[:, 1] + 1)
    A = generator.choice([-3, -2, -1, 1, 2, 4], (3, 6)) / generator.choice([1, 3, 7, 10], (3, 1))
    room = np.array([[0, 0], [-np.inf, 0], [0, np.inf]])[generator.integers(seed % 2, 3, 3)]
    low, high = (A @ planted + room.T).round(13)
    return Arrays(generator.normal(size=6).round(3), seed % 4, A, low, high, bounds, seed % 3 == 0)


def with_pulp(arrays):
    model = pulp.LpProblem("random", pulp.LpMaximize if arrays.maximize else pulp.LpMinimize)
    x = [pulp.LpVariable(f"x{n}", *map(int, own), "Integer") for n, own in enumerate(arrays.bounds)]
    model += pulp.lpDot(arrays.costs.tolist(), x)
    for row, low, high in zip(arrays.A.tolist(), arrays.low, arrays.high, strict=True):
        total = pulp.lpDot(row, x)
        model += total == low if low == high else total >= low if low > -np.inf else total <= high
    return model


def with_dimod(arrays):
    model, sign = dimod.ConstrainedQuadraticModel(), -1 if arrays.maximize else 1
    x = list(dimod.Binaries(f"x{n}" for n in range(4)))
    for n, (low, high) in enumerate(arrays.bounds[4:].tolist(), 4):
        x.append(dimod.Integer(f"x{n}", lower_bound=low, upper_bound=high))

    def total(weights):
        return dimod.quicksum(w * v for w, v in zip(weights.tolist(), x, strict=True))

    model.set_objective(sign * (total(arrays.costs) + arrays.constant))
    for row, low, high in zip(arrays.A, arrays.low, arrays.high, strict=True):
        sense = "==" if low == high else ">=" if low > -np.inf else "<="
        model.add_constraint(total(row), sense, high if sense == "<=" else low)
    return model


@pytest.mark.parametrize("seed", range(24))
def test_every_writer_leads_to_scipys_optimum(seed, tmp_path):
    arrays = random_arrays(seed)
    best, sign = arrays.optimum(), -1 if arrays.maximize else 1
    with_pulp(arrays).writeLP(tmp_path / "pulp.lp")
    with_pulp(arrays).writeMPS(tmp_path / "pulp.mps")
    for name in ("pulp.lp", "pulp.mps"):
        assert optimum(pl.read_problem(tmp_path / name)) == pytest.approx(best - arrays.constant)
    cqm = with_dimod(arrays)
    assert sign * optimum(read(tmp_path, dimod.lp.dumps(cqm), "dimod.lp")) == pytest.approx(best)
    problem = ocean.from_cqm(cqm)
    assert sign * optimum(problem) == pytest.approx(best)
    if problem.K <= 24:  # With the default weight, the ground state is the feasible optimum.
        ground = pl.ground_state(problem)
        assert problem.feasible(ground.spins)
        assert sign * ground.energy == pytest.approx(best)


def test_a_cqm_with_spins_and_quadratic_constraints_agrees_with_dimod_on_every_state():
    (a, b), s, n = dimod.Binaries("ab"), dimod.Spin("s"), dimod.Integer("n", upper_bound=4)
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(a * n - 2 * s * b - n * n / 4 + s + 1)
    cqm.add_constraint(a * b + s * n <= 2)
    cqm.add_constraint(a + b + 1 >= 2)
    problem, seen = ocean.from_cqm(cqm), set()
    for Z in ref.states(problem.K - problem.slack):
        sample = problem.assignment(Z)
        seen.add(tuple(sample.values()))
        assert problem.objective(Z) == pytest.approx(cqm.objective.energy(sample))
        assert problem.feasible(Z) == cqm.check_feasible(sample)
    assert len(seen) == 2 * 2 * 2 * 5
    best = dimod.ExactCQMSolver().sample_cqm(cqm).filter(lambda row: row.is_feasible).first.energy
    assert pl.ground_state(problem).energy == pytest.approx(best)


def test_what_a_cqm_cannot_be():
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(dimod.Binary("a") + dimod.Real("flow"))
    with pytest.raises(pl.InputError, match="flow is real"):
        ocean.from_cqm(cqm)
    cqm.add_constraint(dimod.Binary("a") <= 0, label="wish", weight=2)
    with pytest.raises(pl.InputError, match="wish is soft"):
        ocean.from_cqm(cqm)
    with pytest.raises(pl.InputError, match="from_bqm"):
        ocean.from_cqm(dimod.BQM("SPIN"))


def lp(rows, objective="5 a + 4 b + 3 c", more="", bits="a b c"):
    return f"Maximize\n obj: {objective}\nSubject To\n {rows}\n{more}Binary\n {bits}\nEnd\n"


TWO_THIRDS = "0.666666666667"
WRITTEN = {
    "rounded thirds": (lp(f"w: {TWO_THIRDS} a + {TWO_THIRDS} b + {TWO_THIRDS} c <= 2"), 12),
    "seven digits": (lp("w: 0.3333333 a + 0.3333333 b + 0.3333333 c >= 1", "- a - b - c"), -3),
    "just outside the tolerance": (lp("w: 0.50001 a + 0.5 b + 0.6 c <= 1"), 5),
    "a constant on the left": (lp("w: a + b + c + 1 <= 2"), 5),
    "a constant first": (lp("w: - 1 + a + b + c <= 1"), 9),
    "a repeated variable": (lp("w: a + b + a + c <= 2"), 7),
    "a coefficient of zero": (lp("w: x1 + b <= 1", "0x1 + 2 b", bits="x1 b"), 2),
    "names like numbers": (
        lp("w: inflow + nano + e1 <= 2", "3 inflow + 2 nano + e1", bits="inflow nano e1"),
        5,
    ),
    "Gurobi's names": (
        lp("r[0]: x[0,0] + x[0,1] = 1", "2 x[0,0] + 3 x[0,1]", bits="x[0,0] x[0,1]"),
        3,
    ),
    "Gurobi's helpers": (
        lp(
            "some: a + b + c + Rgsome = 2",
            "- 5 a - 4 b - 3 c + 10 Constant",
            "Bounds\n Rgsome <= 1\n Constant = 1\n",
        ),
        7,
    ),
    "a continuous slack": (lp("w: 2 a + 2 b + c + spare = 3.5"), 8),
    "a negated bracket": (lp("w: c <= 0", "a + b - [ 6 a * b ] / 2 + c"), 1),
    "a bounded integer": (
        lp("w: n + 2 a <= 3", "3 n + 4 a", "Bounds\n n <= 3\nGeneral\n n\n", "a"),
        9,
    ),
    "an integer that a row bounds": (lp("w: 2 n + a <= 11", "3 n + a", "General\n n\n", "a"), 16),
}


@pytest.mark.parametrize("name", WRITTEN)
def test_lp_files_as_tools_and_people_write_them(name, tmp_path):
    text, best = WRITTEN[name]
    assert optimum(read(tmp_path, text, "m.lp")) == pytest.approx(best)


MPS = """NAME m
OBJSENSE
    MAX
ROWS
 N value
 L weight
COLUMNS
    MARKER 'MARKER' 'INTORG'
    a value 5 weight 2
    b value 4 weight 2
    n value 1 weight 1
    MARKER 'MARKER' 'INTEND'
RHS
    RHS weight 5 value -10
RANGES
    RNG weight 1
BOUNDS
 BV BND a
 BV BND b
 UP BND n 3
ENDATA
"""


def test_an_mps_file_with_a_direction_a_constant_and_a_range(tmp_path):
    assert optimum(read(tmp_path, MPS, "m.mps")) == 20
    assert optimum(read(tmp_path, MPS.replace("OBJSENSE\n   ", "OBJSENSE"), "m.mps")) == 20
    assert optimum(read(tmp_path, MPS, "m.mps", maximize=False)) == 16


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("m.lp", lp("w: a <= 1 + b\n v: b + c <= 1"), "line 4"),
        ("m.lp", lp("w: 1 000 a + b <= 5"), "line 4"),
        ("m.lp", lp("w: a + y <= 1\n v: b + y >= 0.5"), "line 4: the variable y is real"),
        ("m.lp", lp("w: a - n <= 1", more="General\n n\n"), "line 4: the integer n has no bounds"),
        ("m.mps", MPS.replace("b value 4 weight", "b value 4 wieght"), "line 10"),
        ("m.mps", MPS.replace("a value 5", "a value five"), "line 9"),
        ("m.mps", MPS.replace("weight 5", "weight 5,5"), "line 14"),
        ("m.mps", MPS[:-7], "cut short"),
        ("m.opb", "min: +1 x1 ;\n+1 x1 +1 x2 >= ;\n", "line 2"),
        ("m.opb", "min: +1 x1 ;\n+1 x1 +1 x2 >= 1\n", "line 2.*semicolon"),
        ("m.wcnf", "h 1 2 0\n-3 1 0\n", "line 2"),
        ("m.terms", "a b 1\nsqrt(2)*a", "line 2"),
        ("m.terms", "nan*a*b + b", "line 1.*nan"),
        ("m.terms", "a*b - inf*b", "line 1.*inf"),
        ("m.terms", "1_000*a*b + b", "line 1.*1_000"),
        ("m.terms", '"(0, 1)",-2\n"(1, 2)",1', "line 1.*tuple"),
    ],
)
def test_bad_models_are_refused_with_their_line(name, text, cause, tmp_path):
    with pytest.raises(pl.InputError, match=cause):
        read(tmp_path, text, name)


def test_names_that_only_look_like_functions_keep_reading(tmp_path):
    with warnings.catch_warnings(action="ignore"):  # A hyphen could be a minus.
        problem = read(tmp_path, "x(2) New-York 1\ninfo nano -1", "m.terms")
    assert problem.labels == ("x(2)", "New-York", "info", "nano")


def assert_is_the_model(problem, objective, is_feasible):
    best = np.inf
    for Z in ref.states(problem.K - problem.slack):
        x = problem.assignment(Z)
        assert (problem.objective(Z), problem.feasible(Z)) == (objective(x), is_feasible(x))
        best = min(best, objective(x)) if is_feasible(x) else best
    assert optimum(problem) == pl.ground_state(problem).energy == best


@pytest.mark.parametrize(("header", "hard"), [("", "h"), ("p wcnf 4 6 99\n", "99")])
def test_both_forms_of_wcnf(header, hard, tmp_path):
    soft, needed = {(-1,): 3, (-2, -3): 2, (1, -4): 5, (4,): 1}, [(1, 2), (3, -2, 1)]
    clauses = [*((hard, own) for own in needed), *((weight, own) for own, weight in soft.items())]
    text = "".join(f"{weight} {' '.join(map(str, own))} 0\n" for weight, own in clauses)

    def holds(clause, x):
        return any(x[abs(v)] == (v > 0) for v in clause)

    assert_is_the_model(
        read(tmp_path, f"c a remark\n{header}{text}", "m.wcnf"),
        lambda x: sum(weight for own, weight in soft.items() if not holds(own, x)),
        lambda x: all(holds(own, x) for own in needed),
    )


def test_opb_with_products_and_negations(tmp_path):
    text = "* #variable= 4 #constraint= 2\nmin: -3 x1 x2 x3 +2 ~x4 +1 x1 ;\n"
    text += "+1 x1 +2 x2 ~x3 +1 x4 >= 2 ;\n+1 x3 +1 x4 = 1 ;\n"
    assert_is_the_model(
        read(tmp_path, text, "m.opb"),
        lambda x: -3 * x["x1"] * x["x2"] * x["x3"] + 2 * (1 - x["x4"]) + x["x1"],
        lambda x: x["x1"] + 2 * x["x2"] * (1 - x["x3"]) + x["x4"] >= 2 and x["x3"] + x["x4"] == 1,
    )


@pytest.mark.parametrize(
    ("name", "format", "text"),
    [
        ("v.json", "dict", '{"()": "2", "(1,)": "-1.0", "(0, 1)": "0.5"}'),
        ("o.json", None, '{"terms": [[1], [0, 1]], "weights": [-1, 0.5], "constant": 2, "n": 2}'),
        ("i.txt", "pauli", "(SparsePauliOp(['ZI', 'ZZ'],\n coeffs=[-1. +0.j,  0.5+0.j]), 2.0)"),
    ],
)
def test_vendors_files_with_a_constant(name, format, text, tmp_path):
    with warnings.catch_warnings(action="ignore"):  # The first does not state its vartype.
        problem = read(tmp_path, text, name, format)
    for z0, z1 in product((1, -1), repeat=2):
        assert problem.energy([z0, z1]) == 2 - z1 + z0 * z1 / 2


def test_a_last_clause_may_lack_its_zero_if_the_count_is_right(tmp_path):
    problem = read(tmp_path, "p cnf 2 2\n1 0\n-1 2", "f.cnf")
    assert problem.objective([[-1, -1], [-1, 1]]).tolist() == [0, 1]


def test_the_penalty_weight_is_the_energy_of_a_miss_by_one(tmp_path):
    problem = read(tmp_path, lp("w: a + b + c = 1"), "m.lp", penalty_weight=0.25)
    assert problem.energy([[-1, 1, 1], [-1, -1, 1], [-1, -1, -1]]).tolist() == [-5, -8.75, -11]
    assert (pl.ground_state(problem).energy, optimum(problem)) == (-11, 5)
    for weight in (0, -1, np.inf, "heavy", True):
        with pytest.raises(pl.InputError, match="penalty_weight must be"):
            pl.read_problem(tmp_path / "m.lp", penalty_weight=weight)


def test_large_numbers_of_qubits_are_names():
    problem = pl.Problem.from_terms({(128, 5000): 1, (5000,): -1})
    assert pl.solve(problem).assignment == {128: -1, 5000: 1}
