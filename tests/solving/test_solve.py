import json
import os
import unittest
from pathlib import Path

import dimod
import dimod.testing
import numpy as np
import pytest
import reference as ref
from running import paritylab

import paritylab as pl
from paritylab import ocean

PUBLISHED = [
    ("farm.qs", ["biqmac"], -10),
    ("mammalia-kangaroo-interactions.qs", ["biqmac"], -4),
    ("gka1b.sparse", ["biqmac"], -133),
    ("gka6a.sparse", ["biqmac"], -3980),
    ("g05_60.0", ["rudy"], 536),
    ("bqp50_1.qubo", ["qbsolv", "--maximize"], 2098),
]


@pytest.mark.parametrize(("name", "format", "optimum"), PUBLISHED)
def test_published_optima_are_reached(name, format, optimum):
    if "PARITYLAB_INSTANCES" not in os.environ:
        pytest.skip(
            "set PARITYLAB_INSTANCES to a folder with the Biq Mac, OR-Library and QOBLIB files"
        )
    path = Path(os.environ["PARITYLAB_INSTANCES"], name)
    done = paritylab("solve", path, "--json", "--format", *format)
    found = json.loads(done.stdout)
    assert (found["objective"], done.stderr) == (optimum, "")
    x = found["assignment"]
    terms = [line.split() for line in path.read_text().splitlines() if line[:1].isdigit()]
    twice = 2 if format[0] == "biqmac" else 1
    value = {"rudy": lambda i, j: x[i] != x[j]}.get(
        format[0], lambda i, j: x[i] * x[j] * (twice if i != j else 1)
    )
    assert sum(float(q) * value(i, j) for i, j, q in (t for t in terms if len(t) == 3)) == optimum


@pytest.mark.parametrize(
    ("K", "fields"), [(1, False), (2, False), (2, True), (3, False), (26, True)]
)
def test_the_exact_ground_state_is_reached(K, fields):
    problem = pl.Problem.random(K, 4, fields=fields)
    assert pl.solve(problem).objective == pytest.approx(pl.ground_state(problem).energy)


def test_a_seed_keeps_its_decoded_answer():
    """The value is that of the first release, in which every line of a readout is a candidate."""
    found = pl.solve(pl.Problem.random(60, seed=1), beta=8, gamma=1, readouts=64, polish=False)
    assert found.objective == pytest.approx(-42.871096, abs=1e-6)


def test_scale_and_descent_change_nothing_else():
    base = pl.Problem.random(20, 0, fields=True)
    plain, raw = pl.solve(base, readouts=48), pl.solve(base, readouts=48, polish=False)
    assert plain.objective <= plain.decoded_objective == raw.objective == base.energy(raw.spins)
    for scale in (1e-3, 1e6):
        scaled = pl.solve(pl.Problem(scale * base.J, scale * base.h), readouts=48)
        assert (scaled.beta, scaled.gamma, scaled.assignment) == (
            plain.beta,
            plain.gamma,
            plain.assignment,
        )
        assert scaled.decoded_objective == pytest.approx(scale * plain.decoded_objective)
    given = pl.solve(base, beta=3, gamma=0.1, readouts=48)
    assert (given.beta, given.gamma, given.readouts) == (3, 0.1, 48)


def test_a_missing_file_is_one_line_and_exit_code_two():
    done = paritylab("solve", "nothing.txt", "--format", "rudy", succeeds=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == "paritylab: nothing.txt: No such file or directory; check the path\n"


@dimod.testing.load_sampler_bqm_tests(ocean.ParitySampler)
class TestDimodsOwnChecks(unittest.TestCase):
    def test_the_interface(self):
        dimod.testing.assert_sampler_api(ocean.ParitySampler())


def model(vartype):
    return dimod.generators.gnp_random_bqm(
        ["a", ("b", 1), 7, frozenset("c")], 1, vartype, random_state=0
    )


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_models_round_trip_and_are_solved(vartype):
    bqm = model(vartype)
    problem = ocean.from_bqm(bqm)
    dimod.testing.assert_bqm_almost_equal(ocean.to_bqm(problem), bqm)
    assert np.allclose(
        problem.energy(ref.states(4)), [bqm.energy(problem.assignment(Z)) for Z in ref.states(4)]
    )
    found = ocean.ParitySampler().sample(bqm, num_reads=7)
    assert len(found) == 7
    assert found.first.energy == pytest.approx(dimod.ExactSolver().sample(bqm).first.energy)
    zero = dimod.BQM(dict.fromkeys("abcd", 0), {}, 1.5, vartype)
    assert ocean.ParitySampler().sample(zero).first.energy == 1.5


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_another_sampler_solves_the_physical_hamiltonian(vartype):
    bqm = model(vartype)
    problem = ocean.from_bqm(bqm)
    samples = dimod.ExactPolySolver().sample_poly(ocean.to_polynomial(problem, 1, 50)).truncate(16)
    decoded = ocean.decode_sampleset(samples.change_vartype(vartype), problem, "none")
    assert decoded.record.valid.all()
    assert np.allclose(decoded.record.energy, samples.record.energy)
    dimod.testing.assert_sampleset_energies(decoded, bqm)
    assert decoded.first.sample == dimod.ExactSolver().sample(bqm).first.sample


def market_split():
    generator, model = np.random.default_rng(2), dimod.BQM("BINARY")
    A, x = generator.integers(1, 50, (3, 20)), generator.integers(0, 2, 20)
    for row in A:
        model.add_linear_equality_constraint(list(enumerate(row.tolist())), 1, -int(row @ x))
    return ocean.from_bqm(model)


def test_a_small_problem_is_proven_by_trying_every_state():
    searched, found = pl.solve(market_split(), exact=False), pl.solve(market_split())
    assert (found.objective, found.proven, searched.proven) == (0, True, False)
    assert found.decoded_objective == searched.decoded_objective
    assert np.array_equal(found.states[0], found.spins)


def test_exact_goes_up_to_the_limit_and_no_further():
    cubic = pl.Problem.from_terms({(n, n + 1, n + 2): 1 for n in range(29)})
    assert not pl.solve(cubic, readouts=1).proven
    assert not pl.solve(market_split(), readouts=1, polish=False).proven
    assert pl.solve(market_split(), readouts=1, polish=False, exact=True).objective == 0
    with pytest.raises(pl.InputError, match="stops at 32"):
        pl.solve(pl.Problem.random(33), exact=True)
