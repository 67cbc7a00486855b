"""The three annealers, against enumeration, diagonalisation, QuTiP and published values."""

from functools import reduce

import numpy as np
import pytest
import qutip
import scipy.linalg
import scipy.spatial

import paritylab as pl
from paritylab.annealing.path_integral import slices_for
from paritylab.annealing.propagation import advance
from paritylab.problems.ground import all_states

PROBLEM = pl.Problem.from_terms(
    {(0, 1): 1, (0, 2): -0.6, (0, 3): 0.8, (1, 2): 0.4, (1, 3): -1, (2, 3): 0.7}
)
MIXED = pl.Problem.from_terms(
    {(0,): 0.3, (0, 1): -1, (1, 2, 3): 0.8, (0, 1, 2, 3, 4): -0.5, (2, 4): 0.6}
)


def triangle_energies(problem):
    """H_loc and H_pen of every state, from the definitions."""
    K, (rows, columns) = problem.K, np.triu_indices(problem.K, 1)
    z = all_states(len(rows))
    r = np.ones((len(z), K, K), np.int8)
    r[:, rows, columns] = r[:, columns, rows] = z
    plaquettes = r[:, :-1, :-1] * r[:, :-1, 1:] * r[:, 1:, :-1] * r[:, 1:, 1:]
    return z @ problem.J[rows, columns], np.triu(plaquettes < 0, 1).sum(axis=(1, 2))


def energies(encoding):
    return (
        (PROBLEM, *triangle_energies(PROBLEM))
        if encoding == "parity"
        else (MIXED, MIXED.energy(all_states(5)), 0)
    )


def driver(size):
    return sum(np.eye(size)[np.arange(size) ^ 1 << k] for k in range(size.bit_length() - 1))


def thermal_law(field, diagonal):
    levels, vectors = np.linalg.eigh(np.diag(diagonal) - field * driver(len(diagonal)))
    law = vectors**2 @ np.exp(levels[0] - levels)
    return law / law.sum()


def distance(shots, law):
    """Total variation, less what sampling alone gives on average."""
    index = (shots.spins() < 0) @ (1 << np.arange(shots.spins().shape[1]))
    noise = np.sqrt(law * (1 - law) / (2 * np.pi * len(index))).sum()
    return np.abs(np.bincount(index, minlength=len(law)) / len(index) - law).sum() / 2 - noise


@pytest.mark.parametrize("encoding", ["parity", "none"])
def test_thermal_reads_follow_the_boltzmann_law_whatever_the_driver(encoding):
    problem, local, penalty = energies(encoding)
    options = {"beta": 0.5, "sweeps": 40, "reads": 40_000, "encoding": encoding}
    shots = pl.anneal(problem, pl.Schedule([9], [1.4], [3]), "thermal", **options)
    assert distance(shots, thermal_law(0, 0.5 * (1.4 * local + 3 * penalty))) < 0.005
    same = pl.anneal(problem, pl.Schedule([0], [1.4], [3]), "thermal", **options | {"reads": 50})
    assert np.array_equal(same.spins(), shots.spins()[:50])


@pytest.mark.parametrize(
    ("encoding", "A", "B", "C"),
    [
        ("parity", 0, 0.7, 1),
        ("parity", 1, 1, 2),
        ("parity", 20, 14, 20),
        ("none", 3, 2, 0),
        ("none", 20, 10, 0),
    ],
)
def test_path_integral_reads_follow_the_quantum_law(encoding, A, B, C):
    problem, local, penalty = energies(encoding)
    shots = pl.anneal(
        problem, pl.Schedule([A], [B], [C]), sweeps=30, reads=30_000, encoding=encoding
    )
    assert distance(shots, thermal_law(A, B * local + C * penalty)) < 0.008
    assert A == 0 or distance(shots, thermal_law(0, B * local + C * penalty)) > 0.05


def test_the_law_survives_changes_of_the_slices():
    problem, local, penalty = energies("parity")
    schedule = pl.Schedule([8, 2, 2], [0, 2, 2], [0, 3, 3])
    shots = pl.anneal(problem, schedule, sweeps=80, reads=20_000)
    assert distance(shots, thermal_law(2, 2 * local + 3 * penalty)) < 0.008


