"""Product-sum belief propagation on all of the triangle's weight-three checks at once."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.general.bases import as_it_stands, filled_in
from paritylab.decoding.general.beliefs import set_priors
from paritylab.decoding.triangle.lines import from_physical
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import (
    WIDTH,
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
from paritylab.kernels.planes import add_bits, group_bits

MAX_NODES = 257  # The kernel keeps K³/2 numbers for each readout that it works on.
_SUREST = 1e15  # The odds of a message are kept between this and its inverse.
_CARRY = 1e120  # Eight such messages; products of more are carried in powers of it.


def propagation(layout: Triangle, rounds: int) -> Kernel:
    """Return the kernel that runs up to ``rounds`` rounds. A lost spin starts with even odds."""

    def decode(batch: Batch) -> PlaneEstimate:
        batch = batch._replace(spins=filled_in(layout, batch))
        planes = _propagated(layout, batch, rounds)
        if batch.lost.any():
            return as_it_stands(layout, batch._replace(spins=planes))
        return from_physical(layout, planes, batch.shots)

    return decode


def _propagated(layout: Triangle, batch: Batch, rounds: int) -> np.ndarray:
    """Return the planes of the estimate. Propagation stops at the first code state."""
    out = batch.spins.copy()
    messages = aligned_zeros((layout.size, layout.nodes, WIDTH), np.float64)
    work = aligned_zeros((3, layout.size, WIDTH), np.float64)
    guess = np.empty(layout.size, np.uint64)
    priors = np.exp(np.atleast_2d(batch.known_weights), dtype=np.float64).clip(1 / _SUREST, _SUREST)
    are_equal = bool((priors == priors.flat[0]).all() and not batch.lost.any())
    readouts = batch.spins, batch.lost, batch.shots
    _propagate(*readouts, layout.index, priors, are_equal, rounds, messages, work, guess, out)
    return out


@helper
def _clamped(base: Pointer, odds: Vector, bound: float) -> Vector:
    high, low = splat(base, bound), splat(base, 1 / bound)
    odds = if_less(odds, high, odds, high)
    return if_less(low, odds, odds, low)


@helper
def _message(
    base: Pointer, belief_a: Vector, a: Vector, belief_b: Vector, b: Vector, syndrome: Vector
) -> Vector:
    """Compute a check's odds that its third spin is right. The others have odds belief/message."""
    even, odd = a * b + belief_a * belief_b, belief_a * b + belief_b * a
    zero = splat(base, 0)
    odds = if_less(syndrome, zero, odd, even) / if_less(syndrome, zero, even, odd)
    return _clamped(base, odds, _SUREST)


@helper
def _belief(m: Pointer, nodes: int, prior: Vector) -> Vector:
    """Multiply the prior odds by a spin's messages, without overflow."""
    one, up, down = splat(m, 1), splat(m, _CARRY), splat(m, 1 / _CARRY)
    odds = prior
    carried = splat(m, 0)
    for first in range(0, nodes, 8):
        for k in range(first, min(first + 8, nodes)):
            odds = odds * load(m, k * WIDTH)
        carried = if_less(up, odds, carried + one, if_less(odds, down, carried - one, carried))
        odds = odds * if_less(up, odds, down, if_less(odds, down, up, one))
    for level in (0.5, 1.5):
        above, below = splat(m, level), splat(m, -level)
        odds = odds * if_less(above, carried, up, if_less(carried, below, down, one))
    return _clamped(m, odds, _SUREST**4)


