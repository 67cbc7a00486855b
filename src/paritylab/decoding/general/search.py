"""Search any layout for the nearest code state, by ordered statistics with descent.

Belief propagation says how far each spin can be trusted. A *try* takes the most trusted
independent spins as a basis, reads the logical state off them, and then descends towards the
readout: by flipping logical spins, and by flipping one spin of the basis, which on a graph flips a
whole branch of the tree. Later tries shake the order of trust, and every second one goes back to
the readout's own values, in case the beliefs are wrong together.

The search ends when the nearest state so far has been found again. It ends at once if the checks
prove that state nearest, or if the beliefs agree on a state that no flip improves. A state that a
random readout could have as near must be found more often. Small codes settle such a doubt by
trying every state. On large ones the tries seldom agree past the code's threshold, and so simulated
annealing, which is cheaper and gets nearer there, soon takes over from them.

Every step depends only on where a state differs from the readout, so no code state is favoured.
"""

from functools import lru_cache

import numpy as np

from paritylab.decoding.batches import Batch, rows_of
from paritylab.decoding.general.beliefs import Layers, beliefs
from paritylab.decoding.general.cooling import Cooling
from paritylab.decoding.general.descent import Room, compare, descend, flip_logical_spins
from paritylab.decoding.general.minimum_weight import exhaustive_search
from paritylab.decoding.general.proof import Checks, is_provably_nearest
from paritylab.decoding.weights import integer_costs
from paritylab.encodings.elimination import (
    Basis,
    eliminate,
    fix_symmetries,
    solve,
)
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import bit, pack, word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, shifted
from paritylab.kernels.planes import to_planes
from paritylab.problems.terms import Rows

_ROUNDS, _MOST_TRIES, _REPEATS, _MORE_IN_DOUBT = 4, 48, 2, 10
# On a code with very few checks, every state is in doubt. If each shot has its own weights, more
# repeats than these take nearly twice the time, and rescue one shot in a thousand.
_MORE_IF_TINY = 4
# Checks overlap, so their messages count twice. Damped, they err together less often.
_DAMPING = 0.8
_DOUBTFUL, _SURE = 30, 60  # In bits of surprise.
_ALWAYS_EXACT, EXACT_IN_DOUBT, _NEVER_COOLED = 12, 16, 32  # Ranks.
_EVEN_ODDS = 127 << 23  # As the bits of a float32.
_NOISE = 1 << 12
_FAR = 1 << 62


def _patience(layout: Layout) -> tuple[int, int]:
    """Choose the number of tries before cooling takes over, for a doubtful and a sure state.

    The longer the terms are, the less a flip tells about the way, and the less cooling finds.
    """
    order = layout.term_rows.lengths.mean()
    if layout.structure.rank <= _NEVER_COOLED or order > 3:
        return _FAR, _FAR
    return (1, 4) if order <= 2 else (3, 8)


@lru_cache(maxsize=8)
def _layers(layout: Layout) -> Layers:
    return Layers.of(layout.voting_checks.tuples(), layout.size)


