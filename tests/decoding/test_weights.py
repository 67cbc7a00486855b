"""Decoding with a noise model and with soft readouts, against enumeration and each other."""

import numpy as np
import pytest
import reference as ref
from noisy import ONE_WAY, code_states, grid, likeliest, log_likelihoods, success, uneven

import paritylab as pl
from paritylab.decoding.registry import DECODERS
from paritylab.encodings.families import holed_triangle, mixed_order, regular
from paritylab.encodings.triangle import Triangle

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SMALL = [Triangle(10), holed_triangle(11, 9), grid(), mixed_order(13, (6, 10, 30))]
LARGE = [Triangle(20), Triangle(70), holed_triangle(24, 40), regular(40, 8)]
ON_ANY = ["nearest", "bp", "minimum-weight"]


def same(one, other):
    return np.array_equal(one.physical, other.physical) and np.array_equal(one.valid, other.valid)


def as_probabilities(noise, readouts):
    """Give the probability that each spin is −1, by Bayes' rule."""
    up, down = noise.flip_0_to_1, noise.flip_1_to_0
    return np.where(readouts > 0, down / (down + 1 - up), (1 - down) / (1 - down + up))


def test_apply_flips_each_value_of_each_qubit_at_its_rate():
    noise = pl.ReadoutNoise([0, 0.1, 1], [0.3, 1, 0])
    spins = np.tile([[1], [-1]], (20_000, 1, 3))
    noisy = noise.apply(spins, seed=1)
    assert noisy.dtype == np.int8
    assert (noisy != spins).mean(axis=0) == pytest.approx(
        np.array([[0, 0.1, 1], [0.3, 1, 0]]), abs=0.01
    )
    assert np.array_equal(noisy, noise.apply(spins, seed=1))
    assert not np.array_equal(noisy, noise.apply(spins, seed=2))


@pytest.mark.parametrize("layout", SMALL, ids=repr)
@pytest.mark.parametrize("is_uneven", [False, True])
def test_the_exact_decoder_is_maximum_likelihood_and_nearest_is_within_a_point(layout, is_uneven):
    noise = uneven(layout.size) if is_uneven else ONE_WAY
    sent = code_states(layout, 1500)
    readouts = noise.apply(sent)
    best = log_likelihoods(noise, readouts, likeliest(layout, noise, readouts)).diagonal()
    for name, least in (("minimum-weight", 1), ("nearest", 0.99)):
        found = pl.decode(readouts, name, layout=layout, noise=noise).physical
        assert (log_likelihoods(noise, readouts, found).diagonal() > best - 1e-3).mean() >= least
    assert success(readouts, sent, layout, noise=noise) > success(readouts, sent, layout) + 0.02


@pytest.mark.parametrize("layout", LARGE, ids=repr)
def test_on_large_layouts_it_is_as_likely_as_the_state_that_was_sent(layout):
    noise = pl.ReadoutNoise(0.01, 0.5 if layout.size > 200 else 0.3)
    sent = code_states(layout, 200)
    readouts = noise.apply(sent)
    found = pl.decode(readouts, "nearest", layout=layout, noise=noise).physical
    gains = log_likelihoods(noise, readouts, found) - log_likelihoods(noise, readouts, sent)
    assert (gains.diagonal() > -1e-3).mean() > 0.97
    assert (found == sent).all(axis=1).mean() > success(readouts, sent, layout)


@pytest.mark.parametrize("name", ["bp", "weighted-mvd", "lowest-energy"])
def test_the_other_decoders_gain_too(name):
    problem, layout, noise = pl.Problem.random(8, 1), Triangle(8), pl.ReadoutNoise(0.01, 0.35)
    sent = np.tile(pl.encode(pl.ground_state(problem).spins), (1500, 1))
    readouts = noise.apply(sent)
    told, blind = (
        success(readouts, sent, layout, name, problem=problem, noise=n) for n in (noise, None)
    )
    assert told > blind + 0.02


def test_the_weighted_vote_follows_its_formula():
    layout, noise = Triangle(7), uneven(21)
    readouts = noise.apply(code_states(layout, 50))
    with np.errstate(invalid="ignore"):
        means = 1 - 2 * as_probabilities(noise, readouts)
    found = pl.decode(readouts, "weighted-mvd", noise=noise).physical
    for row, estimate in zip(means, found, strict=True):
        t = np.zeros((7, 7))
        t[layout.pairs] = t.T[layout.pairs] = row
        votes = np.arctanh(t) + np.arctanh(t[:, None, :] * t[None, :, :]).sum(axis=2)
        assert np.array_equal(np.sign(votes[layout.pairs])[row != 0], estimate[row != 0])


