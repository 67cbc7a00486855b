from itertools import combinations

import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.decoding.codes import Needs
from paritylab.decoding.decoder import Sees
from paritylab.decoding.registry import DECODERS
from paritylab.decoding.triangle.trees import random_trees

ON_THE_TRIANGLE = [d for d in DECODERS if d.needs in (Needs.TRIANGLE, Needs.CHECKS)]
BLIND = [d.name for d in ON_THE_TRIANGLE if d.sees is Sees.READOUT]


@pytest.mark.parametrize("K", [3, 4, 5, 8, 9, 14, 15, 16, 17, 33, 64, 65, 140])
@pytest.mark.parametrize("rounds", [0, 1, 3])
def test_bit_flip_is_the_repeated_matrix_vote(K, rounds):
    _, readouts = ref.noisy_code_states(K, 0.4, 300 if K < 18 else 3, K)
    out = pl.decode(readouts, "bit-flip", rounds=rounds)
    expected = np.array([ref.bit_flip(r, rounds) for r in readouts])
    assert np.array_equal(out.physical, expected)
    assert np.array_equal(out.logical, [ref.matrix(z)[0] for z in expected])
    assert out.valid.tolist() == [ref.violated(z) == 0 for z in expected]


@pytest.mark.parametrize(
    ("K", "rounds", "count"),
    [(K, n, 150) for K in (3, 4, 5, 6, 7, 8, 13, 14) for n in (1, 2, 3, 5, 7)]
    + [(4, 12, 60), (5, 12, 60), (6, 12, 30), (7, 12, 20), (14, 12, 4), (40, 5, 5), (70, 4, 2)],
)
def test_iterated_agrees_with_exact_integers(K, rounds, count):
    _, readouts = ref.noisy_code_states(K, 0.45, count, K + rounds)
    expected = [ref.iterated(r, rounds) for r in readouts]
    assert np.array_equal(pl.decode(readouts, "iterated", rounds=rounds).physical, expected)


@pytest.mark.parametrize("K", [6, 7, 14, 15])
def test_two_vote_fails_on_a_tied_second_vote(K):
    _, readouts = ref.noisy_code_states(K, 0.35, 400, K)
    out = pl.decode(readouts, "two-vote")
    votes = np.array([(z @ z)[0] for z in (ref.matrix(ref.bit_flip(r, 1)) for r in readouts)])
    assert np.array_equal(out.valid, (votes != 0).all(axis=1))
    assert np.array_equal(out.logical[out.valid], np.sign(votes)[out.valid])
    assert out.valid.all() == (K % 2 == 1)


@pytest.mark.parametrize(("K", "fields"), [(6, False), (9, True), (66, False)])
def test_best_line_has_the_least_energy_of_all_lines(K, fields):
    problem = pl.Problem.random(K, 1, fields=fields)
    _, readouts = ref.noisy_code_states(K + fields, 0.45, 100 if K < 20 else 3, 2)
    out = pl.decode(readouts, "best-line", problem=problem, rounds=1)
    for readout, logical in zip(readouts, out.logical, strict=True):
        lines = ref.matrix(ref.bit_flip(readout, 1))
        lines = (lines * lines[:, :1])[:, -K:]
        assert np.array_equal(logical, lines[problem.energy(lines).argmin()])


def test_weighted_vote_follows_equations_59_and_62():
    K = 7
    rates = np.random.default_rng(0).uniform(0.02, 0.7, 21)
    _, readouts = ref.noisy_code_states(K, 0.3, 100, 1)
    xi = np.zeros((K, K))
    xi[np.triu_indices(K, 1)] = rates
    xi += xi.T
    out = pl.decode(readouts, "weighted-mvd", error_rate=rates)
    for r, z in zip(map(ref.matrix, readouts), map(ref.matrix, out.physical), strict=True):
        for i, j in combinations(range(K), 2):
            total = r[i, j] * np.log((1 - xi[i, j]) / xi[i, j])
            for k in set(range(K)) - {i, j}:
                p = (1 - (1 - 2 * xi[i, k]) * (1 - 2 * xi[k, j])) / 2
                total += r[i, k] * r[k, j] * np.log((1 - p) / p)
            assert z[i, j] == np.sign(total)


def belief_propagation(readout, p, rounds):
    K = ref.nodes_of(len(readout))
    spin = {pair: n for n, pair in enumerate(combinations(range(K), 2))}
    checks = np.array([[spin[p] for p in combinations(t, 2)] for t in combinations(range(K), 3)])
    prior = readout * np.log((1 - p) / p)
    belief, messages = prior, np.zeros(checks.shape)
    for _ in range(rounds):
        t = np.tanh((belief[checks] - messages) / 2)
        messages = 2 * np.arctanh((np.roll(t, 1, 1) * np.roll(t, 2, 1)).clip(-1 + 2e-15, 1 - 2e-15))
        belief = prior + np.bincount(checks.ravel(), messages.ravel())
        if ref.violated(np.sign(belief)) == 0:
            break
    return np.sign(belief)


