"""`compare` seldom names a false winner, or credits a device that does not exist."""

import numpy as np
import pytest
from running import paritylab

import paritylab as pl
from paritylab.statistics.differences import paired_difference

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:the shots violate")
STATE = np.array([1, -1, -1, 1])


def reading(column):
    """These decoders each trust one other spin, so on symmetric noise they are all equal."""
    return lambda readouts: (np.tile(STATE, (len(readouts), 1)), readouts[:, column] > 0)


@pytest.mark.filterwarnings("ignore:shots that follow")
@pytest.mark.parametrize("count", [2, 6])
def test_equal_decoders_seldom_have_a_winner_or_a_significant_difference(count):
    generator, decoders = np.random.default_rng(count), {str(n): reading(n) for n in range(count)}
    tables = [pl.compare(generator.choice([-1, 1], (200, 6)), None, decoders) for _ in range(200)]
    winners = [table.attrs["winner"] is not None for table in tables]
    # With two decoders the true rate is just below 5%, so the simulation's error is allowed for.
    limit = 0.05 + 2 * np.sqrt(0.05 / 200) if count == 2 else 0.05
    assert np.mean(winners) <= limit
    assert np.mean([(table.difference_high < 0).any() for table in tables]) <= limit
    assert ["does best" in table.attrs["conclusions"][1] for table in tables] == winners


def test_a_decoder_that_stands_clear_is_the_winner():
    shots = np.where(np.random.default_rng(0).random((300, 6)) < [0.9, *[0.5] * 5], 1, -1)
    table = pl.compare(shots, decoders={str(n): reading(n) for n in range(6)})
    assert table.attrs["winner"] == "0"
    tied = pl.compare(shots, decoders={"0": reading(0), "twin": reading(0), "1": reading(1)})
    assert tied.attrs["winner"] is None


def test_a_decoder_that_never_succeeds_is_no_winner_even_alone():
    for sign, winner in ((1, "0"), (-1, None)):
        table = pl.compare(np.full((20, 6), sign), decoders={"0": reading(0)})
        assert table.attrs["winner"] == winner


def test_a_difference_rests_only_on_the_shots_where_the_decoders_disagree():
    outcomes = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]).repeat([150, 30, 10, 10], axis=0)
    shots = np.tile(np.random.default_rng(0).permutation(outcomes), 3)
    row = pl.compare(shots, decoders={"0": reading(0), "1": reading(1)}).loc["1"]
    expected = paired_difference(10, 30, 200)[:3]
    assert (row.difference, row.difference_low, row.difference_high) == pytest.approx(expected)


def test_the_interval_of_the_mean_objective_covers_the_truth():
    problem, generator, covered = pl.Problem.random(4), np.random.default_rng(0), 0
    for _ in range(120):
        shots = pl.encode(generator.choice([-1, 1], (40, 4)))
        row = pl.compare(shots, problem, "none").loc["none"]
        covered += row.mean_objective_low <= 0 <= row.mean_objective_high
    assert 0.88 < covered / 120 < 0.99


def strongest_kept(problem, generator):
    couplings = problem.J[np.triu_indices(problem.K, 1)]
    is_kept = np.abs(couplings) > np.quantile(np.abs(couplings), generator.uniform(0.2, 0.8))
    return np.where(is_kept, -np.sign(couplings), generator.choice([-1, 1], (300, len(couplings))))


def one_mean_field_step(problem, generator):
    starts = generator.choice([-1, 1], (300, problem.K))
    return pl.encode(np.where(starts @ problem.J > 0, -1, 1))


def a_strong_row(problem, generator):
    """Each spin follows its coupling to one random spin."""
    return pl.encode(np.where(problem.J[generator.integers(0, problem.K, 300)] > 0, -1, 1))


