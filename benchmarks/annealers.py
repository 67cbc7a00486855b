"""The annealers beside dwave-samplers and QuTiP, on the same problems, schedules and sweeps."""

from collections.abc import Callable
from functools import reduce

import networkx as nx
import numpy as np
import qutip
import scipy.sparse
from dwave.samplers import PathIntegralAnnealingSampler, SimulatedAnnealingSampler
from dwave.samplers.sqa import RotorModelAnnealingSampler
from timing import compare

import paritylab as pl
from paritylab import ocean
from paritylab.encodings.triangle import Triangle
from paritylab.problems.ground import all_states
from paritylab.statistics import intervals

SWEEPS, READS = 500, 96
S = np.linspace(0, 1, SWEEPS)
QUANTUM = pl.Schedule(10 * (1 - S) ** 2, 10 * S * (0.15 + 0.85 * S))
Energies = Callable[[int], np.ndarray]  # Of some reads, from a seed.


def glass(graph: nx.Graph) -> pl.Problem:
    upper = np.triu(nx.to_numpy_array(graph))
    upper *= np.random.default_rng(0).choice([-1, 1], upper.shape)
    return pl.Problem(upper + upper.T)


SPARSE, DENSE = glass(nx.random_regular_graph(6, 128, seed=0)), glass(nx.complete_graph(128))


def pair(problem: pl.Problem, schedule: pl.Schedule, method: str) -> tuple[Energies, Energies]:
    bqm = ocean.to_bqm(problem)

    def ours(seed: int) -> np.ndarray:
        options = {"sweeps": SWEEPS, "reads": READS, "seed": seed, "encoding": "none"}
        return problem.energy(pl.anneal(problem, schedule, method, **options).spins())

    def theirs(seed: int) -> np.ndarray:
        options = {"num_reads": READS, "seed": seed + 1, "beta_schedule_type": "custom"}
        fields = {"Hp_field": schedule.B.copy(), "Hd_field": schedule.A.copy()}
        if method == "rotor":  # Its own energies are those of the angles, which count π as 128.
            options |= fields | {"project_states": (False, False)}
            angles = RotorModelAnnealingSampler().sample(bqm, **options).info["rotor_states"]
            return bqm.energies((np.where(np.cos(angles / 128 * np.pi) < 0, -1, 1), bqm.variables))
        if method == "thermal":
            found = SimulatedAnnealingSampler().sample(bqm, beta_schedule=schedule.B, **options)
        else:
            found = PathIntegralAnnealingSampler().sample(bqm, **fields, **options)
        return found.record.energy

    return ours, theirs


def monte_carlo() -> dict[str, tuple[Energies, Energies]]:
    return {
        "`path-integral`, 128 spins with 6 neighbours": pair(SPARSE, QUANTUM, "path-integral"),
        "`rotor`, 128 spins with 6 neighbours": pair(SPARSE, QUANTUM, "rotor"),
        "`thermal`, 128 spins with 6 neighbours": pair(
            SPARSE, pl.Schedule(0 * S, 0.1 * 50**S), "thermal"
        ),
        "`thermal`, 128 spins, dense": pair(DENSE, pl.Schedule(0 * S, 0.02 * 50**S), "thermal"),
    }


def qutip_law(problem: pl.Problem, duration: float, **options: float) -> np.ndarray:
    """A = 1 − s, B = s and C = 4s on the triangle, from sparse matrices."""
    triangle = Triangle(problem.K)
    states, flip = all_states(triangle.size), scipy.sparse.csr_matrix([[0, 1.0], [1, 0]])
    diagonal = states @ problem.J[triangle.pairs] + 4 * triangle.penalty(states)
    driver = reduce(scipy.sparse.kronsum, [flip] * triangle.size).tocsr()
    H = [
        [qutip.Qobj(-driver), lambda t: 1 - t / duration],
        [qutip.Qobj(scipy.sparse.diags(diagonal - diagonal.min()).tocsr()), lambda t: t / duration],
    ]
    start = qutip.Qobj(np.full(len(states), len(states) ** -0.5))
    result = qutip.sesolve(H, start, [0, duration], options={"nsteps": 10**7, **options})
    return np.abs(result.states[-1].full().ravel()) ** 2


def exact() -> None:
    """Our tolerance is lowered until our error is at most that of QuTiP's defaults."""
    problem, schedule = glass(nx.complete_graph(6)), pl.Schedule([1, 0], [0, 1], [0, 4])

    def ours(tolerance: float) -> np.ndarray:
        return pl.anneal(problem, schedule, "exact", time=10, tolerance=tolerance).probabilities()

    truth, tolerance = qutip_law(problem, 10, atol=1e-13, rtol=1e-11), 0.1
    theirs = np.abs(qutip_law(problem, 10) - truth).sum() / 2
    while (error := np.abs(ours(tolerance) - truth).sum() / 2) > theirs:
        tolerance /= 2
    name = f"`exact`, 15 qubits, error {error:.0e} against {theirs:.0e}, beside QuTiP"
    compare(name, lambda: ours(tolerance).ndim, lambda: qutip_law(problem, 10).ndim, repeats=3)


def run() -> None:
    updates = SWEEPS * READS * 128
    for name, (ours, theirs) in monte_carlo().items():
        works = (lambda side=side: side(0).ndim * updates for side in (ours, theirs))
        compare(f"an update, {name}, beside dwave-samplers", *works, repeats=3)
    exact()

    def lines(problem: pl.Problem, encoding: str) -> int:
        shots = pl.anneal(problem, QUANTUM, sweeps=SWEEPS, reads=READS, encoding=encoding)
        return SWEEPS * shots.spins().size

    triangle = glass(nx.complete_graph(14))
    works = (lambda: lines(triangle, "parity")), (lambda: lines(SPARSE, "none"))
    name = "a world line on the triangle of 14 beside one of the sparse problem"
    compare(name, *works)


def energies() -> None:
    print(
        "\n| mean final energy (95%) | reads | ours | dwave-samplers |\n| --- | --- | --- | --- |"
    )
    for name, sides in monte_carlo().items():
        means = [intervals.mean(np.concatenate([side(n) for n in range(5)])) for side in sides]
        cells = " | ".join(f"{m.value:.2f} ± {m.high - m.value:.2f}" for m in means)
        print(f"| {name} | {means[0].n} | {cells} |", flush=True)