@pytest.mark.parametrize(("K", "p"), [(6, 0.15), (11, 0.25), (20, 0.3)])
def test_bp_is_the_tanh_rule(K, p):
    _, readouts = ref.noisy_code_states(K, p, 101, 3)
    expected = [belief_propagation(r, p, 5) for r in readouts]
    assert np.array_equal(pl.decode(readouts, "bp", error_rate=p, rounds=5).physical, expected)


@pytest.mark.parametrize("rounds", [1, 2, 5])
def test_bp_is_the_tanh_rule_with_a_rate_for_each_spin(rounds):
    _, readouts = ref.noisy_code_states(11, 0.25, 101, 3)
    rates = np.random.default_rng(0).uniform(0.1, 0.4, readouts.shape[1])
    expected = [belief_propagation(r, rates, rounds) for r in readouts]
    out = pl.decode(readouts, "bp", error_rate=rates, rounds=rounds)
    assert np.array_equal(out.physical, expected)


def test_bp_decodes_when_its_odds_are_extreme():
    Z, readouts = ref.noisy_code_states(70, 0.2, 8, 3)
    out = pl.decode(readouts, "bp", error_rate=1e-3, rounds=100)
    assert out.valid.all()
    assert np.array_equal(out.logical, Z)


@pytest.mark.parametrize("trees", [1, 4, 21])
def test_spanning_trees_vote_along_their_paths(trees):
    _, readouts = ref.noisy_code_states(8, 0.2, 50, 4)
    parents, children = random_trees(8, trees, 5)
    out = pl.decode(readouts, "spanning-tree", trees=trees, seed=5)
    for r, logical in zip(map(ref.matrix, readouts), out.logical, strict=True):
        votes = np.zeros(8, int)
        for tree in range(trees):
            Z = {0: 1}
            for parent, child in zip(parents[:, tree], children[:, tree], strict=True):
                Z[child] = Z[parent] * r[parent, child]
            votes += [Z[node] for node in range(8)]
        assert np.array_equal(logical, ref.sign_or_own(votes, r[0]))


def test_spanning_trees_are_uniform():
    parents, children = random_trees(4, 3200, 0)
    shapes = (1 << (4 * parents + children)).sum(axis=0)
    counts = np.unique(shapes, return_counts=True)[1]
    assert len(counts) == 16  # Cayley's formula
    assert ((counts - 200) ** 2 / 200).sum() < 45  # χ² with 15 degrees of freedom, p < 1e-4


@pytest.mark.parametrize("K", [4, 7, 10])
def test_minimum_weight_is_as_near_as_any_code_state(K):
    _, readouts = ref.noisy_code_states(K, 0.35, 200, K)
    overlaps = readouts.astype(int) @ ref.encode(ref.states(K)).T
    found = pl.decode(readouts, "minimum-weight").physical
    assert np.array_equal((found * readouts).sum(axis=1), overlaps.max(axis=1))


@pytest.mark.parametrize("K", [9, 64, 70])
def test_nearest_ends_in_a_local_optimum_no_worse_than_any_line(K):
    _, readouts = ref.noisy_code_states(K, 0.45, 10, K)
    for r, Z in zip(map(ref.matrix, readouts), pl.decode(readouts, "nearest").logical, strict=True):
        assert (Z * (r @ Z) - 1 >= 0).all()
        assert Z @ r @ Z >= max(line @ r @ line for line in r)


def failures(name, K, p, count):
    Z, readouts = ref.noisy_code_states(K, p, count, 7)
    return (pl.decode(readouts, name).logical != Z).any(axis=1).mean()


@pytest.mark.parametrize(("K", "p"), [(12, 0.2), (13, 0.3), (15, 0.25), (16, 0.3)])
def test_nearest_is_within_two_percent_of_minimum_weight(K, p):
    assert failures("nearest", K, p, 10_000) <= 1.02 * failures("minimum-weight", K, p, 10_000)


@pytest.mark.parametrize(
    ("K", "p", "published", "margin"),
    [(12, 0.2, 0.1496, 3), (12, 0.3, 0.6763, -3), (32, 0.3, 0.2866, 3)],
)
def test_nearest_meets_the_published_matching_decoder(K, p, published, margin):
    """The rates are those of arXiv:2505.05210, from 50,000 shots; margins are standard errors."""
    error = np.sqrt(2 * published * (1 - published) / 50_000)
    assert failures("nearest", K, p, 50_000) < published + margin * error


