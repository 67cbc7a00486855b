"""Restarts on fully coupled replicas, with rates, energies and votes updated after each flip.

One replica is the unencoded problem. More are tied to the first, as by QAC's star penalty. Each
spin keeps w = exp(−ΔH) of its flip, which another spin's flip multiplies by a tabled factor, so a
step takes no exponential. Couplings are rounded to 2⁻⁴⁰, which makes every energy an exact sum.

The strategies are followed flip by flip here, since decoding each state anew would charge the
rivals of the parity layout for time that they do not need. A test holds them to the decoders.
"""

import math

import numpy as np

from paritylab.decoding.copies import STRATEGIES, energy_minimisation, majority_vote
from paritylab.kernels.bits import unpack, word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    WIDTH,
    Pointer,
    aligned_zeros,
    fused,
    if_less,
    load,
    pointer,
    scaled_below,
    shifted,
    splat,
    store,
)
from paritylab.problems.problem import Problem
from paritylab.sampling.streams import (
    STATE_WORDS,
    draw_words,
    next_uniform,
    next_word,
    seed_streams,
)
from paritylab.statistics.first_hits import NEVER
from paritylab.studies.landscape.searches import Search
from paritylab.studies.landscape.settings import Point
from paritylab.support.errors import InputError

ENERGY_MINIMISATION, MAJORITY_VOTE = map(STRATEGIES.index, (energy_minimisation, majority_vote))
_ROUNDING = 1e-9  # Above what the rounding of couplings can add to an energy.