@pytest.mark.parametrize("field", [0.3, 1, 3, 10, 20, 40])
def test_the_slices_keep_the_trotter_error_small(field):
    """Exactly, by the transfer matrix, on a ferromagnetic ring through its critical point."""
    z = all_states(7)
    for coupling in field * np.array([0.1, 0.5, 0.8, 1, 1.5, 4]):
        diagonal = -coupling * (z * np.roll(z, 1, axis=1)).sum(axis=1)
        P = int(slices_for(np.array(field), np.array(2 * coupling)))
        hop, half = np.tanh(field / P), np.exp((diagonal.min() - diagonal) / (2 * P))
        step = half[:, None] * reduce(np.kron, [np.array([[1, hop], [hop, 1]])] * 7) * half
        levels, vectors = np.linalg.eigh(step)
        law = vectors**2 @ (levels / levels[-1]) ** P
        assert np.abs(law / law.sum() - thermal_law(field, diagonal)).sum() / 2 < 0.004


@pytest.mark.parametrize("method", ["thermal", "path-integral", "exact"])
def test_reads_depend_on_the_seed_and_on_nothing_else(method):
    def spins(**changes):
        options = {"time": 1} if method == "exact" else {"sweeps": 20, "beta": 0.5}
        return pl.anneal(PROBLEM, "linear", method, **options | {"reads": 70} | changes).spins()

    assert np.array_equal(spins(), spins(threads=3, reads=90)[:70])
    assert not np.array_equal(spins(), spins(seed=1))
    assert len(np.unique(spins(), axis=0)) > 20


# From the repository baronefr/parity-floquet.
@pytest.mark.parametrize(
    ("couplings", "published"),
    [
        ([-1, -1, 1, -1, -1, 1], [0.03033, 0.34349, 0.98822]),
        ([-1, -1, 1, -1, -1, 1, -1, -1, -1, 1], [0.00336, 0.21484, 0.96433]),
    ],
)
def test_published_fidelities(couplings, published):
    problem = pl.Problem(scipy.spatial.distance.squareform(couplings))
    local, penalty = triangle_energies(problem)
    ramp = np.sin(np.pi / 2 * np.sin(np.pi * np.linspace(0, 1, 1001) / 2) ** 2) ** 2
    is_lowest = local + 4 * penalty == (local + 4 * penalty).min()
    for time, fidelity in zip([1, 10, 100], published, strict=True):
        law = pl.anneal(
            problem, pl.Schedule(1 - ramp, ramp, 4 * ramp), "exact", time=time
        ).probabilities()
        assert law[is_lowest].sum() == pytest.approx(fidelity, abs=1e-3)


@pytest.mark.parametrize("encoding", ["parity", "none"])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-7])
def test_exact_dynamics_match_qutip_within_the_tolerance(encoding, tolerance):
    problem, local, penalty = energies(encoding)
    schedule = pl.Schedule(
        [3, 1, 0.9, 0], [0, 0.5, 2, 2], [0, 3, 1, 4], s=[0, 0.3, 0.33, 1]
    ).with_pause(0.6, 0.2)
    parts = -driver(len(local)), np.diag(local), np.diag(penalty + 0 * local)
    H = [
        [qutip.Qobj(part), lambda t, n=n: float(schedule.at(t / 4)[n])]
        for n, part in enumerate(parts)
    ]
    start = qutip.Qobj(np.full(len(local), len(local) ** -0.5))
    options = {"atol": 1e-12, "rtol": 1e-11, "nsteps": 10**6}
    law = (
        np.abs(qutip.sesolve(H, start, 4 * schedule.s, options=options).states[-1].full().ravel())
        ** 2
    )
    shots = pl.anneal(
        problem, schedule, "exact", time=4, tolerance=tolerance, reads=30_000, encoding=encoding
    )
    assert np.abs(shots.probabilities() - law).sum() / 2 < tolerance
    assert distance(shots, law) < 0.005