@pytest.mark.parametrize("layout", [SMALL[0], SMALL[2], SMALL[3]], ids=repr)
@pytest.mark.parametrize("name", ON_ANY)
def test_the_routes_to_one_set_of_weights_agree(layout, name):
    generator = np.random.default_rng(0)
    rates = generator.uniform(0.02, 0.3, layout.size)
    noise = pl.ReadoutNoise(rates, generator.uniform(0.02, 0.3, layout.size))
    readouts = noise.apply(code_states(layout, 300))

    def decoded(given=readouts, **options):
        return pl.decode(given, name, layout=layout, **options)

    for own in (rates, 0.1):
        assert same(decoded(noise=pl.ReadoutNoise(own, own)), decoded(error_rate=own))
    assert same(decoded(as_probabilities(noise, readouts), soft=True), decoded(noise=noise))
    soft = np.where(readouts > 0, rates, 1 - rates)
    agree = decoded(soft, soft=True).physical == decoded(error_rate=rates).physical
    assert agree.all(axis=1).mean() > 0.99

    lost = np.arange(layout.size) % 7 == 0
    without = decoded(noise=noise, lost=lost)
    for up, down in ((0.5, 0.5), (0, 1), (1, 0)):
        faulty = np.where(lost, up, noise.flip_0_to_1), np.where(lost, down, noise.flip_1_to_0)
        assert same(decoded(noise=pl.ReadoutNoise(*faulty)), without)
    unread = np.where(lost, 0.5, as_probabilities(noise, readouts))
    assert same(decoded(unread, soft=True), without)


@pytest.mark.parametrize("layout", [SMALL[0], LARGE[0], LARGE[2], LARGE[3]], ids=repr)
@pytest.mark.parametrize("name", ["nearest", "bp"])
def test_soft_answers_follow_the_order_the_signs_and_the_gauge_but_not_the_batch(layout, name):
    generator = np.random.default_rng(0)
    signal = code_states(layout, 300) + 1.1 * generator.standard_normal((300, layout.size))
    signal[generator.random(signal.shape) < 0.05] = 0

    def decoded(signal, layout, **options):
        down = 1 / (1 + np.exp(2 * signal / 1.21))
        return pl.decode(down, name, layout=layout, soft=True, **options).physical

    plain = decoded(signal, layout)
    order, signs = generator.permutation(layout.size), generator.choice([-1, 1], layout.size)
    other = pl.Layout([layout.terms[n] for n in order], signs=signs, variables=layout.variables)
    assert np.array_equal(decoded(signal[:, order] * signs, other), plain[:, order] * signs)
    gauge = code_states(layout, 300, seed=5)
    assert np.array_equal(decoded(signal * gauge, layout), plain * gauge)
    assert np.array_equal(decoded(signal[77:78], layout, threads=2), plain[77:78])


def test_soft_readouts_give_the_state_nearest_to_an_analogue_signal():
    layout = Triangle(8)
    signal = code_states(layout, 500) + np.random.default_rng(1).standard_normal((500, 28))
    states = layout.encode(ref.states(8))
    out = pl.decode(1 / (1 + np.exp(2 * signal)), "minimum-weight", soft=True)
    assert np.array_equal(out.physical, states[(signal @ states.T).argmax(axis=1)])


@pytest.mark.parametrize("rates", [(0, 0), (1, 1), (0, 0.5), (1, 0.5), (0, 1)])
@pytest.mark.parametrize("layout", [Triangle(6), grid(), regular(40, 8)], ids=repr)
@pytest.mark.filterwarnings("ignore:the shots violate")
def test_rates_of_exactly_0_and_1(rates, layout):
    noise, sent = pl.ReadoutNoise(*rates), code_states(layout, 60)
    for name in ("nearest", "bp"):
        out = pl.decode(noise.apply(sent), name, layout=layout, noise=noise)
        if rates[0] == rates[1]:
            assert np.array_equal(out.physical, sent)
        assert out.valid.any() == (sum(rates) != 1)
    certain = pl.decode((sent < 0) * 1.0, "nearest", layout=layout, soft=True)
    assert np.array_equal(certain.physical, sent)


