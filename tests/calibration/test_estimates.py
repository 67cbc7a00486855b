"""Learning the noise: its accuracy, its intervals, and the traps of shots from few states."""

import warnings

import numpy as np
import pytest
import reference as ref
from noisy import ONE_WAY, code_states, grid, log_likelihoods, success, uneven
from scipy.optimize import minimize
from scipy.special import logsumexp

import paritylab as pl
from paritylab.calibration.patches import patches_of
from paritylab.encodings.families import mixed_order, regular
from paritylab.encodings.triangle import Triangle

pytestmark = pytest.mark.filterwarnings("error")
LAYOUTS = [Triangle(8), Triangle(13), grid()]


def covers(noise, truth):
    ends = noise.flip_0_to_1_interval, noise.flip_1_to_0_interval
    rates = truth.flip_0_to_1, truth.flip_1_to_0
    return np.array([(low <= p) & (p <= high) for (low, high), p in zip(ends, rates, strict=True)])


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return function(*arguments, **options)


@pytest.mark.parametrize(
    "layout", [Triangle(12), regular(12, 6), mixed_order(12, (4, 9, 30))], ids=repr
)
def test_a_patch_lists_exactly_the_code_states_of_its_qubits(layout):
    signs = np.resize([1, -1, -1], layout.size)
    signed = pl.Layout(layout.terms, signs=signs)
    bits = signed.encode(ref.states(layout.K)) < 0
    patches = patches_of(signed)
    for qubits, own in patches:
        assert sorted(map(bytes, own > 0)) == sorted(set(map(bytes, bits[:, qubits].copy())))
    assert set(np.concatenate([patch.qubits for patch in patches])) == set(range(layout.size))


def test_the_fit_is_the_maximum_of_the_likelihood():
    layout = Triangle(6)
    readouts = ONE_WAY.apply(code_states(layout, 2000))
    states = layout.encode(ref.states(6))

    def loss(rates):
        return -logsumexp(log_likelihoods(pl.ReadoutNoise(*rates), readouts, states), axis=1).sum()

    best = minimize(loss, [0.1, 0.1], bounds=[(0.001, 0.49)] * 2).x
    noise = pl.estimate_noise(readouts)
    assert [noise.flip_0_to_1, noise.flip_1_to_0] == pytest.approx(best, abs=0.004)
    assert (noise.shots, noise.per_qubit, noise.notes) == (2000, False, ())


@pytest.mark.parametrize("layout", LAYOUTS, ids=repr)
@pytest.mark.parametrize("truth", [ONE_WAY, pl.ReadoutNoise(0, 0.2)], ids=repr)
def test_the_intervals_of_two_rates_cover_and_are_narrow(layout, truth):
    fits = [
        quietly(pl.estimate_noise, truth.apply(code_states(layout, 60, seed), seed), layout)
        for seed in range(30)
    ]
    assert np.mean([covers(noise, truth) for noise in fits]) > 0.86
    assert np.median([np.ptp(noise.flip_0_to_1_interval) for noise in fits]) < 0.08


@pytest.mark.parametrize("layout", LAYOUTS, ids=repr)
def test_each_qubits_rates_are_learned_and_decode_nearly_as_well_as_the_true_ones(layout):
    truth, sent = uneven(layout.size), code_states(layout, 3000)
    readouts = truth.apply(sent)
    noise = pl.estimate_noise(readouts[:1000], layout, per_qubit=True)
    assert noise.per_qubit
    assert covers(noise, truth).mean() > 0.85
    learned, known = (
        success(readouts[1000:], sent[1000:], layout, noise=n) for n in (noise, truth)
    )
    assert learned > known - 0.02


@pytest.mark.parametrize("layout", LAYOUTS, ids=repr)
@pytest.mark.parametrize("kind", ["one state", "most shots", "five near states", "all zeros"])
def test_few_states_fall_back_to_two_rates_and_do_no_harm(layout, kind):
    generator = np.random.default_rng(3)
    states = generator.choice([-1, 1], (1500, layout.K))
    if kind == "five near states":
        near = states[0] * np.where(generator.random((5, layout.K)) < 0.15, -1, 1)
        states = near[generator.integers(0, 5, 1500)]
    else:
        share = 0.6 if kind == "most shots" else 1
        states[generator.random(1500) < share] = 1 if kind == "all zeros" else states[0]
    sent = layout.encode(states)
    readouts = ONE_WAY.apply(sent)
    with pytest.warns(UserWarning) as caught:
        noise = pl.estimate_noise(readouts[:300], layout, per_qubit=True)
    assert "one state or from a few" in str(caught[0].message)
    assert "falls back to two device-wide rates" in noise.notes[0]
    assert not noise.per_qubit
    assert noise.flip_0_to_1 == pytest.approx(0.04, abs=0.02)
    assert noise.flip_1_to_0 == pytest.approx(0.04 if kind == "all zeros" else 0.35, abs=0.04)
    assert success(readouts, sent, layout, noise=noise) >= success(readouts, sent, layout) - 0.01


