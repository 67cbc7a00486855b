"""Read the logical state off a basis, which is a largest set of independent spins."""

import numpy as np

from paritylab.decoding.batches import Batch, PlaneEstimate, code_states
from paritylab.encodings.elimination import NO_SPIN, Basis, eliminate, fix_symmetries, solve
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import ONE, bit, word_count
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.kernels.planes import flags
from paritylab.problems.terms import Rows


def read_logical(
    layout: Layout, words: np.ndarray, lost: np.ndarray, order: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Read the state that the first independent spins of ``order`` give, with lost spins last.

    Also return whether the spins that were read are enough to fix that state.
    """
    structure = layout.structure
    is_fixed = np.ones(len(words), np.bool_)
    states = np.empty((len(words), word_count(structure.K)), np.uint64)
    orders = np.tile(np.arange(layout.size) if order is None else order, (2, 1)).astype(np.int32)
    bases = structure.first, Basis.empty(structure.K), Basis.empty(structure.K)
    _read(
        words,
        lost,
        orders,
        order is None,
        structure.rank,
        structure.terms,
        *bases,
        states,
        is_fixed,
    )
    return states, is_fixed


def is_fixed(layout: Layout, lost: np.ndarray) -> np.ndarray:
    fixed = np.ones(len(lost), np.bool_)
    rows = np.flatnonzero(lost.any(axis=1))
    if len(rows) and (lost == lost[0]).all():  # Dead qubits are lost in every shot.
        fixed[:] = read_logical(layout, lost[:1], lost[:1])[1]
    elif len(rows):
        fixed[rows] = read_logical(layout, lost[rows], lost[rows])[1]
    return fixed


def as_it_stands(layout: Layout, batch: Batch) -> PlaneEstimate:
    """Keep the readouts uncorrected.

    One is valid if the spins that were read fit one code state.

    That code state then supplies the lost spins.
    """
    implied, logical, fixed = code_states(layout, *read_logical(layout, *batch.packed()))
    physical = batch.spins & ~batch.lost | implied & batch.lost
    is_code_state = flags(~np.bitwise_or.reduce(physical ^ implied), batch.shots)
    return PlaneEstimate(physical, logical, is_code_state & fixed)


def filled_in(layout: Layout, batch: Batch) -> np.ndarray:
    """Return the planes of the readouts, with values for lost spins that favour no code state."""
    return as_it_stands(layout, batch).physical if batch.lost.any() else batch.spins


@kernel
def _read(
    words: np.ndarray,
    lost: np.ndarray,
    orders: np.ndarray,
    is_first: bool,
    rank: int,
    terms: Rows,
    first: Basis,
    shared: Basis,
    own: Basis,
    states: np.ndarray,
    fixed: np.ndarray,
) -> None:
    """Solve each readout on a basis.

    Those without losses share one, and the others get their own.
    """
    size = orders.shape[1]
    width = states.shape[1]
    given = pointer(orders[0])
    order = pointer(orders[1])
    is_ready = is_first
    shared = first if is_first else shared
    for n in range(len(words)):
        gaps = pointer(lost[n])
        any_lost = np.uint64(0)
        for w in range(lost.shape[1]):
            any_lost |= gaps[w]
        basis = own if any_lost else shared
        if any_lost or not is_ready:
            early = 0
            late = size - 1
            for place in range(size):
                if bit(gaps, np.int64(given[place])) == ONE:
                    order[late] = given[place]
                    late = late - 1
                else:
                    order[early] = given[place]
                    early = early + 1
            eliminate(order, size, rank, terms, basis, width, False)
            is_ready |= not any_lost
            for spin in basis.spins:
                fixed[n] &= spin == NO_SPIN or bit(gaps, np.int64(spin)) != ONE
        solve(basis, pointer(words[n]), width, pointer(states[n]))
        fix_symmetries(first, width, pointer(states[n]))
