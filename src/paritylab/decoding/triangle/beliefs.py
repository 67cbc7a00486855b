"""Decoders that know each spin's error rate: ``weighted-mvd`` and belief propagation."""

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.planes import Estimate, PlaneDecoder, add_bits, from_physical, group_bits
from paritylab.decoding.triangle.votes import MAX_ROUNDS
from paritylab.encodings.hamiltonian import ABSENT
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    WIDTH,
    Pointer,
    Vector,
    fused,
    if_less,
    less_mask,
    load,
    pointer,
    shifted,
    signs,
    splat,
    store,
)
from paritylab.support.checks import finite_array, whole
from paritylab.support.errors import InputError

MAX_NODES = 257  # Both keep K³/2 numbers for each readout in flight.
_SUREST = 1e15  # The odds of a message are kept between this and its inverse.
_CARRY = 1e120  # Eight such messages; products of more are carried in powers of it.


def _error_rates(layout: Triangle, error_rate: ArrayLike) -> np.ndarray:
    if layout.nodes > MAX_NODES:
        raise InputError(
            f"weighted-mvd and bp stop at K = {MAX_NODES - 1}; use bit-flip or nearest"
        )
    rates = finite_array("error_rate", error_rate)
    if rates.shape not in ((), (layout.size,)):
        raise InputError(f"error_rate must be one number, or {layout.size}: one a physical spin")
    if not ((rates > 0) & (rates < 1)).all():
        raise InputError("error_rate must lie strictly between 0 and 1")
    return np.broadcast_to(rates.clip(1 / _SUREST, 1 - 1 / _SUREST), layout.size)


def weighted_mvd(layout: Triangle, *, error_rate: ArrayLike = 0.1) -> PlaneDecoder:
    """Eq. 62 with the weights of Eq. 59. A tie keeps the spin's value."""
    own = _error_rates(layout, error_rate)
    rates = np.append(own, 0)[layout.index]
    rows, columns = layout.pairs
    # Ballot k on z_ij is r_ik·r_kj, wrong if exactly one of the two is. Both k = i and k = j
    # are the spin itself, which votes once.
    wrong = rates[rows] * (1 - rates[columns]) + rates[columns] * (1 - rates[rows])
    weights = np.log((1 - wrong) / wrong)
    weights[np.arange(layout.size), columns] = 0
    margins = -1e-12 * np.abs(weights).sum(axis=1)

    def decode(planes: np.ndarray, count: int) -> Estimate:
        out = planes.copy()
        _weigh(out, count, layout.index, weights, margins, np.empty((layout.index.size, WIDTH)))
        return from_physical(layout, out)

    return decode


def bp(layout: Triangle, *, error_rate: ArrayLike = 0.1, rounds: int = 5) -> PlaneDecoder:
    """Product-sum flooding on the weight-three checks, stopped at the first code state."""
    rates, rounds = _error_rates(layout, error_rate), whole("rounds", rounds, 0, MAX_ROUNDS)
    priors = (1 - rates) / rates

    def decode(planes: np.ndarray, count: int) -> Estimate:
        out = planes.copy()
        messages = np.empty((layout.size, layout.nodes, WIDTH))
        work, guess = np.empty((2, layout.size, WIDTH)), np.empty(layout.size, np.uint64)
        _propagate(planes, count, layout.index, priors, rounds, messages, work, guess, out)
        return from_physical(layout, out)

    return decode


@kernel
def _weigh(
    planes: np.ndarray,
    count: int,
    index: np.ndarray,
    weights: np.ndarray,
    margins: np.ndarray,
    matrix: np.ndarray,
) -> None:
    nodes, columns = len(index), planes.shape[1]
    bits, r, w, spins = pointer(planes), pointer(matrix), pointer(weights), pointer(index)
    for first in range(0, count, WIDTH):
        for cell in range(nodes * nodes):
            own = np.uint64(0)
            if spins[cell] != ABSENT:
                own = group_bits(bits, columns, spins[cell], first)
            store(r, cell * WIDTH, signs(r, own))
        spin = 0
        for i in range(nodes):
            for j in range(i + 1, nodes):
                total = splat(r, 0)
                for k in range(nodes):
                    ballot = load(r, (i * nodes + k) * WIDTH) * load(r, (j * nodes + k) * WIDTH)
                    total = fused(ballot, splat(r, w[spin * nodes + k]), total)
                support = total * load(r, (i * nodes + j) * WIDTH)
                add_bits(bits, columns, spin, first, less_mask(support, splat(r, margins[spin])))
                spin += 1


