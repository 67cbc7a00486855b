"""The one-step vote for spins with known error rates."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, UnsuitedError, decoder
from paritylab.decoding.triangle.beliefs import MAX_NODES, propagation
from paritylab.decoding.triangle.lines import from_physical
from paritylab.encodings.triangle import ABSENT, Triangle
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import WIDTH, fused, less_mask, load, pointer, signs, splat, store
from paritylab.kernels.planes import add_bits, group_bits


def _checked_triangle(code: Code) -> Triangle:
    if code.triangle.nodes > MAX_NODES:
        raise UnsuitedError(f"the decoder weighted-mvd stops at K = {MAX_NODES - 1}")
    return code.triangle


@decoder(
    "weighted-mvd",
    needs=Needs.TRIANGLE,
    sees=Sees.READOUT,
    follows_gauge=True,
    uses_weights=True,
    error_rate=0.1,
)
def weighted_mvd(code: Code) -> Kernel:
    """Take one vote on each spin, with the weights of Eqs. 59 and 62."""
    layout = _checked_triangle(code)
    assert code.weights is not None
    rates = np.append(1 / (1 + np.exp(code.weights)), 0)[layout.index]
    rows, columns = layout.pairs
    # Ballot k on z_ij is r_ik·r_kj, wrong if exactly one of the two is. Both k = i and k = j
    # are the spin itself, which votes once.
    wrong = rates[rows] * (1 - rates[columns]) + rates[columns] * (1 - rates[rows])
    weights = np.log((1 - wrong) / wrong)
    weights[np.arange(layout.size), columns] = 0
    margins = -1e-12 * np.abs(weights).sum(axis=1)

    def decode(batch: Batch) -> PlaneEstimate:
        out = batch.spins.copy()
        count = batch.shots
        _weigh(out, count, layout.index, weights, margins, np.empty((layout.index.size, WIDTH)))
        return from_physical(layout, out, count)

    return decode


@weighted_mvd.on(Needs.MANY_PAIRS)
def _with_shot_weights(code: Code) -> Kernel | None:
    """Take the same vote, whose ballots now change from shot to shot.

    The vote is exactly the first round of belief propagation, which computes them as it goes.
    """
    return propagation(_checked_triangle(code), 1) if code.has_shot_weights else None


@kernel
def _weigh(
    planes: np.ndarray,
    count: int,
    index: np.ndarray,
    weights: np.ndarray,
    margins: np.ndarray,
    matrix: np.ndarray,
) -> None:
    """Flip each spin whose weighted support from its checks is below its margin."""
    nodes = len(index)
    columns = planes.shape[1]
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
