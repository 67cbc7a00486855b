"""Rescaling, the strength of chains, and reverse anneals."""

import json
from importlib import import_module

import numpy as np
import pytest
import reference as ref
from matplotlib.figure import Figure
from running import paritylab, peer_folder
from scipy.integrate import solve_ivp

import paritylab as pl
from paritylab import ocean
from paritylab.io.shots.initial_states import read_initial_states

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
BACK = pl.Schedule([0, 1, 0], [1, 0.5, 1])


def glass(K, scale=1.0):
    J = np.triu(np.random.default_rng(1).choice([-1.0, 1.0], (K, K)), 1) * scale
    return pl.Problem(J + J.T)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "thermal", "encoding": "none"},
        {"method": "path-integral", "encoding": "parity", "sweeps": 50},
        {"method": "thermal", "encoding": "chimera", "chain_strength": "auto"},
        {"method": "exact", "encoding": "none", "time": 0.5},
    ],
)
@pytest.mark.parametrize(("scale", "cause"), [(2.0**-10, "barely feels"), (2.0**10, "freeze")])
def test_rescaling_gives_the_same_reads_in_any_unit(scale, cause, options):
    problem = glass(6, scale)
    shots = pl.anneal(problem, "dwave", rescale=True, reads=20, **options)
    assert shots.problem is problem
    assert np.array_equal(shots, pl.anneal(glass(6), "dwave", reads=20, **options))
    with pytest.warns(UserWarning) as caught:
        pl.anneal(
            problem, "dwave", reads=1, **options | {"time": 1e-3} if "time" in options else options
        )
    assert cause in str(caught[0].message)
    assert caught[0].filename == __file__


def test_a_temperature_that_suits_the_unit_needs_no_warning():
    for scale in (1e-3, 1e3):
        problem = glass(12, scale)
        shots = pl.anneal(problem, "dwave", "thermal", beta=1 / scale, encoding="none")
        assert problem.energy(shots.spins()).min() == pytest.approx(pl.ground_state(problem).energy)


def test_auto_is_oceans_rule_and_a_strength_is_half_a_penalty(monkeypatch):
    monkeypatch.syspath_prepend(peer_folder("dwave-system"))
    rule = import_module("dwave.embedding.chain_strength").uniform_torque_compensation
    terms = {(0, 1): 3, (1, 2): -5, (2, 3): 1, (0, 2): 2, (4,): 1}
    problem = pl.Problem.from_terms(terms, vartype="binary")
    strength = float(rule(ocean.to_bqm(problem).spin))
    options = {"method": "exact", "time": 9, "encoding": "chimera", "tolerance": 1e-8}
    linear = pl.Schedule.named("linear")
    expected = pl.anneal(problem, linear.with_penalty(2 * strength), **options).probabilities()
    for given in ("auto", strength):
        ours = pl.anneal(problem, linear, chain_strength=given, **options).probabilities()
        assert ours == pytest.approx(expected, abs=1e-7)


def test_broken_chains_are_counted_and_auto_mends_them():
    problem, options = glass(20), {"method": "thermal", "encoding": "zephyr"}
    with pytest.warns(UserWarning, match='100 of 100 reads.*chain_strength="auto"'):
        weak = pl.anneal(problem, "dwave", **options)
    owners = np.ravel(weak.layout.terms)
    broken = [np.ptp(weak.spins()[:, owners == v], axis=1) > 0 for v in range(20)]
    assert weak.chain_break_fraction == pytest.approx(np.mean(broken, axis=0))
    assert f"{np.mean(broken):.1%} of the chains" in repr(weak)
    strong = pl.anneal(problem, "dwave", chain_strength="auto", **options)
    assert pl.decode(strong, "discard").valid.mean() > 0.9
    assert pl.anneal(problem, "dwave", "thermal", sweeps=1).chain_break_fraction is None


def schroedinger(problem, start, time):
    """By SciPy, with bit k of an index set where spin k is −1."""
    energies, index = problem.energy(ref.states(problem.K)[:, ::-1]), np.arange(2**problem.K)

    def change(t, psi):
        A, B, _ = BACK.at(t / time)
        return -1j * (B * energies * psi - A * sum(psi[index ^ 1 << k] for k in range(problem.K)))

    psi = solve_ivp(change, (0, time), (index == start) + 0j, rtol=1e-9, atol=1e-9).y[:, -1]
    return np.abs(psi) ** 2


@pytest.mark.parametrize("K", [1, 4])
def test_an_exact_reverse_anneal_follows_the_equation(K):
    problem, options = pl.Problem(glass(K).J, [0.7] * K), {"time": 3, "encoding": "none"}
    states = np.array([[-1, 1, 1, 1], [1, -1, -1, 1]])[:, :K]
    laws = [schroedinger(problem, (own < 0) @ (1 << np.arange(K)), 3) for own in states]
    one = pl.anneal(problem, BACK, "exact", initial_states=states[0], **options)
    assert one.probabilities() == pytest.approx(laws[0], abs=1e-4)
    each = np.tile(states, (2000, 1))
    both = pl.anneal(problem, BACK, "exact", initial_states=each, reads=4000, **options)
    assert both.probabilities() == pytest.approx(np.mean(laws, axis=0), abs=1e-4)
    assert np.array_equal(both.spins()[:100:2], one.spins()[::2])
    seen = np.bincount((both.spins()[1::2] < 0) @ (1 << np.arange(K)), minlength=2**K) / 2000
    assert seen == pytest.approx(laws[1], abs=0.045)  # Four standard errors.


