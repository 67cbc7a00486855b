"""The paper's one-step vote, and its two-vote strategy."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.counting import compare_rows, counter
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.triangle.votes import repeated_vote
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.planes import flags


@decoder("mvd", needs=Needs.TRIANGLE, sees=Sees.READOUT, follows_gauge=True)
def mvd(code: Code) -> Kernel:
    """Take one majority vote on each spin, which is sign F(r) of Eq. 80."""
    return repeated_vote(code.triangle, 1)


@decoder("two-vote", needs=Needs.TRIANGLE, sees=Sees.READOUT, follows_gauge=True)
def two_vote(code: Code) -> Kernel:
    """Run `mvd`, square its result, and take the signs of the first row. A tie is invalid."""
    return second_vote(code.triangle, 0)


def row_contests(layout: Triangle, row: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """Pair one row with every row. The counters ask if most places differ, and at least half."""
    nodes = layout.nodes
    pairings = np.column_stack([np.full(nodes, row), np.arange(nodes), layout.index[row]])
    return pairings, [counter(n, n) for n in (nodes // 2 + 1, (nodes + 1) // 2)]


def second_vote(layout: Triangle, row: int) -> Kernel:
    first_vote = repeated_vote(layout, 1)
    contests, starts = row_contests(layout, row)

    def decode(batch: Batch) -> PlaneEstimate:
        physical = first_vote(batch).physical
        most, half = (compare_rows(physical, layout.index, contests, start) for start in starts)
        tied = half ^ most
        logical = most | (tied & physical[layout.index[row]])
        valid = flags(~np.bitwise_or.reduce(tied), batch.shots)
        return PlaneEstimate(physical, logical ^ logical[0], valid)

    return decode
