"""The exact optimum and the search of constrained problems, against enumeration and SciPy."""

import dimod
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment, milp

import paritylab as pl
from paritylab import ocean
from paritylab.problems.optimum import exact_optimum
from paritylab.solving.constrained import searched_states


def linear_problem(costs, rows):
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.add_variables("BINARY", range(len(costs)))
    cqm.set_objective(enumerate(np.asarray(costs, float)))
    for weights, sense, bound in rows:
        cqm.add_constraint_from_iterable(enumerate(np.asarray(weights, float)), sense, bound)
    return ocean.from_cqm(cqm)


def random_opb(seed, bits):
    """Write products of up to three literals. The state of all zeros meets every constraint."""
    generator = np.random.default_rng(seed)

    def total(count):
        text, at_zero = "", 0
        for weight in generator.choice([-3, -1, 1, 2], count):
            term = generator.permutation(bits)[: generator.integers(1, 4)] + 1
            signs = generator.choice(["", "~"], len(term))
            text += f"{weight:+} " + "".join(map("{}x{} ".format, signs, term))
            at_zero += weight * all(signs)
        return text, at_zero

    rows = "".join("{} >= {} ;\n".format(*total(6)) for _ in range(4))
    return f"min: {total(4 * bits)[0]} ;\n{rows}"


@pytest.mark.parametrize(("seed", "bits"), [(0, 3), (1, 8), (2, 12), (3, 15), (4, 16)])
def test_the_exact_optimum_and_the_search_agree_with_trying_every_state(seed, bits, tmp_path):
    (tmp_path / "m.opb").write_text(random_opb(seed, bits))
    problem = pl.read_problem(tmp_path / "m.opb")
    every = 1 - 2 * (np.arange(1 << bits)[:, None] >> np.arange(bits) & 1)
    feasible = problem.feasible(every)
    assert 0 < feasible.mean() < 1
    best, exact = problem.objective(every[feasible]).min(), exact_optimum(problem)
    assert exact.cost == pytest.approx(best)
    assert problem.energy(exact.spins) == pytest.approx(best)  # Its slack bits cost nothing.
    searched = searched_states(problem.model, seed=0)
    assert problem.feasible(searched).all()
    assert problem.energy(searched).min() == pytest.approx(best)


def test_an_assignment_has_scipys_optimum():
    costs = np.random.default_rng(0).integers(1, 100, (8, 8))
    rows = [(own == k, "==", 1) for own in np.divmod(np.arange(64), 8) for k in range(8)]
    found = pl.solve(linear_problem(costs.ravel(), rows), readouts=1)
    assert found.feasible and not found.proven
    assert found.objective == pytest.approx(costs[linear_sum_assignment(costs)].sum())


def test_a_fixed_number_of_items_within_a_budget_is_near_scipys_optimum():
    values, weights = np.random.default_rng(0).integers(10, 99, (2, 60))
    problem = linear_problem(-values, [(np.ones(60), "==", 15), (weights, "<=", 500)])
    rows = np.array([np.ones(60), weights]), [15, 0], [15, 500]
    best = milp(-values, constraints=rows, integrality=1, bounds=(0, 1)).fun
    found = pl.solve(problem, readouts=1)
    assert found.feasible and best - 1e-6 <= found.objective <= 0.98 * best
    assert problem.energy(found.spins) == pytest.approx(found.objective)
    assert np.array_equal(pl.solve(problem, readouts=1).states, found.states)


def test_slack_bits_do_not_count_towards_the_limit_of_enumeration():
    values, weights = np.random.default_rng(1).integers(1000, 9999, (2, 24))
    problem = linear_problem(-values, [(weights, "<=", 50_000)])
    best = milp(-values, constraints=(weights, 0, 50_000), integrality=1, bounds=(0, 1)).fun
    found = pl.solve(problem, readouts=1, polish=False, exact=True)
    assert problem.K > 32 and found.proven and found.objective == pytest.approx(best)


def test_constraints_that_no_state_meets_together_are_reported():
    problem = linear_problem([1, 1, 1], [([1, 1, 0], "==", 2), ([1, 1, 1], "<=", 1)])
    found = pl.solve(problem)
    assert (found.proven, found.feasible, found.decoded_feasible) == (True, False, False)
    table = pl.compare(pl.encode([found.spins], problem), problem, "nearest")
    assert table.attrs["conclusions"][0].startswith("No state meets all the constraints")


def test_an_integer_without_constraints_is_solved_on_its_own_values():
    n, cqm = dimod.Integer("n", lower_bound=-3, upper_bound=9), dimod.ConstrainedQuadraticModel()
    cqm.set_objective(n * n - 6 * n)
    for exact in (True, False):
        found = pl.solve(ocean.from_cqm(cqm), exact=exact)
        assert (found.objective, found.assignment) == (-9, {"n": 3})