class StateSearch:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        rank = layout.structure.rank
        self.exact = exhaustive_search(layout) if rank <= EXACT_IN_DOUBT else None
        self.is_all_doubt = rank <= _ALWAYS_EXACT or layout.size - rank < 1.5 * _SURE
        self.noise = np.random.default_rng(0).random(_NOISE + layout.size, np.float32)
        self.patience = _patience(layout)
        self.factorials = np.log2(np.arange(layout.size + 1).clip(1)).cumsum()

    def _priors(self, costs: np.ndarray) -> np.ndarray:
        """Give the odds from which the beliefs start, in the proportions of the costs.

        A typical spin gets about the most noise under which checks of this length tell much.
        """
        lengths = self.layout.voting_checks.lengths
        usual = min(0.12, 0.45 / lengths.mean()) if len(lengths) else 0.12
        if costs.ndim == 1:
            return (1 / usual - 1) ** (costs / max(np.median(costs), 1)).clip(max=8)
        own = costs.astype(np.float32)
        typical = np.sort(own)[:, [self.layout.size // 2]].clip(min=1)
        return np.exp((own / typical).clip(max=8) * np.float32(np.log(1 / usual - 1)))

    def run(self, batch: Batch, candidates: int = 0) -> np.ndarray:
        """Return packed states (n, 1 + candidates, V): the nearest, then others that were met."""
        layout = self.layout
        structure = self.layout.structure
        words, lost = batch.packed()
        signed_costs = integer_costs(batch.weights, layout.size)
        states = np.zeros((len(words), 1 + candidates, word_count(structure.K)), np.uint64)
        in_doubt = np.ones(len(words), np.bool_)
        given_up = np.zeros(len(words), np.bool_)
        if candidates or not (self.exact and self.is_all_doubt):
            upright, costs = words, signed_costs
            if costs.min() < 0:  # A spin that is wrong more often than not is read as its opposite.
                upright = words ^ (pack(np.atleast_2d(costs)) & ~lost)
                batch = batch._replace(spins=to_planes(upright, layout.size))
                costs = np.abs(costs)
            is_tiny = layout.size - structure.rank < _DOUBTFUL
            odds = beliefs(_layers(layout), batch, self._priors(costs), _ROUNDS, damping=_DAMPING)
            (_search_short if structure.K <= 64 else _search_long)(
                (
                    upright,
                    lost,
                    odds.view(np.int32),
                    np.atleast_2d(costs),
                    self.noise,
                    self.factorials,
                    in_doubt,
                    given_up,
                ),
                structure.rank,
                self.patience,
                _MORE_IF_TINY if is_tiny and costs.ndim == 2 else _MORE_IN_DOUBT,
                structure.terms,
                structure.lines,
                Checks(layout.voting_checks, layout.voting_checks_of_spins),
                structure.first,
                Basis.empty(structure.K),
                Room.for_layout(layout),
                states,
            )
            if len(rows := np.flatnonzero(given_up)):
                first = states[rows, 0]
                cooling = Cooling(layout, rows_of(costs, rows))
                states[rows] = cooling.run(upright[rows], lost[rows], first, candidates)
        in_doubt |= self.is_all_doubt
        if self.exact and in_doubt.any():
            doubtful = words[in_doubt], lost[in_doubt], rows_of(signed_costs, in_doubt)
            states[in_doubt, 0] = self.exact(*doubtful)[0]
        return states


@helper
def _sort_by_trust(room: Room, odds: Pointer, noise: Pointer, attempt: int, size: int) -> None:
    """Sort the spins by falling trust. An even try trusts any spin that seems right."""
    trust, buckets, counts = pointer(room.trust), pointer(room.buckets), pointer(room.counts)
    order, costs = pointer(room.order), pointer(room.costs)
    least = np.int32(2**31 - 1)
    most = np.int32(0)
    shake = np.float32(attempt > 1)
    for spin in range(size):
        if attempt & 1:
            key = np.int32(np.float32(trust[spin]) * (np.float32(1) - shake * noise[spin]))
        else:
            seems_right = (odds[spin] > _EVEN_ODDS) & (costs[spin] > 0)
            key = np.int32(np.float32(2**24) * noise[spin] * np.float32(seems_right))
        buckets[spin] = key
        least = min(least, key)
        most = max(most, key)
        counts[spin] = 0
    scale = np.float32((size - 1) / (most - least + 1))
    for spin in range(size):
        buckets[spin] = np.int32(np.float32(most - buckets[spin]) * scale)
    for spin in range(size):
        counts[buckets[spin]] += 1
    total = 0
    for bucket in range(size):
        total, counts[bucket] = total + counts[bucket], total
    for spin in range(size):
        order[counts[buckets[spin]]] = spin
        counts[buckets[spin]] += 1


@helper
def _surprise(room: Room, factorials: np.ndarray, size: int, rank: int) -> float:
    """Compute −log₂ of the probability that a random readout has a code state this near."""
    gains = pointer(room.gains)
    read = 0
    wrong = 0
    for spin in range(size):
        read, wrong = read + (gains[spin] != 0), wrong + (gains[spin] > 0)
    return read - rank - (factorials[read] - factorials[wrong] - factorials[read - wrong])


@helper
def _keep(room: Room, first: Basis, width: int, out: Pointer) -> None:
    for w in range(width):
        out[w] = room.state[w]
    fix_symmetries(first, width, out)


@helper
def _search(
    inputs: tuple[np.ndarray, ...],
    rank: int,
    patience: tuple[int, int],
    more_in_doubt: int,
    terms: Rows,
    lines: Rows,
    checks: Checks,
    first: Basis,
    basis: Basis,
    room: Room,
    states: np.ndarray,
    width: int,
) -> None:
    """Run the tries on each readout.

    ``odds`` holds float32 bits, which grow like a logarithm. ``weights`` has a row for each
    readout, or one row for all.
    """
    words, lost, odds, weights, noise, factorials, in_doubt, given_up = inputs
    size = weights.shape[1]
    K = len(first.spins)
    wanted = states.shape[1] - 1
    trust, costs, believed = pointer(room.trust), pointer(room.costs), pointer(room.believed)
    is_small = rank <= EXACT_IN_DOUBT
    has_few_checks = size - rank < 2 * _SURE
    tries = 2 if is_small else _MOST_TRIES
    for n in range(len(words)):
        readout, gaps, own = pointer(words[n]), pointer(lost[n]), pointer(odds[n])
        own_weights = pointer(weights[min(n, len(weights) - 1)])
        for spin in range(size):
            trust[spin] = abs(own[spin] - _EVEN_ODDS)
            costs[spin] = own_weights[spin] * (bit(gaps, spin) == 0)
        for w in range(words.shape[1]):
            seem_wrong = np.uint64(0)
            for k in range(min(64, size - 64 * w)):
                seem_wrong |= np.uint64(own[64 * w + k] < _EVEN_ODDS) << np.uint64(k)
            believed[w] = readout[w] ^ seem_wrong
        nearest = _FAR
        surprise = 0.0
        missing = 1
        kept = 0
        attempt = 0
        # Try 0 keeps the first basis, which is enough if the beliefs are a code state.
        while kept < wanted or (missing and attempt <= tries):
            if attempt:
                _sort_by_trust(
                    room, own, shifted(pointer(noise), attempt * 997 % _NOISE), attempt, size
                )
                eliminate(pointer(room.order), size, rank, terms, basis, width, False)
            values = believed if attempt & 1 or not attempt else readout
            solve(basis if attempt else first, values, width, pointer(room.state))
            distance, is_believed = compare(room, terms, readout, size, K)
            if attempt or is_believed:
                if attempt and kept < wanted:
                    kept += 1
                    _keep(room, first, width, pointer(states[n, kept]))
                gained = flip_logical_spins(room, lines, K)
                may_need_proof = not is_small and (attempt > 0 or gained > 0 or has_few_checks)
                is_proven = may_need_proof and is_provably_nearest(room, checks, size)
                # A state no nearer than chance is left alone if cooling is about to take over.
                descends = attempt > 0 and not is_proven
                if descends and (patience[0] > 1 or _surprise(room, factorials, size, rank) >= 0):
                    more = descend(room, terms, lines, basis, width)
                    gained += more
                    is_proven = (
                        more > 0 and not is_small and is_provably_nearest(room, checks, size)
                    )
                if gained and kept < wanted:
                    kept += 1
                    _keep(room, first, width, pointer(states[n, kept]))
                if missing and attempt <= tries:
                    if distance - gained < nearest:
                        nearest = distance - gained
                        surprise = _surprise(room, factorials, size, rank)
                        doubt = min(1.0, max(0.0, 1 - surprise / _DOUBTFUL))
                        is_settled = not (attempt or gained or is_small)
                        missing = _REPEATS - is_settled + int(doubt * more_in_doubt)
                        _keep(room, first, width, pointer(states[n, 0]))
                    missing = 0 if is_proven else missing - (distance - gained == nearest)
            if missing and attempt >= (patience[0] if surprise < _DOUBTFUL else patience[1]):
                given_up[n] = True
                break
            attempt += 1
        in_doubt[n] = missing > 0 or surprise < _SURE


@kernel
def _search_short(
    inputs: tuple[np.ndarray, ...],
    rank: int,
    patience: tuple[int, int],
    more_in_doubt: int,
    terms: Rows,
    lines: Rows,
    checks: Checks,
    first: Basis,
    basis: Basis,
    room: Room,
    states: np.ndarray,
) -> None:
    """Run ``_search`` for logical states that fit in one word."""
    _search(
        inputs, rank, patience, more_in_doubt, terms, lines, checks, first, basis, room, states, 1
    )


@kernel
def _search_long(
    inputs: tuple[np.ndarray, ...],
    rank: int,
    patience: tuple[int, int],
    more_in_doubt: int,
    terms: Rows,
    lines: Rows,
    checks: Checks,
    first: Basis,
    basis: Basis,
    room: Room,
    states: np.ndarray,
) -> None:
    """Run ``_search`` for logical states of any length."""
    _search(
        inputs,
        rank,
        patience,
        more_in_doubt,
        terms,
        lines,
        checks,
        first,
        basis,
        room,
        states,
        states.shape[2],
    )
