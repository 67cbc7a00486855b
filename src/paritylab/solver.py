"""Solve a problem with no tuning: a pilot, then sampling, decoding and descent."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import product

import numpy as np

from paritylab.codes.parity import MIN_NODES, layout_of, parity_hamiltonian
from paritylab.decoding.iterated import iterated
from paritylab.decoding.planes import packed_lines, to_planes
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.descent import descend
from paritylab.problems.energy import packed_energies
from paritylab.problems.ground import ground_state
from paritylab.problems.problem import Problem, checked_problem
from paritylab.problems.scaling import normalised
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.support.checks import weight, whole

BETAS, GAMMAS = (2.0, 4.0, 8.0, 16.0, 32.0), (0.0, 0.5, 1.0, 2.0)
# A chain is read after these numbers of flips a spin, and each readout is decoded with one of
# these numbers of rounds in turn: early readouts and few rounds keep the states varied.
_SWEEPS, _ROUNDS = (0.25, 0.5, 1, 2, 3, 4), (0, 1, 2, 4)
_CHAINS_AT_ONCE = 8
_READOUTS_AT_ONCE = _CHAINS_AT_ONCE * len(_SWEEPS)
MAX_READOUTS = 10**6


@dataclass(frozen=True, repr=False)
class Solution:
    """The best state found, in the problem's own objective and variables. It is not proven optimal.

    ``decoded_objective`` is the best before descent. ``beta`` is on the paper's scale of couplings.
    """

    objective: float
    assignment: dict[Hashable, int]
    spins: np.ndarray
    decoded_objective: float
    beta: float | None
    gamma: float | None
    readouts: int
    states: np.ndarray  # The best state of each readout, best first.

    def __repr__(self) -> str:
        values = [f"{label}={value}" for label, value in self.assignment.items()]
        shown = " ".join(values[:12]) + " …" * (len(values) > 12)
        return (
            f"<Solution: objective {self.objective:.12g} "
            f"({self.decoded_objective:.12g} as decoded) at {shown}>"
        )


class _Search:
    def __init__(self, problem: Problem, seed: int, polish: bool) -> None:
        self.problem, self.seed, self.polish = problem, seed, polish
        self.layout, self.sampled = layout_of(problem), normalised(problem)
        self.decoders = [iterated(self.layout, rounds=n) for n in _ROUNDS]
        self.decoded: list[np.ndarray] = []
        self.final: list[np.ndarray] = []

    def sampler(self, beta: float, gamma: float) -> Sampler:
        return Sampler(parity_hamiltonian(self.sampled, beta, gamma), LatticeEngine)

    def batch(self, sampler: Sampler, number: int, purpose: str) -> np.ndarray:
        """Sample and decode a few chains. Returns the energies of their readouts' best lines."""
        indices = range(number * _CHAINS_AT_ONCE, (number + 1) * _CHAINS_AT_ONCE)
        chains, readouts = sampler.start(self.seed, indices, purpose), []
        for sweeps in np.diff(_SWEEPS, prepend=0):
            chains.advance(max(1, round(sweeps * self.layout.size)))
            readouts.append(pack(chains.spins))
        words, energies = np.concatenate(readouts), []
        for n, decoder in enumerate(self.decoders):
            own = words[n :: len(self.decoders)]
            estimate = decoder(to_planes(own, self.layout.size), len(own)).physical
            lines = unpack(packed_lines(self.layout, estimate, len(own)), self.layout.nodes)
            lines = lines * lines[..., :1]
            energies.append(self._keep_best(lines, self.decoded))
            if self.polish:
                K, flat = self.problem.K, lines.reshape(-1, self.layout.nodes)
                flat[:, -K:] = descend(self.problem, flat[:, -K:])
                self._keep_best(flat.reshape(lines.shape), self.final)
        return np.concatenate(energies)

    def _keep_best(self, lines: np.ndarray, kept: list[np.ndarray]) -> np.ndarray:
        flat = pack(lines.reshape(-1, self.layout.nodes))
        energies = packed_energies(self.problem, flat).reshape(lines.shape[:2])
        kept.append(lines[np.arange(len(lines)), energies.argmin(axis=1), -self.problem.K :])
        return energies.min(axis=1)

    def ranked(self, kept: list[np.ndarray]) -> np.ndarray:
        states = np.concatenate(kept)
        states = states if self.problem.has_fields else states * states[:, :1]
        padded = np.insert(states, 0, 1, axis=1) if self.problem.has_fields else states
        return states[np.argsort(packed_energies(self.problem, pack(padded)), kind="stable")]


def default_readouts(K: int) -> int:
    """Most at K = 100; past that a readout's K descents grow dear."""
    return max(_READOUTS_AT_ONCE, int(min(30 * K, 3000 * (100 / K) ** 2.5)))


def solve(
    problem: Problem,
    *,
    beta: float | None = None,
    gamma: float | None = None,
    readouts: int | None = None,
    seed: int = 0,
    polish: bool = True,
    progress: Callable[[int, int], object] | None = None,
) -> Solution:
    """Sample the parity layout, decode every logical line of each readout, and keep the best.

    With ``polish``, each decoded state then descends on the logical energy. A pilot chooses
    whichever of ``beta`` and ``gamma`` is not given, by the decoded energies alone. ``progress``
    is called with the readouts done and their total.

    >>> pl.solve(pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]], labels="abc"))
    <Solution: objective -3 (-3 as decoded) at a=1 b=-1 c=-1>
    """
    checked_problem(problem)
    betas = BETAS if beta is None else (weight("beta", beta),)
    gammas = GAMMAS if gamma is None else (weight("gamma", gamma),)
    wanted = (
        default_readouts(problem.K)
        if readouts is None
        else whole("readouts", readouts, 1, MAX_READOUTS)
    )
    seed = whole("seed", seed, 0)
    if len(problem.field_free) < MIN_NODES:  # Too small to encode, and solved at a glance.
        best = ground_state(problem).spins
        value = float(problem.objective(best))
        return Solution(
            value, problem.assignment(best), best, value, None, None, 0, np.tile(best, (wanted, 1))
        )

    search, points = _Search(problem, seed, polish), list(product(betas, gammas))
    pilots = points if len(points) > 1 else []
    batches = -(-wanted // _READOUTS_AT_ONCE)
    total, scores = (len(pilots) + batches) * _READOUTS_AT_ONCE, []

    def run(sampler: Sampler, number: int, purpose: str) -> np.ndarray:
        energies = search.batch(sampler, number, purpose)
        if progress:
            progress(sum(map(len, search.decoded)), total)
        return energies

    for point in pilots:
        energies = np.sort(run(search.sampler(*point), 0, "pilot"))
        scores.append(energies[: len(energies) // 4].mean())
    chosen = points[
        int(np.argmax(np.array(scores) <= min(scores) + problem.tolerance)) if scores else 0
    ]
    sampler = search.sampler(*chosen)
    for number in range(batches):
        run(sampler, number, "solve")
    decoded = search.ranked(search.decoded)
    states = search.ranked(search.final) if polish else decoded
    objective, before = (float(problem.objective(ranking[0])) for ranking in (states, decoded))
    return Solution(
        objective, problem.assignment(states[0]), states[0], before, *chosen, total, states
    )
