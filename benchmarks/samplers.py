"""The rejection-free sampler beside a plain Numba chain and OpenJij."""

import multiprocessing

import numba
import numpy as np
import openjij
from timing import Work, compare

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding


@numba.njit
def _plain_chain(
    table: np.ndarray, plaquettes: np.ndarray, touching: np.ndarray, states: np.ndarray
) -> None:
    """Tabled rates and local updates; then a sum, a scan and a copy of the state, each step."""
    steps, size = states.shape
    down, violated = np.zeros(size, np.int8), np.zeros(size, np.int64)
    broken, rates = np.zeros(len(plaquettes), np.int8), table[:, 0, 0].copy()
    for step in range(steps):
        wanted, spin = np.random.random() * rates.sum(), 0
        while spin < size - 1 and wanted >= rates[spin]:
            wanted -= rates[spin]
            spin += 1
        down[spin] ^= 1
        for a in range(4):
            p = touching[spin, a]
            if p >= 0:
                broken[p] ^= 1
                for b in range(4):
                    other = plaquettes[p, b]
                    if other >= 0:
                        violated[other] += 2 * broken[p] - 1
                        rates[other] = table[other, down[other], violated[other]]
        for k in range(size):
            states[step, k] = down[k]


def plain(K: int, beta: float, gamma: float, steps: int) -> Work:
    H = parity_encoding(pl.Problem.random(K)).hamiltonian.at(beta, gamma)
    touching = np.full((H.size, 4), -1)
    for spin in range(H.size):
        own = np.flatnonzero((H.layout.plaquettes == spin).any(axis=1))
        touching[spin, : len(own)] = own
    degree = (touching >= 0).sum(axis=1)[:, None, None]
    cost = gamma * (degree - 2 * np.arange(5)) - 2 * beta * H.local_fields[:, None, None] * [
        [1],
        [-1],
    ]
    table, states = np.exp(-np.maximum(cost, 0)), np.empty((steps, H.size), np.int8)
    return lambda: _plain_chain(table, H.layout.plaquettes, touching, states) or steps


def ours(K: int, beta: float, gamma: float, chains: int = 64, threads: int = 1) -> Work:
    problem, steps = pl.Problem.random(K), 109_200
    return lambda: pl.sample(problem, beta, gamma, steps, chains, 0, threads) and steps * chains


def hubo(beta: float, gamma: float) -> Work:
    """OpenJij does not count accepted flips, so they are proposals times the acceptance rate."""
    problem, sweeps = pl.Problem.random(14), 30_000
    H = parity_encoding(problem).hamiltonian.at(beta, gamma)
    terms: dict[tuple[int, ...], float] = {}
    for members, value in zip(H.terms.tuples(), H.coefficients.tolist(), strict=True):
        terms[members] = value
    escapes = pl.sample(problem, beta, gamma, 50_000, 16).escape_probabilities()[:, 1000:]
    accepted = 4 * sweeps * H.size / (1 / escapes).mean()
    settings = {"num_sweeps": sweeps, "num_reads": 4, "beta_min": 1.0, "beta_max": 1.0}
    sampler = openjij.SASampler()
    return lambda: sampler.sample_hubo(terms, "SPIN", num_threads=1, **settings) and accepted


def _half(_: int) -> float:
    return ours(14, 3, 4, 160)()


def run() -> None:
    for K, steps in ((14, 500_000), (40, 100_000)):
        for point in ((3, 4), (16, 1)):
            name = f"a flip, K = {K}, (β, γ) = {point}, beside a plain Numba chain"
            compare(name, ours(K, *point), plain(K, *point, steps))
    for point in ((3, 4), (16, 1)):
        name = f"an accepted flip, K = 14, (β, γ) = {point}, beside OpenJij"
        compare(name, ours(14, *point), hubo(*point))
    for point in ((3, 4), (16, 1)):
        name = f"a flip at K = 140 beside one at K = 14, {point}"
        compare(name, ours(140, *point), ours(14, *point))
    two, one = (ours(14, 3, 4, 320, threads) for threads in (2, 1))
    compare("a flip, two threads beside one", two, one, repeats=21)
    # What the machine itself allows: two processes that share nothing, each with half the work.
    with multiprocessing.get_context("fork").Pool(2) as pool:
        name = "a flip, two separate processes beside one (the machine's ceiling)"
        compare(name, lambda: sum(pool.map(_half, range(2), 1)), one, repeats=21)