@pytest.mark.parametrize("method", ["thermal", "path-integral"])
def test_each_read_starts_in_its_own_state(method):
    """Every code state is a deep valley under a strong penalty, so a cold anneal stays in it."""
    problem = pl.Problem.random(8)
    states = pl.encode(np.random.default_rng(0).choice([-1, 1], (37, 8)))
    schedule, options = pl.Schedule([0, 0.1, 0], [1, 1, 1], [9, 9, 9]), {"beta": 9, "sweeps": 9}
    shots = pl.anneal(
        problem, schedule, method, initial_states=states, reads=37, threads=2, **options
    )
    assert np.array_equal(shots, states)
    hot = pl.anneal(problem, schedule, method, initial_states=states[0], beta=0.01, sweeps=9)
    assert len(np.unique(hot, axis=0)) == 100


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "exact", "time": 1}, "starts at A = 0"),
        ({"initial_states": [1, 1, 1, 1]}, r"shape \(6,\)"),
        ({"initial_states": np.ones((3, 6))}, "reads=3"),
        ({"initial_states": [0, 1, 1, 1, 1, 1]}, "must be \\+1 or -1"),
        ({"chain_strength": 1}, "no option chain_strength"),
        ({"chain_strength": "big", "encoding": "chimera"}, '"auto" or a number'),
        ({"chain_strength": -1, "encoding": "chimera"}, "not negative"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.anneal(glass(4), BACK, **options)


def test_the_command_goes_on_from_its_own_readouts(tmp_path):
    problem = pl.Problem.random(6)
    np.save(tmp_path / "J.npy", problem.J)
    (tmp_path / "back.csv").write_text("s,A,B\n0,0,9\n0.5,5,5\n1,0,9\n")
    common = ["anneal", "J.npy", "--encoding", "chimera", "--rescale", "--chain-strength", "auto"]
    first = paritylab(*common, "--reads", 9, "--out", "a.parquet", cwd=tmp_path)
    assert "% of the chains are broken, in " in first.stderr
    paritylab(
        *common,
        "--schedule",
        "back.csv",
        "--initial-states",
        "a.parquet",
        "--out",
        "b.parquet",
        cwd=tmp_path,
    )
    options = {"encoding": "chimera", "rescale": True, "chain_strength": "auto", "reads": 9}
    forward = pl.anneal(problem, "dwave", **options)
    back = pl.anneal(
        problem, pl.Schedule.read(tmp_path / "back.csv"), initial_states=forward, **options
    )
    assert np.array_equal(pl.read_shots(tmp_path / "b.parquet"), back)
    assert "share of broken chains: " in paritylab("decode", tmp_path / "b.parquet").stderr


def test_initial_states_may_be_oceans_dictionaries(tmp_path):
    problem = pl.Problem(glass(4).J, labels="abcd", binary=True)
    options = {"encoding": "chimera", "method": "thermal", "sweeps": 2, "reads": 3}
    options |= {"chain_strength": 50}
    layout = pl.anneal(problem, BACK, **options).layout
    spins, values = layout.encode([1, -1, -1, 1]), {"d": 0, "a": 0, "b": 1, "c": 1}
    by_qubit = dict.fromkeys(range(8), 3) | dict(zip(layout.labels, spins.tolist(), strict=True))
    expected = pl.anneal(problem, BACK, initial_states=spins, **options).spins()
    assert not np.array_equal(pl.anneal(problem, BACK, initial_states=-spins, **options), expected)
    for states in (values, by_qubit, [values] * 3):
        assert np.array_equal(pl.anneal(problem, BACK, initial_states=states, **options), expected)
    (tmp_path / "start.json").write_text(json.dumps(by_qubit))
    encoding = pl.anneal(problem, BACK, **options).encoding
    assert read_initial_states(tmp_path / "start.json", encoding).tolist() == [spins.tolist()]
    with pytest.raises(pl.InputError, match="lacks the qubit"):
        pl.anneal(problem, BACK, initial_states={"a": 1}, **options)


def test_an_embedding_is_read_from_its_file_and_its_chip_size_is_found(tmp_path):
    options = {"method": "thermal", "encoding": "zephyr", "sweeps": 2, "chain_strength": 50}
    first = pl.anneal(glass(4), "linear", **options)
    (path := tmp_path / "chains.json").write_text(json.dumps(first.embedding))
    again = pl.anneal(glass(4), "linear", embedding=str(path), chip_size=1, **options)
    with pytest.warns(UserWarning, match="taken to be for size 1"):
        guessed = pl.anneal(glass(4), "linear", embedding=path, **options)
    assert again.embedding == guessed.embedding == first.embedding


@pytest.mark.filterwarnings("ignore:.*chains are broken")
def test_readouts_with_the_chains_of_ancillas_are_drawn_and_decoded_on_their_layout():
    shots = pl.anneal(glass(4), "linear", "thermal", chip="zephyr", chip_size=2, reads=5, sweeps=9)
    assert shots.spins().shape[1] > shots.layout.size
    for readouts in (shots, shots.spins()[0]):
        assert shots.layout.draw(readouts, Figure().subplots()).collections
    alone = pl.decode(shots.spins(), "nearest", layout=shots.layout)
    assert np.array_equal(alone.logical, pl.decode(shots, "nearest").logical)