@pytest.mark.parametrize("penalty", [0.1, 0.5, 1])
def test_on_an_annealers_shots_no_instance_is_lost(penalty):
    schedule, hits = pl.Schedule.named("dwave").with_penalty(penalty), []
    for seed in range(8):
        problem = pl.Problem.random(8, seed)
        shots = quietly(pl.anneal, problem, schedule, "thermal", sweeps=100, reads=400, seed=seed)
        noise = quietly(pl.estimate_noise, shots, per_qubit=True)
        assert not noise.per_qubit
        tables = (pl.decode(shots, "nearest", noise=own).logical for own in (None, noise))
        best = pl.ground_state(problem).energy + 1e-9
        hits.append([(problem.energy(states) < best).mean() for states in tables])
    blind, told = np.transpose(hits)
    assert (told > 0).sum() >= (blind > 0).sum() > 4
    assert told.mean() > 0.9 * blind.mean()


def test_counts_and_lost_spins_are_honoured():
    readouts = ONE_WAY.apply(code_states(Triangle(4), 3000))
    keys, counts = np.unique(
        ["".join(map(str, row)) for row in 1 * (readouts < 0)], return_counts=True
    )
    table = pl.read_shots(
        dict(zip(keys.tolist(), counts.tolist(), strict=True)), bit_order="as-written"
    )
    counted, plain = pl.estimate_noise(table), pl.estimate_noise(readouts)
    assert counted.shots == 3000
    assert counted.flip_1_to_0_interval == pytest.approx(plain.flip_1_to_0_interval, abs=1e-3)
    readouts = ONE_WAY.apply(code_states(Triangle(8), 1000))
    lost = np.random.default_rng(1).random(readouts.shape) < 0.2
    assert covers(pl.estimate_noise(np.ma.array(readouts, mask=lost)), ONE_WAY).all()


def test_calibration_shots_are_counted():
    truth = uneven(7)  # No layout has to fit.
    prepared = np.tile([[1], [-1]], (500, 7))
    readouts = truth.apply(prepared)
    noise = pl.estimate_noise(readouts, prepared=prepared, per_qubit=True)
    assert noise.flip_0_to_1 == pytest.approx((readouts[::2] < 0).mean(axis=0))
    assert noise.flip_1_to_0 == pytest.approx((readouts[1::2] > 0).mean(axis=0))
    assert covers(noise, truth).mean() > 0.85
    pooled = pl.estimate_noise(readouts, prepared=prepared)
    assert pooled.flip_1_to_0 == pytest.approx(noise.flip_1_to_0.mean())
    with pytest.warns(UserWarning, match="lack one of the two values for 2 qubits"):
        half = pl.estimate_noise([[1, -1], [1, 1]], prepared=[1, -1], per_qubit=True)
    assert half.flip_1_to_0.tolist() == [0.5, 0.5]
    assert np.array(half.flip_1_to_0_interval)[:, 0] == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("layout", LAYOUTS, ids=repr)
def test_faulty_qubits_are_flagged_and_no_others(layout):
    rates = np.tile([[0.03], [0.15]], layout.size)
    rates[:, 1], rates[:, 9], rates[:, 16] = 0.5, (0, 1), (1, 0)
    table = pl.qubit_errors(pl.ReadoutNoise(*rates).apply(code_states(layout, 1000)), layout)
    assert {n: flag for n, flag in enumerate(table.flag) if flag} == {
        1: "dead",
        9: "stuck",
        16: "stuck",
    }
    assert list(table.index) == list(layout.labels)
    assert np.nanmean(np.abs(table.flip_1_to_0 - rates[1])) < 0.03
    assert (table.flip_0_to_1_low <= table.flip_0_to_1_high).all()


def test_on_one_state_only_what_can_be_seen_is_reported():
    sent = code_states(Triangle(9), 1).repeat(600, axis=0)
    readouts = np.ma.array(ONE_WAY.apply(sent), mask=np.tile(np.arange(36) == 30, (600, 1)))
    readouts[:, 3] = -sent[:, 3]
    readouts[:, 20] = np.random.default_rng(0).choice([-1, 1], 600)
    with pytest.warns(UserWarning, match="one state"):
        table = pl.qubit_errors(readouts)
    assert {n: flag for n, flag in enumerate(table.flag) if flag} == {
        3: "stuck",
        20: "dead",
        30: "dead",
    }
    assert table.flip_0_to_1[sent[0] < 0].isna().all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"readouts": np.ones((0, 3))}, "there is no shot"),
        ({"readouts": np.ones(150 * 149 // 2)}, "up to 10,000 qubits"),
        ({"readouts": [[1, 0, 1]]}, r"readouts\[0, 1\] is 0"),
        ({"readouts": [[1, 1]], "layout": pl.Layout([(0,), (1,)])}, "no check .* prepared"),
        ({"readouts": [[1, 1, 1]], "prepared": [1, 1, 1]}, "prepared as -1"),
        ({"readouts": [[1, 1, 1]], "prepared": [1, -1]}, r"prepared has shape \(2,\)"),
    ],
)
def test_mistakes(arguments, message):
    with pytest.raises(pl.InputError, match=message):
        pl.estimate_noise(**arguments)