@helper
def _clamped(base: Pointer, odds: Vector, bound: float) -> Vector:
    high, low = splat(base, bound), splat(base, 1 / bound)
    odds = if_less(odds, high, odds, high)
    return if_less(low, odds, odds, low)


@helper
def _message(
    base: Pointer, belief_a: Vector, a: Vector, belief_b: Vector, b: Vector, syndrome: Vector
) -> Vector:
    """A check's odds that its third spin is right, if the other two have odds belief/message."""
    even, odd = a * b + belief_a * belief_b, belief_a * b + belief_b * a
    zero = splat(base, 0)
    odds = if_less(syndrome, zero, odd, even) / if_less(syndrome, zero, even, odd)
    return _clamped(base, odds, _SUREST)


@helper
def _update_checks(m: Pointer, beliefs: Pointer, r: Pointer, spins: Pointer, nodes: int) -> None:
    """m[spin, k] is the message to a spin from the check that it forms with node k."""
    for i in range(nodes):
        for j in range(i + 1, nodes - 1):
            ij = spins[i * nodes + j] * WIDTH
            for k in range(j + 1, nodes):
                ik, jk = spins[i * nodes + k] * WIDTH, spins[j * nodes + k] * WIDTH
                x, y, z = ij * nodes + k * WIDTH, ik * nodes + j * WIDTH, jk * nodes + i * WIDTH
                a, b, c = load(m, x), load(m, y), load(m, z)
                A, B, C = load(beliefs, ij), load(beliefs, ik), load(beliefs, jk)
                syndrome = load(r, ij) * load(r, ik) * load(r, jk)
                store(m, x, _message(m, B, b, C, c, syndrome))
                store(m, y, _message(m, A, a, C, c, syndrome))
                store(m, z, _message(m, A, a, B, b, syndrome))


@helper
def _belief(m: Pointer, nodes: int, prior: float) -> Vector:
    """The prior odds times a spin's messages, without overflow."""
    one, up, down = splat(m, 1), splat(m, _CARRY), splat(m, 1 / _CARRY)
    odds, carried = splat(m, prior), splat(m, 0)
    for first in range(0, nodes, 8):
        for k in range(first, min(first + 8, nodes)):
            odds = odds * load(m, k * WIDTH)
        carried = if_less(up, odds, carried + one, if_less(odds, down, carried - one, carried))
        odds = odds * if_less(up, odds, down, if_less(odds, down, up, one))
    for level in (0.5, 1.5):
        above, below = splat(m, level), splat(m, -level)
        odds = odds * if_less(above, carried, up, if_less(carried, below, down, one))
    return _clamped(m, odds, _SUREST**4)


@kernel
def _propagate(
    planes: np.ndarray,
    count: int,
    index: np.ndarray,
    priors: np.ndarray,
    rounds: int,
    messages: np.ndarray,
    work: np.ndarray,
    guess: np.ndarray,
    out: np.ndarray,
) -> None:
    """Flip in ``out`` the spins that are likelier wrong than right, one readout a lane.

    Beliefs and messages are odds, P(right)/P(wrong), so a round needs no logarithm or tanh.
    """
    nodes, size, columns = len(index), len(priors), planes.shape[1]
    m, beliefs, r = pointer(messages), pointer(work[0]), pointer(work[1])
    bits, spins, z = pointer(planes), pointer(index), pointer(guess)
    tie = splat(m, 1 - 1e-12)
    for first in range(0, count, WIDTH):
        for k in range(size * nodes):
            store(m, k * WIDTH, splat(m, 1))
        for spin in range(size):
            store(beliefs, spin * WIDTH, splat(m, priors[spin]))
            store(r, spin * WIDTH, signs(m, group_bits(bits, columns, spin, first)))
        running = np.uint64((1 << WIDTH) - 1)
        for done in range(1, rounds + 1):
            _update_checks(m, beliefs, r, spins, nodes)
            for spin in range(size):
                odds = _belief(shifted(m, spin * nodes * WIDTH), nodes, priors[spin])
                store(beliefs, spin * WIDTH, odds)
                z[spin] = group_bits(bits, columns, spin, first) ^ less_mask(odds, tie)
            violated = np.uint64(0)
            for i in range(1, nodes):
                for j in range(i + 1, nodes):
                    violated |= z[i - 1] ^ z[j - 1] ^ z[spins[i * nodes + j]]
            stopping = running if done == rounds else running & ~violated
            for spin in range(size):
                flips = z[spin] ^ group_bits(bits, columns, spin, first)
                add_bits(pointer(out), columns, spin, first, flips & stopping)
            running ^= stopping
            if not running:
                break