@pytest.mark.parametrize("K", [6, 7])
@pytest.mark.parametrize("name", BLIND)
def test_no_decoder_favours_a_code_state(name, K):
    _, readouts = ref.noisy_code_states(K, 0.4, 500, 0)
    Z, gauge = ref.noisy_code_states(K, 0, 500, 1)
    plain, moved = pl.decode(readouts, name), pl.decode(readouts * gauge, name)
    assert np.array_equal(moved.physical, plain.physical * gauge)
    assert np.array_equal(moved.logical, plain.logical * Z)
    assert np.array_equal(moved.valid, plain.valid)


@pytest.mark.parametrize("name", [d.name for d in ON_THE_TRIANGLE])
def test_code_states_decode_to_themselves_in_any_shape(name):
    problem = pl.Problem.random(6, 0, fields=True)
    Z = ref.states(6).reshape(4, 16, 6)
    code = pl.encode(Z, problem)
    out = pl.decode(code, name, problem=problem)
    assert np.array_equal(out.logical, Z)
    assert np.array_equal(out.physical, code)
    assert out.valid.shape == (4, 16)
    assert out.valid.all()
    assert pl.decode(code[0, 0], name, problem=problem).logical.shape == (6,)
    assert pl.decode(code[:0], name, problem=problem).logical.shape == (0, 16, 6)


@pytest.mark.parametrize("K", [10, 14, 15, 40])
def test_one_vote_corrects_fewer_than_a_quarter_of_each_row(K):
    generator = np.random.default_rng(K)
    Z, readouts = ref.noisy_code_states(K, 0, 50, K)
    i, j = np.triu_indices(K, 1)
    for readout in readouts:
        errors = np.zeros(K)
        for spin in generator.permutation(len(i)):
            if max(errors[i[spin]], errors[j[spin]]) + 1 < (K - 1) / 4:
                readout[spin] *= -1
                errors[[i[spin], j[spin]]] += 1
    assert np.array_equal(pl.decode(readouts, "mvd").physical, ref.encode(Z))


@pytest.mark.parametrize("name", ["mvd", "nearest", "minimum-weight"])
def test_every_pattern_within_the_code_distance_is_corrected(name):
    readouts = np.ones((105, 15), np.int8)  # K = 6: distance 5, so any two errors.
    for readout, spins in zip(readouts, combinations(range(15), 2), strict=True):
        readout[list(spins)] = -1
    assert (pl.decode(readouts, name).physical == 1).all()


def test_threads_do_not_change_the_result():
    _, readouts = ref.noisy_code_states(8, 0.3, 40_000, 0)
    one, three = (pl.decode(readouts, "iterated", threads=n).physical for n in (1, 3))
    assert np.array_equal(one, three)


def test_bookkeeping_keeps_the_lowest_estimate():
    problem = pl.Problem.random(6, 2)
    readouts = pl.sample(problem, 4, 0.5, steps=40, chains=3).spins()
    estimates = np.array([[ref.iterated(r, 2) for r in chain] for chain in readouts])
    physical = np.apply_along_axis(
        lambda z: ref.physical_energy(problem.J, problem.h, 4, 0.5, z), -1, estimates
    )
    best = pl.best_so_far(readouts, problem, "physical", rounds=2, beta=4, gamma=0.5)
    assert np.allclose(best.energy, np.minimum.accumulate(physical, axis=1))
    assert np.array_equal(best.physical, estimates[range(3), best.index])
    lines = problem.energy(np.apply_along_axis(ref.matrix, -1, estimates))
    best = pl.best_so_far(readouts, problem, rounds=2)
    assert np.allclose(problem.energy(best.logical), lines.min(axis=(1, 2)))


@pytest.mark.parametrize(
    ("readouts", "name", "options", "message"),
    [
        ([1, 0, 1], "mvd", {}, r"readouts\[1\] is 0"),
        ([1, np.nan, 1], "mvd", {}, "nan"),
        ([1, 257, 1], "mvd", {}, "257"),
        (np.array([1, 255, 1], np.uint8), "mvd", {}, "255"),
        ([True] * 3, "mvd", {}, r"\+1 and -1"),
        ([1], "mvd", {}, "widths that fit"),
        ([1] * 90, "mvd", {}, r"78 \(K = 13\) or 91 \(K = 14\)"),
        ([1] * 3, "bitflip", {}, "did you mean bit-flip"),
        ([1] * 3, "mvd", {"rounds": 2}, "no option 'rounds'"),
        ([1] * 3, "iterated", {"rounds": -1}, "rounds"),
        ([1] * 3, "best-line", {}, "problem"),
        ([1] * 3, "bp", {"error_rate": 0}, "between 0 and 1"),
        ([1] * 3, "bp", {"error_rate": [0.1, 0.2]}, "one a physical spin"),
        ([1] * 3, "mvd", {"problem": pl.Problem.random(4)}, "belong together"),
    ],
)
def test_bad_input_is_named(readouts, name, options, message):
    with pytest.raises(pl.InputError, match=message):
        pl.decode(readouts, name, **options)