class ReplicaSearch(Search):
    """Restarts on replicas without fields. A step is a flip, or with ``metropolis`` a proposal."""

    def __init__(
        self,
        problem: Problem,
        energy: float,
        point: Point,
        replicas: int,
        strategy: str,
        metropolis: bool,
        length: int,
        name: str,
    ) -> None:
        """Prepare the tables. ``name`` seeds the chains, with the problem and the point."""
        K = problem.K
        J = np.rint(problem.J * 2.0**40) / 2.0**40
        if 2 * point.beta * np.abs(J).sum(axis=1).max() + point.gamma * replicas > 700:
            raise InputError("beta or gamma is so large that a rate would overflow; lower it")
        self.length = length
        self.size = replicas * K
        self._name = f"{name} {problem.digest} {replicas} {point.beta!r} {point.gamma!r}"
        self._tables = aligned_zeros((3, K, -(-K // WIDTH) * WIDTH), np.float64)
        self._tables[:, :, :K] = J, np.exp(4 * point.beta * J), np.exp(-4 * point.beta * J)
        self._numbers = float(point.beta), float(point.gamma), energy - problem.offset + _ROUNDING
        self._way = [known.name for known in STRATEGIES].index(strategy), metropolis

    def start(self, restarts: range) -> tuple[np.ndarray, np.ndarray]:
        """Return each restart's first state and its stream of random numbers."""
        streams = seed_streams(self._name, restarts)
        return unpack(draw_words(streams, word_count(self.size)), self.size), streams

    def first_hits(
        self, restarts: range, stop_early: bool = True, flips: np.ndarray | None = None
    ) -> np.ndarray:
        """Find the first hits. ``flips`` receives each step's spin, or −1 for a rejection."""
        first = np.full(len(restarts), NEVER)
        K, row = self._tables.shape[1:]
        state = aligned_zeros((4, self.size // K + 1, row), np.float64)
        noted = np.empty((0, 0), np.int32) if flips is None else flips
        sizes = (self.length, stop_early)
        scalars = np.zeros((3, state.shape[1]))
        _search(
            *self.start(restarts),
            self._tables,
            *self._numbers,
            *self._way,
            *sizes,
            state,
            scalars,
            first,
            noted,
        )
        return first


@helper
def _set_fields(z: Pointer, fields: Pointer, J: Pointer, K: int, row: int) -> float:
    """Set fields = Jz, and return the energy."""
    for i in range(0, row, WIDTH):
        total = splat(z, 0)
        for k in range(K):
            total = fused(splat(z, z[k]), load(J, k * row + i), total)
        store(fields, i, total)
    energy = 0.0
    for k in range(K):
        energy += z[k] * fields[k] / 2
    return energy


@helper
def _flip(z: Pointer, fields: Pointer, J: Pointer, k: int, row: int) -> float:
    """Flip spin k and update the fields. Returns the change in energy."""
    z[k] = -z[k]
    change = 2 * z[k] * fields[k]
    step = splat(z, 2 * z[k])
    for i in range(0, row, WIDTH):
        store(fields, i, fused(step, load(J, k * row + i), load(fields, i)))
    return change


@helper
def _sum_rates(w: Pointer, sums: Pointer, row: int) -> float:
    """Sum min(1, w). ``sums`` gets each lane's running sum over the vectors."""
    one, running = splat(w, 1), splat(w, 0)
    for i in range(0, row, WIDTH):
        ratio = load(w, i)
        running = running + if_less(ratio, one, ratio, one)
        store(sums, i, running)
    return (sums[row - 4] + sums[row - 3]) + (sums[row - 2] + sums[row - 1])


@helper
def _pick(sums: Pointer, row: int, K: int, wanted: float) -> int:
    """Find the spin at ``wanted`` along the rates, first its lane and then its vector."""
    a = sums[row - 4]
    b = a + sums[row - 3]
    c = b + sums[row - 2]
    lane = np.int64(wanted >= a) + np.int64(wanted >= b) + np.int64(wanted >= c)
    wanted -= max(a * (wanted >= a), b * (wanted >= b), c * (wanted >= c))
    spin = lane
    for i in range(0, row - WIDTH, WIDTH):
        spin += WIDTH * np.int64(wanted >= sums[i + lane])
    return min(int(spin), K - 1)


@kernel
def _search(
    spins: np.ndarray,
    streams: np.ndarray,
    tables: np.ndarray,
    beta: float,
    gamma: float,
    target: float,
    strategy: int,
    metropolis: bool,
    length: int,
    stop_early: bool,
    state: np.ndarray,
    scalars: np.ndarray,
    first: np.ndarray,
    flips: np.ndarray,
) -> None:
    """Run each chain from ``spins``, and note the first step at which the strategy hits.

    ``state`` holds spins, fields, w and summed rates, with a row for each replica. Its last row
    holds the majority's spins and fields, and the sum of the votes.
    """
    K = tables.shape[1]
    row = tables.shape[2]
    R = state.shape[1] - 1
    J, alike, unlike = pointer(tables[0]), pointer(tables[1]), pointer(tables[2])
    z, fields, w, sums = pointer(state[0]), pointer(state[1]), pointer(state[2]), pointer(state[3])
    voted, voted_fields, votes = shifted(z, R * row), shifted(fields, R * row), shifted(w, R * row)
    energies, totals, reached = pointer(scalars[0]), pointer(scalars[1]), pointer(scalars[2])
    tighter, looser = math.exp(-2 * gamma), math.exp(2 * gamma)
    for chain in range(len(spins)):
        stream = shifted(pointer(streams), chain * STATE_WORDS)
        split = at_target = np.int64(0)  # Spins on which replicas differ; replicas that have hit.
        for k in range(K):
            votes[k] = 0
            for r in range(R):
                z[r * row + k] = spins[chain, r * K + k]
                votes[k] += spins[chain, r * K + k]
            voted[k] = 1.0 if votes[k] + z[k] / 2 > 0 else -1.0
            split += np.int64(abs(votes[k]) != R)
        for r in range(R + np.int64(strategy == MAJORITY_VOTE)):
            energies[r] = _set_fields(shifted(z, r * row), shifted(fields, r * row), J, K, row)
        for r in range(R):
            for k in range(K):
                ties = z[k] if r else votes[k] - z[k]
                w[r * row + k] = math.exp(
                    z[r * row + k] * (2 * beta * fields[r * row + k] - gamma * ties)
                )
            totals[r] = _sum_rates(shifted(w, r * row), shifted(sums, r * row), row)
            at_target += np.int64(energies[r] <= target)

        for step in range(length):
            r = 0
            accepted = True
            if metropolis:
                r = scaled_below(next_word(stream), R) if R > 1 else r
                k = scaled_below(next_word(stream), K)
                accepted = next_uniform(stream) < w[r * row + k]
            elif R == 1:
                k = _pick(sums, row, K, next_uniform(stream) * totals[0])
            else:
                for other in range(R):
                    reached[other + 1] = reached[other] + totals[other]
                wanted = next_uniform(stream) * reached[R]
                for other in range(1, R):
                    r += int(wanted >= reached[other])
                k = _pick(shifted(sums, r * row), row, K, wanted - reached[r])
            if len(flips):
                flips[chain, step] = r * K + k if accepted else -1

            if accepted:
                own, ratios = shifted(z, r * row), shifted(w, r * row)
                back = 1 / ratios[k]
                value = -own[k]
                zero = splat(z, 0)
                up, down = (alike, unlike) if value > 0 else (unlike, alike)
                for i in range(0, row, WIDTH):
                    factor = if_less(
                        load(own, i), zero, load(down, k * row + i), load(up, k * row + i)
                    )
                    store(ratios, i, load(ratios, i) * factor)
                ratios[k] = back
                at_target -= np.int64(energies[r] <= target)
                energies[r] += _flip(own, shifted(fields, r * row), J, k, row)
                at_target += np.int64(energies[r] <= target)
                if not metropolis:
                    totals[r] = _sum_rates(ratios, shifted(sums, r * row), row)
                if R > 1:
                    for other in range(0 if r else 1, 1 if r else R):
                        at = other * row
                        w[at + k] *= tighter if z[at + k] == value else looser
                        totals[other] = _sum_rates(shifted(w, at), shifted(sums, at), row)
                    split -= np.int64(abs(votes[k]) != R)
                    votes[k] += 2 * value
                    split += np.int64(abs(votes[k]) != R)
                    if strategy == MAJORITY_VOTE and (votes[k] + z[k] / 2) * voted[k] < 0:
                        energies[R] += _flip(voted, voted_fields, J, k, row)

            if strategy == MAJORITY_VOTE and R > 1:
                hit = energies[R] <= target
            else:
                hit = at_target > 0 and (strategy != ENERGY_MINIMISATION or split == 0)
            if hit and step < first[chain]:
                first[chain] = step + 1
                if stop_early:
                    break