def test_copies_vote_with_their_weights():
    layout = pl.Layout([(n % 4,) for n in range(12)])
    noise = uneven(12)
    readouts = noise.apply(code_states(layout, 400))
    found = pl.decode(readouts, "majority-vote", layout=layout, noise=noise).physical
    assert np.array_equal(found, likeliest(layout, noise, readouts))
    tie = [0.1, 0.9, 0.9, 0.1]
    pairs = pl.Layout([(0,), (1,), (0,), (1,)])
    assert pl.decode(tie, "majority-vote", layout=pairs, soft=True).logical.tolist() == [1, -1]


def test_a_broken_chain_follows_its_field_unless_the_weights_decide():
    problem, layout = pl.Problem([[0]], [-1]), pl.Layout([(0,), (0,)])
    for down, expected in (([0.1, 0.9], 1), ([0.4, 0.999], -1)):
        out = pl.decode(down, "lowest-energy", problem=problem, layout=layout, soft=True)
        assert out.logical.tolist() == [expected]


def test_chains_on_a_chip_add_up_their_weights():
    shots = pl.anneal(pl.Problem.random(5), "linear", "thermal", sweeps=2, reads=1, chip="pegasus")
    layout = shots.layout
    noise = uneven(layout.size)
    readouts = noise.apply(code_states(layout, 300))
    found = pl.decode(readouts, "minimum-weight", layout=layout, noise=noise).physical
    assert layout.chains
    assert np.array_equal(found, likeliest(layout, noise, readouts))


@pytest.mark.parametrize("name", [d.name for d in DECODERS if not d.uses_weights])
def test_a_decoder_without_weights_refuses_them(name):
    for options in ({"noise": ONE_WAY}, {"soft": True}):
        with pytest.raises(pl.InputError, match=r"cannot use weights.*choose from .*nearest"):
            pl.decode([1, 1, 1], name, problem=pl.Problem.random(3), **options)


def test_an_own_decoder_gets_noise_and_soft_unchanged():
    seen = []

    def named(readouts, noise="mine", soft=True):
        seen.append((noise, soft))
        return readouts

    def any_option(readouts, **options):
        seen.append(options)
        return readouts

    pl.decode([1, 1, -1], named)
    pl.decode([1, 1, -1], named, noise=None, soft=False)
    pl.decode([1, 1, -1], named, noise=0.3, soft="very")
    pl.decode([1, 1, -1], any_option, noise=ONE_WAY, soft=True)
    assert seen == [("mine", True), (None, False), (0.3, "very"), {"noise": ONE_WAY, "soft": True}]
    with pytest.raises(pl.InputError, match="cannot use weights"):
        pl.decode([1, 1, -1], lambda readouts: readouts, noise=ONE_WAY)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: pl.ReadoutNoise(-0.1, 0.1),
            "flip_0_to_1 is -0.1; a rate must lie between 0 and 1",
        ),
        (lambda: pl.ReadoutNoise(0.1, [0.1, 35]), r"flip_1_to_0\[1\] is 35"),
        (lambda: pl.ReadoutNoise([0.1, np.nan], 0.1), r"flip_0_to_1\[1\] is NaN"),
        (lambda: pl.ReadoutNoise([0.1] * 2, [0.1] * 3), "2 rates and flip_1_to_0 has 3"),
        (lambda: pl.ReadoutNoise([[0.1]], 0.1), "one number, or a list"),
        (lambda: uneven(6).apply([1, 1, 1]), "rates for 6 qubits, and the readouts have 3"),
        (lambda: pl.decode([1, 1, 1], "bp", noise=uneven(6)), "rates for 6 qubits"),
        (lambda: pl.decode([1, 1, 1], "bp", noise="estimate"), "estimate_noise"),
        (lambda: pl.decode([1, 1, 1], "bp", noise=ONE_WAY, error_rate=0.1), "only one of them"),
        (lambda: pl.decode([1, 1, 1], "bp", noise=ONE_WAY, soft=True), "only one of them"),
        (lambda: pl.decode([1, -1, 1], "bp", soft=True), r"readouts\[1\] is -1; with soft=True"),
        (lambda: pl.decode([[0.2, np.nan, 1]], "bp", soft=True), r"readouts\[0, 1\] is nan"),
        (lambda: pl.decode([1, 1, 1], "bp", soft="yes"), "soft must be True or False"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