@helper
def _run_round(
    m: Pointer, beliefs: Pointer, priors: Pointer, r: Pointer, spins: Pointer, nodes: int
) -> None:
    """Renew all messages and beliefs. m[spin, k] comes from the spin's check with node k.

    Every message is computed from the beliefs of the round before. A spin's belief is renewed right
    after its last check, so that its products are taken while the divisions are still running.
    """
    for i in range(nodes):
        for j in range(i + 1, nodes):
            ij = spins[i * nodes + j] * WIDTH
            A, r_ij = load(beliefs, ij), load(r, ij)
            for k in range(j + 1, nodes):
                ik, jk = spins[i * nodes + k] * WIDTH, spins[j * nodes + k] * WIDTH
                x, y, z = ij * nodes + k * WIDTH, ik * nodes + j * WIDTH, jk * nodes + i * WIDTH
                a, b, c = load(m, x), load(m, y), load(m, z)
                B, C = load(beliefs, ik), load(beliefs, jk)
                syndrome = r_ij * load(r, ik) * load(r, jk)
                store(m, x, _message(m, B, b, C, c, syndrome))
                store(m, y, _message(m, A, a, C, c, syndrome))
                store(m, z, _message(m, A, a, B, b, syndrome))
            store(beliefs, ij, _belief(shifted(m, ij * nodes), nodes, load(priors, ij)))


@helper
def _run_first_round(
    m: Pointer, beliefs: Pointer, prior: Vector, r: Pointer, spins: Pointer, nodes: int
) -> None:
    """Do what ``_run_round`` does at the start, where every spin has the same ``prior``.

    A message then depends only on whether its check is violated, so the round needs no divisions.
    """
    zero, one = splat(m, 0), splat(m, 1)
    if_satisfied = _message(m, prior, one, prior, one, one)
    if_violated = _message(m, prior, one, prior, one, zero - one)
    for i in range(nodes):
        for j in range(i + 1, nodes):
            ij = spins[i * nodes + j] * WIDTH
            r_ij = load(r, ij)
            for k in range(j + 1, nodes):
                ik, jk = spins[i * nodes + k] * WIDTH, spins[j * nodes + k] * WIDTH
                message = if_less(r_ij * load(r, ik) * load(r, jk), zero, if_violated, if_satisfied)
                store(m, ij * nodes + k * WIDTH, message)
                store(m, ik * nodes + j * WIDTH, message)
                store(m, jk * nodes + i * WIDTH, message)
            store(m, ij * nodes + i * WIDTH, one)  # A spin forms no check with its own nodes.
            store(m, ij * nodes + j * WIDTH, one)
            store(beliefs, ij, _belief(shifted(m, ij * nodes), nodes, prior))


@kernel
def _propagate(
    planes: np.ndarray,
    lost: np.ndarray,
    count: int,
    index: np.ndarray,
    priors: np.ndarray,
    priors_are_equal: bool,
    rounds: int,
    messages: np.ndarray,
    work: np.ndarray,
    guess: np.ndarray,
    out: np.ndarray,
) -> None:
    """Flip in ``out`` the spins that are likelier wrong than right, one readout a lane.

    Beliefs and messages are odds, P(right)/P(wrong), so a round needs no logarithm or tanh.
    """
    nodes = len(index)
    size = priors.shape[1]
    columns = planes.shape[1]
    m, beliefs, r, before = pointer(messages), pointer(work[0]), pointer(work[1]), pointer(work[2])
    bits, spins, z = pointer(planes), pointer(index), pointer(guess)
    tie = splat(m, 1 - 1e-12)
    for first in range(0, count, WIDTH):
        if not priors_are_equal:
            for k in range(size * nodes):
                store(m, k * WIDTH, splat(m, 1))
        set_priors(before, priors, first, WIDTH)
        for spin in range(size):
            is_read = signs(m, group_bits(pointer(lost), columns, spin, first))
            prior = if_less(is_read, splat(m, 0), splat(m, 1), load(before, spin * WIDTH))
            store(before, spin * WIDTH, prior)
            store(beliefs, spin * WIDTH, prior)
            store(r, spin * WIDTH, signs(m, group_bits(bits, columns, spin, first)))
        running = np.uint64((1 << WIDTH) - 1)
        for done in range(1, rounds + 1):
            if done == 1 and priors_are_equal:
                _run_first_round(m, beliefs, load(before, 0), r, spins, nodes)
            else:
                _run_round(m, beliefs, before, r, spins, nodes)
            for spin in range(size):
                odds = load(beliefs, spin * WIDTH)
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
