"""Product-sum belief propagation on any checks, with one readout in each lane of a vector."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.encodings.span import Check
from paritylab.kernels.bits import ONE
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    FLOAT32_LANES,
    Pointer,
    Vector,
    aligned_zeros,
    if_less,
    less_mask,
    load,
    pointer,
    shifted,
    signs,
    splat,
    store,
)
from paritylab.kernels.planes import group_bits
from paritylab.kernels.vector_random import exponential, logarithm
from paritylab.problems.terms import Rows

_LANES = FLOAT32_LANES
_SUREST_MESSAGE = 1 - 1e-5
_SUREST_BELIEF = 1e15


class Layers(NamedTuple):
    """Checks in layers. Layer n begins with check ``starts[n]``, and its checks share no spin."""

    checks: Rows
    starts: np.ndarray

    @classmethod
    def of(cls, checks: Sequence[Check], size: int) -> "Layers":
        """Group the checks. Each spin still meets its checks in the given order."""
        reached = [0] * size
        layers = []
        for check in checks:
            layers.append(max(reached[spin] for spin in check))
            for spin in check:
                reached[spin] = layers[-1] + 1
        order = sorted(range(len(checks)), key=lambda n: (layers[n], len(checks[n])))
        counts = np.bincount(np.array(layers, int))
        return cls(Rows.of(checks[n] for n in order), np.append(0, counts.cumsum()))


def beliefs(
    layers: Layers,
    batch: Batch,
    priors: np.ndarray,
    rounds: int,
    *,
    damping: float = _SUREST_MESSAGE,
    weight: float = 1,
) -> np.ndarray:
    """Compute the odds (n, N) that each spin is right, at the first round that meets all checks.

    ``priors`` are the odds before any check, with shape (N,) or with a row for each readout.

    Checks that overlap tell a spin the same thing twice. To counter that, ``damping`` limits how
    sure any message can be, and ``weight`` is the power with which a message enters the odds.
    """
    priors = np.atleast_2d(priors).astype(np.float32, copy=False).clip(1e-12, 1e12)
    size = priors.shape[1]
    checks = layers.checks
    odds = np.empty((batch.shots, size), np.float32)
    messages, current, room = (
        aligned_zeros((rows, _LANES), np.float32) for rows in (len(checks.entries), size, 3 * size)
    )
    work = messages, current, room, np.empty(size + len(checks.starts), np.uint64)
    _propagate(batch.spins, batch.lost, layers, priors, rounds, damping, weight, *work, odds)
    return odds


@helper
def set_priors(odds: Pointer, priors: np.ndarray, first: int, lanes: int) -> None:
    """Write the priors of the readouts from ``first`` on into the lanes of each spin's vector."""
    size = priors.shape[1]
    if len(priors) == 1:
        for spin in range(size):
            store(odds, spin * lanes, splat(odds, priors[0, spin]))
    else:
        for lane in range(lanes):
            own = pointer(priors[min(first + lane, len(priors) - 1)])
            for spin in range(size):
                odds[spin * lanes + lane] = own[spin]


@helper
def _limited(floats: Pointer, odds: Vector) -> Vector:
    high, low = splat(floats, _SUREST_BELIEF), splat(floats, 1 / _SUREST_BELIEF)
    odds = if_less(odds, high, odds, high)
    return if_less(low, odds, odds, low)


@helper
def _update_layer(
    starts: Pointer,
    spins: Pointer,
    syndromes: Pointer,
    checks: range,
    damping: float,
    weight: float,
    words: Pointer,
    m: Pointer,
    odds: Pointer,
    room: Pointer,
) -> None:
    """Renew the messages of checks that share no spin, and the odds of their spins.

    A message T is P(right) − P(wrong), and multiplies the odds by (1 + T)/(1 − T). Let a/b be a
    spin's odds without that message. A spin's new message is then the product of (a − b)/(a + b)
    over the check's other spins. Each step has its own short loop, so that the CPU can work on many
    spins at once.
    """
    one = splat(m, 1)
    edges = range(starts[checks.start], starts[checks.stop])
    room = shifted(room, -3 * _LANES * edges.start)
    for k in edges:
        message = load(m, k * _LANES)
        at = 3 * _LANES * k
        a, b = load(odds, spins[k] * _LANES) * (one - message), one + message
        store(room, at, a)
        store(room, at + _LANES, b)
        store(room, at + 2 * _LANES, (a - b) / (a + b))
    for check in checks:
        before = signs(m, syndromes[check]) * splat(m, damping)
        after = one
        for k in range(starts[check], starts[check + 1]):
            store(m, k * _LANES, before)
            before = before * load(room, (3 * k + 2) * _LANES)
        for k in range(starts[check + 1] - 1, starts[check] - 1, -1):
            store(m, k * _LANES, load(m, k * _LANES) * after)
            after = after * load(room, (3 * k + 2) * _LANES)
    for k in edges:
        message = load(m, k * _LANES)
        at = 3 * _LANES * k
        new = load(room, at) * (one + message) / (load(room, at + _LANES) * (one - message))
        if weight == 1:
            store(odds, spins[k] * _LANES, _limited(m, new))
        else:
            store(room, at, new / load(odds, spins[k] * _LANES))
    if weight != 1:
        for k in edges:
            store(room, 3 * _LANES * k, logarithm(m, words, load(room, 3 * _LANES * k)))
        for k in edges:
            factor = exponential(m, words, load(room, 3 * _LANES * k), weight)
            store(odds, spins[k] * _LANES, _limited(m, load(odds, spins[k] * _LANES) * factor))


@kernel
def _propagate(
    planes: np.ndarray,
    lost: np.ndarray,
    layers: Layers,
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
    """Run up to ``rounds`` rounds on each vector of readouts, and write their odds to ``out``."""
    checks = layers.checks
    count, size = out.shape
    columns = planes.shape[1]
    total = len(checks.starts) - 1
    starts, spins = pointer(checks.starts), pointer(checks.entries)
    m, odds, room = pointer(messages), pointer(current), pointer(scratch)
    wrong, syndromes = pointer(masks), pointer(masks[size:])
    zero = splat(m, 0)
    one = splat(m, 1)
    words = pointer(scratch.view(np.uint32))
    for first in range(0, count, _LANES):
        for k in range(len(messages)):
            store(m, k * _LANES, zero)
        set_priors(odds, priors, first, _LANES)
        for spin in range(size):
            is_read = signs(m, group_bits(pointer(lost), columns, spin, first))
            store(odds, spin * _LANES, if_less(is_read, zero, one, load(odds, spin * _LANES)))
            wrong[spin] = group_bits(pointer(planes), columns, spin, first)
        for check in range(total):
            syndromes[check] = 0
            for k in range(starts[check], starts[check + 1]):
                syndromes[check] ^= wrong[spins[k]]
        running = (ONE << np.uint64(min(_LANES, count - first))) - ONE
        for done in range(rounds + 1):
            for layer in range(len(layers.starts) - 1 if done else 0):
                own = range(layers.starts[layer], layers.starts[layer + 1])
                _update_layer(starts, spins, syndromes, own, damping, weight, words, m, odds, room)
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