@pytest.mark.parametrize("K", [1, 2, 11, 16, 17, 18])
def test_free_spins_precess_as_each_would_alone(K):
    """The largest sizes take the kernels' way for states that outgrow the cache."""
    h = np.linspace(0.3, -1, K)
    alone = [
        np.abs(scipy.linalg.expm(-0.7j * np.array([[x, -1], [-1, -x]])).sum(axis=1)) ** 2 / 2
        for x in h
    ]
    options = {"time": 0.7, "encoding": "none", "threads": 2}
    law = pl.anneal(
        pl.Problem(np.zeros((K, K)), h), pl.Schedule([1], [1]), "exact", **options
    ).probabilities()
    assert np.abs(law - reduce(np.kron, alone[::-1])).sum() < 1e-5


@pytest.mark.parametrize("angle", [0.3, np.pi / 2, 2.5])
@pytest.mark.parametrize("qubits", [5, 17])
def test_the_driver_turns_every_qubit_even_by_a_right_angle(qubits, angle):
    state = np.zeros((2, 2**qubits))
    state[0, 0] = 1
    advance(state, np.zeros_like(state), np.zeros((1, 2)), np.array([angle]), threads=1)
    ones = np.bitwise_count(np.arange(2**qubits))
    product = np.sin(angle) ** ones * np.cos(angle) ** (qubits - ones)
    assert np.allclose(state, [product, 0 * product], atol=1e-9)


def test_schedules():
    paused = pl.Schedule([2, 0], [0, 1]).with_constraints([0, 0, 8]).with_pause(0.75, 0.5)
    assert np.allclose(
        paused.at([0.25, 0.375, 0.875, 1]), [[1, 0.5, 0.5, 0], [0.5, 0.75, 0.75, 1], [0, 4, 4, 8]]
    )
    A, B, C = pl.Schedule.named("D-Wave").at([0, 0.69, 1])
    assert np.allclose([A, B[[0, 0, 2]]], [[20.0006, 0, 0], [0, 0, 45.7281]], atol=1e-3)
    assert np.array_equal(B, C)


@pytest.mark.parametrize(
    "text",
    [
        "s,A(s) (GHz),B(s) (GHz),C (normalized)\n0,6,0,0.1\n0.2,2,1,0.3\n1,0,9,1\n",
        "Schedule of chip 4\n\nB(s);S;a\n9;1;0\n1;0,2;2\n0;0;6\n",
        "# s A(s) (GHz) B(s) (GHz)\n0 6 0\n0.2 2 1\n1 0 9\n",
        "0\t6\t0\n0.2\t2\t1\n1\t0\t9\n",
    ],
)
def test_vendors_tables(tmp_path, text):
    (tmp_path / "s.csv").write_text(text, "utf-16")
    assert np.allclose(
        pl.Schedule.read(tmp_path / "s.csv").at([0.1, 0.6]), [[4, 1], [0.5, 5], [0.5, 5]]
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.Schedule([1, np.nan], [0, 1]), r"A\[1\] is NaN"),
        (lambda: pl.Schedule([1, 0], [0, 1, 2]), "equal lengths"),
        (lambda: pl.Schedule([1, -0.1], [0, 1]), "must not be negative"),
        (lambda: pl.Schedule([1, 0], [0, 1], s=[0, 0.5]), "from 0 to 1"),
        (lambda: pl.anneal(PROBLEM, "linear", "exact"), "needs the anneal's time"),
        (lambda: pl.anneal(PROBLEM, "linear", "exact", time=1, beta=1), "exact has no option beta"),
        (lambda: pl.anneal(PROBLEM, "linear", "thermal", time=1), "thermal has no option time"),
        (lambda: pl.anneal(PROBLEM, "linear", replicas=3), "parity has no option replicas"),
        (lambda: pl.anneal(PROBLEM, "linear", "exact", time=1e9), "shorten the time"),
        (lambda: pl.anneal(PROBLEM, "linear", beta=1e9), "slices"),
        (lambda: pl.anneal(PROBLEM, "linear", "thermal", beta=1e300), "overflows"),
        (lambda: pl.anneal(PROBLEM, "linear", sweeps=1).probabilities(), "only the method exact"),
        (lambda: pl.anneal(pl.Problem.random(9), "linear", "exact", time=1), "30 qubits.* has 36"),
        (lambda: pl.anneal(pl.Problem.random(65), "linear", encoding="chimera"), "does not fit"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(pl.InputError, match=message):
        call()
