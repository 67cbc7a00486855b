"""Higher terms on a chip, and the ranges of a device."""

from itertools import combinations

import dimod
import numpy as np
import pytest
from running import ROOT, paritylab

import paritylab as pl
from paritylab.encodings.reduction import in_pairs, with_gadgets, with_products
from paritylab.problems.ground import all_states

pytestmark = pytest.mark.filterwarnings("ignore:.*chains are broken")
CUBIC = pl.read_problem(ROOT / "examples/cubic.terms")
FAN = pl.Problem.from_terms({(0, 1, v): (-1) ** v * v / 4 for v in range(2, 6)} | {(0, 2): 0.3})


def mixed(seed):
    generator = np.random.default_rng(seed)
    terms = [term for order in range(6) for term in combinations(range(5), order)]
    chosen = [terms[n] for n in generator.choice(len(terms), 5, replace=False)] + [(0, 1, 2, 3, 4)]
    return pl.Problem.from_terms({term: generator.uniform(-1, 1) for term in chosen})


@pytest.mark.parametrize("reduce", [with_products, with_gadgets])
@pytest.mark.parametrize("problem", [FAN, *map(mixed, range(6))])
def test_the_best_ancillas_give_every_state_its_energy(reduce, problem):
    H = reduce(problem).hamiltonian
    assert H.terms.lengths.max() == 2
    states, lowest = all_states(H.size), np.full(2**problem.K, np.inf)
    places = (states[:, : problem.K] < 0) @ 2 ** np.arange(problem.K)
    np.minimum.at(lowest, places, H.energy(states))
    assert lowest[places] == pytest.approx(problem.energy(states[:, : problem.K]))


def test_the_products_are_dimods_reduction():
    bqm = dimod.make_quadratic(dict(FAN.terms), sum(map(abs, FAN.higher.values())) * 2, "SPIN")
    (names,) = bqm.info["reduction"].values()
    order, states = [*range(6), names["product"], names["auxiliary"]], all_states(8)
    # Either ancilla is free to change its sign, so only the lowest energy over it must agree.
    both = with_products(FAN).hamiltonian.energy(states), bqm.energies((states, order))
    ours, theirs = (energies[np.argsort(states[:, 7], kind="stable")] for energies in both)
    assert ours.reshape(2, -1).min(axis=0) == pytest.approx(theirs.reshape(2, -1).min(axis=0))


def test_the_smaller_reduction_goes_onto_the_chip():
    apart = pl.Problem.from_terms({(0, 1, 2): 1, (2, 3, 4): -1})
    assert (in_pairs(FAN).size, in_pairs(apart).size) == (6 + 2, 5 + 2)
    for problem in (FAN, apart):
        options = {"encoding": "zephyr", "chip_size": 2, "chain_strength": "auto"}
        shots = pl.anneal(problem, "dwave", "thermal", **options)
        energies = problem.energy(pl.decode(shots, "majority-vote").logical)
        assert len(shots.embedding) == in_pairs(problem).size
        assert energies.min() == pytest.approx(pl.ground_state(problem).energy)


def test_a_reduced_anneal_is_stored_and_decoded(tmp_path):
    options = ["--encoding", "zephyr", "--chip-size", 2, "--hardware-ranges", "--method", "rotor"]
    paritylab("anneal", ROOT / "examples/cubic.terms", *options, "--out", tmp_path / "s.parquet")
    shots = pl.anneal(CUBIC, "dwave", "rotor", encoding="zephyr", chip_size=2, hardware_ranges=True)
    stored = pl.read_shots(tmp_path / "s.parquet")
    assert np.array_equal(*(pl.decode(own, "lowest-energy").logical for own in (shots, stored)))


@pytest.mark.parametrize(
    ("terms", "factor"),
    [
        ({(0,): 8, (0, 1): 1}, 1 / 2),
        ({(0,): -1, (0, 1): -10}, 1 / 5),
        ({(0,): 0.1, (0, 1): 0.1, (1, 2): -0.15}, 10),
    ],
)
def test_the_strongest_term_meets_the_end_of_its_range(terms, factor):
    problem, options = pl.Problem.from_terms(terms), {"time": 1, "encoding": "none"}
    fitted = pl.anneal(problem, "linear", "exact", hardware_ranges=True, **options)
    by_hand = pl.anneal(problem, pl.Schedule([1, 0], [0, factor]), "exact", **options)
    assert fitted.probabilities() == pytest.approx(by_hand.probabilities())


def test_checks_count_towards_the_ranges():
    problem, options = pl.Problem.random(3), {"method": "exact", "time": 1}
    fitted = pl.anneal(
        problem, pl.Schedule([1, 0], [0, 1], [0, 40]), hardware_ranges=True, **options
    )
    by_hand = pl.anneal(problem, pl.Schedule([1, 0], [0, 0.1], [0, 4]), **options)
    assert fitted.probabilities() == pytest.approx(by_hand.probabilities())