@pytest.mark.filterwarnings("ignore:shots that follow")
@pytest.mark.parametrize("recipe", [strongest_kept, one_mean_field_step, a_strong_row])
def test_shots_made_with_no_device_seldom_beat_the_control(recipe):
    generator, problems = np.random.default_rng(0), [pl.Problem.random(12, n) for n in range(20)]
    tables = [pl.compare(recipe(own, generator), own, "nearest") for own in problems]
    assert sum(table.difference_high["no device"] < 0 for table in tables) <= 1


def test_a_decoder_that_knows_the_noise_gets_the_shots_as_they_are():
    states = 1 - 2 * (np.arange(0, 32, 2)[:, None] >> np.arange(5) & 1)
    words, generator = pl.encode(states), np.random.default_rng(0)

    def likeliest(readouts):
        """Only a −1 is ever misread, so the state must have a −1 wherever the readout has one."""
        is_impossible = (readouts < 0) @ (words > 0).T
        return states[np.argmin(100 * is_impossible + (words < 0).sum(axis=1), axis=1)]

    shots = np.where(generator.random((1000, 10)) < 0.4, 1, words[5])
    with pytest.warns(UserWarning, match="unless it knows the device's noise"):
        table = pl.compare(shots, decoders=likeliest, target=states[5])
    assert table.hit["likeliest"] == (likeliest(shots) == states[5]).all(axis=1).mean()


def test_a_decoder_without_a_bias_is_not_suspected():
    shots = np.where(np.random.default_rng(0).random((500, 6)) < 0.2, -1, 1)
    table = pl.compare(shots, decoders={"own": np.copy, "ours": "none"}, target=np.ones(4))
    assert table.hit["own"] == table.hit["ours"] > 0


def test_ties_that_favour_the_target_are_warned_of_and_the_gauge_removes_them():
    def vote(readouts):
        """Each spin has two votes, and a tie goes to +1."""
        votes = readouts[:, :3] + readouts[:, [1, 2, 0]] * readouts[:, [3, 5, 4]]
        return np.c_[np.ones(len(readouts)), np.where(votes >= 0, 1, -1)]

    shots = np.where(np.random.default_rng(0).random((2000, 6)) < 0.2, -1, 1)
    with pytest.warns(UserWarning, match="ties favour the target"):
        plain = pl.compare(shots, decoders=vote, target=np.ones(4)).hit["vote"]
    assert plain == (vote(shots) > 0).all(axis=1).mean()
    assert pl.compare(shots, decoders=vote, target=np.ones(4), gauge=True).hit["vote"] < plain - 0.2


def test_repeated_shots_are_no_more_evidence_than_the_originals():
    shots = np.random.default_rng(0).choice([-1, 1], (200, 6))
    once = pl.compare(shots, decoders={"a": reading(0), "b": reading(1)})
    assert "assume that the shots are independent" in once.attrs["conclusions"][2]
    with pytest.warns(UserWarning, match="correlated"):
        often = pl.compare(shots.repeat(20, axis=0), decoders={"a": reading(0), "b": reading(1)})
    for name in ("valid", "difference"):
        widths = [(own[f"{name}_high"] - own[f"{name}_low"]).max() for own in (once, often)]
        assert 0.9 < widths[1] / widths[0] < 1.6


def test_a_target_of_bits_is_a_state_or_is_warned_of(tmp_path):
    np.save(tmp_path / "s.npy", pl.encode([STATE] * 3))
    np.save(tmp_path / "J.npy", pl.Problem.random(4).J)

    def compared(*options):
        return paritylab(
            "compare", "s.npy", "--decoder", "none", "--target", *options, cwd=tmp_path
        )

    for bits in ("0110", "1001"):
        assert "none gives a hit on 100%" in compared(bits).stdout
    energy = float(pl.Problem.random(4).energy(STATE))
    assert f"the given target, {energy:.6f}"[:-1] in compared("0110", "--problem", "J.npy").stdout
    doubtful = compared("1001", "--problem", "J.npy")
    assert "the given target, 1001." in doubtful.stdout and "--target=-++-" in doubtful.stderr
