"""Product-sum belief propagation on any checks, with one readout in each lane of a vector."""

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.general.bases import from_estimate
from paritylab.decoding.general.graph import Graph, error_rates
from paritylab.decoding.packed import PackedEstimate, WordDecoder
from paritylab.decoding.planes import group_bits, to_planes
from paritylab.decoding.triangle.votes import MAX_ROUNDS
from paritylab.kernels.bits import ONE, pack
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    FLOAT32_LANES,
    Pointer,
    aligned_zeros,
    if_less,
    less_mask,
    load,
    pointer,
    signs,
    splat,
    store,
)
from paritylab.problems.terms import Rows
from paritylab.support.checks import whole

_LANES = FLOAT32_LANES
_SUREST_MESSAGE, _SUREST_BELIEF = 1 - 1e-5, 1e15


def beliefs(
    graph: Graph,
    words: np.ndarray,
    lost: np.ndarray,
    rates: np.ndarray,
    rounds: int,
    damping: float = _SUREST_MESSAGE,
) -> np.ndarray:
    """The odds (n, N) that each spin is right, at the first round that satisfies every check."""
    checks, size = graph.checks(), graph.size
    odds = np.empty((len(words), size), np.float32)
    messages, current, room = (
        aligned_zeros((rows, _LANES), np.float32)
        for rows in (len(checks.entries), size, 4 * checks.lengths.max(initial=1))
    )
    planes, priors = (
        (to_planes(words, size), to_planes(lost, size)),
        np.float32((1 - rates) / rates),
    )
    masks = np.empty(size + len(checks.starts), np.uint64)
    _propagate(*planes, checks, priors, rounds, damping, messages, current, room, masks, odds)
    return odds


def bp(graph: Graph, *, error_rate: ArrayLike = 0.1, rounds: int = 5) -> WordDecoder:
    rates, rounds = error_rates(graph, error_rate), whole("rounds", rounds, 0, MAX_ROUNDS)

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        return from_estimate(
            graph, words ^ pack(beliefs(graph, words, lost, rates, rounds) - 1), lost
        )

    return decode


@helper
def _update_check(
    spins: Pointer,
    first: int,
    last: int,
    syndrome: np.uint64,
    damping: float,
    m: Pointer,
    odds: Pointer,
    room: Pointer,
) -> None:
    """Renew one check's messages and its spins' odds at once, so that later checks see them.

    A message T is P(right) − P(wrong), and multiplies the odds by (1 + T)/(1 − T). Without it the
    odds are a/b. A spin's new message is the product of (a − b)/(a + b) over the other spins.
    """
    one, high, low = splat(m, 1), splat(m, _SUREST_BELIEF), splat(m, 1 / _SUREST_BELIEF)
    before = signs(m, syndrome) * splat(m, damping)
    for k in range(first, last):
        message, at = load(m, k * _LANES), 4 * _LANES * (k - first)
        a, b = load(odds, spins[k] * _LANES) * (one - message), one + message
        lean = (a - b) / (a + b)
        store(room, at, a)
        store(room, at + _LANES, b)
        store(room, at + 2 * _LANES, lean)
        store(room, at + 3 * _LANES, before)
        before = before * lean
    after = one
    for k in range(last - 1, first - 1, -1):
        at = 4 * _LANES * (k - first)
        message = load(room, at + 3 * _LANES) * after
        after = after * load(room, at + 2 * _LANES)
        new = load(room, at) * (one + message) / (load(room, at + _LANES) * (one - message))
        new = if_less(new, high, new, high)
        store(odds, spins[k] * _LANES, if_less(low, new, new, low))
        store(m, k * _LANES, message)


@kernel
def _propagate(
    planes: np.ndarray,
    lost: np.ndarray,
    checks: Rows,
    priors: np.ndarray,
    rounds: int,
    damping: float,
    messages: np.ndarray,
    current: np.ndarray,
    scratch: np.ndarray,
    masks: np.ndarray,
    out: np.ndarray,
) -> None:
    (count, size), columns, total = out.shape, planes.shape[1], len(checks.starts) - 1
    starts, spins = pointer(checks.starts), pointer(checks.entries)
    m, odds, room = pointer(messages), pointer(current), pointer(scratch)
    wrong, syndromes = pointer(masks), pointer(masks[size:])
    zero, one = splat(m, 0), splat(m, 1)
    for first in range(0, count, _LANES):
        for k in range(len(messages)):
            store(m, k * _LANES, zero)
        for spin in range(size):
            is_read = signs(m, group_bits(pointer(lost), columns, spin, first))
            store(odds, spin * _LANES, if_less(is_read, zero, one, splat(m, priors[spin])))
            wrong[spin] = group_bits(pointer(planes), columns, spin, first)
        for check in range(total):
            syndromes[check] = 0
            for k in range(starts[check], starts[check + 1]):
                syndromes[check] ^= wrong[spins[k]]
        running = (ONE << np.uint64(min(_LANES, count - first))) - ONE
        for done in range(rounds + 1):
            for check in range(total if done else 0):
                _update_check(
                    spins,
                    starts[check],
                    starts[check + 1],
                    syndromes[check],
                    damping,
                    m,
                    odds,
                    room,
                )
            for spin in range(size):
                wrong[spin] = less_mask(load(odds, spin * _LANES), one)
            violated = np.uint64(0)
            for check in range(total if done < rounds else 0):
                left = syndromes[check]
                for k in range(starts[check], starts[check + 1]):
                    left ^= wrong[spins[k]]
                violated |= left
            for lane in range(_LANES):
                if (running & ~violated) >> np.uint64(lane) & ONE:
                    row = pointer(out[first + lane])
                    for spin in range(size):
                        row[spin] = odds[spin * _LANES + lane]
            running &= violated
            if not running:
                break
