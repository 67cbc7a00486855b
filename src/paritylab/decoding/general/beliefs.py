"""Product-sum belief propagation on any checks, with one readout in each lane of a vector."""

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.kernels.bits import ONE
from paritylab.kernels.chance import power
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
from paritylab.kernels.planes import group_bits
from paritylab.problems.terms import Rows

_LANES = FLOAT32_LANES
_SUREST_MESSAGE, _SUREST_BELIEF = 1 - 1e-5, 1e15


def beliefs(
    checks: Rows,
    batch: Batch,
    rates: np.ndarray,
    rounds: int,
    *,
    damping: float = _SUREST_MESSAGE,
    weight: float = 1,
) -> np.ndarray:
    """The odds (n, N) that each spin is right, at the first round that satisfies every check.

    Checks that overlap tell a spin the same thing twice. Against that, ``damping`` limits how sure
    any message can be, and ``weight`` is the power with which it enters the odds.
    """
    size, priors = len(rates), np.float32((1 - rates) / rates).clip(1e-12, 1e12)
    odds = np.empty((batch.shots, size), np.float32)
    messages, current, room = (
        aligned_zeros((rows, _LANES), np.float32)
        for rows in (len(checks.entries), size, 4 * checks.lengths.max(initial=1))
    )
    work = messages, current, room, np.empty(size + len(checks.starts), np.uint64)
    _propagate(batch.spins, batch.lost, checks, priors, rounds, damping, weight, *work, odds)
    return odds


@helper
def _update_check(
    spins: Pointer,
    first: int,
    last: int,
    syndrome: np.uint64,
    damping: float,
    weight: float,
    words: Pointer,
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
        if weight != 1:
            old = load(odds, spins[k] * _LANES)
            new = old * power(m, words, new / old, weight)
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
    weight: float,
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
    zero, one, words = splat(m, 0), splat(m, 1), pointer(scratch.view(np.uint32))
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
                    weight,
                    words,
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
                if not running & ~violated:
                    break
            for lane in range(_LANES):
                if (running & ~violated) >> np.uint64(lane) & ONE:
                    row = pointer(out[first + lane])
                    for spin in range(size):
                        row[spin] = odds[spin * _LANES + lane]
            running &= violated
            if not running:
                break
