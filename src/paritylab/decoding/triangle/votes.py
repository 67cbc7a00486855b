"""Majority votes whose ballots are signs: ``none``, ``mvd``, ``bit-flip`` and ``two-vote``."""

import numpy as np

from paritylab.decoding.planes import Estimate, PlaneDecoder, from_physical
from paritylab.decoding.triangle.counting import compare_rows, counter
from paritylab.encodings.triangle import Triangle
from paritylab.support.checks import whole

MAX_ROUNDS = 1000


def none(layout: Triangle) -> PlaneDecoder:
    return lambda planes, count: from_physical(layout, planes)


def bit_flip(layout: Triangle, *, rounds: int = 5) -> PlaneDecoder:
    """z ← sign[z(z − I)], ``rounds`` times. A tie keeps the spin's value."""
    rounds = whole("rounds", rounds, 0, MAX_ROUNDS)
    contests = np.column_stack([*layout.pairs, np.arange(layout.size)])
    # Rows i and j differ in columns i and j where z_ij is −1, so its own ballot counts twice.
    # With odd K that settles ties as wanted; with even K one of the two is taken back.
    half = layout.nodes // 2
    start = counter(half + layout.nodes % 2, half + 1)
    return lambda planes, count: from_physical(
        layout, compare_rows(planes, layout.index, contests, start, rounds)
    )


def mvd(layout: Triangle) -> PlaneDecoder:
    return bit_flip(layout, rounds=1)


def two_vote(layout: Triangle, row: int = 0) -> PlaneDecoder:
    """``mvd``, then the sign of one row of z*z*. A tie there leaves the readout invalid."""
    first_vote, nodes = mvd(layout), layout.nodes
    contests = np.column_stack([np.full(nodes, row), np.arange(nodes), layout.index[row]])
    starts = [counter(n, n) for n in (nodes // 2 + 1, (nodes + 1) // 2)]

    def decode(planes: np.ndarray, count: int) -> Estimate:
        physical = first_vote(planes, count).physical
        most, half = (compare_rows(physical, layout.index, contests, start) for start in starts)
        tied = half ^ most
        logical = most | (tied & physical[layout.index[row]])
        return Estimate(physical, logical ^ logical[0], np.bitwise_or.reduce(tied))

    return decode
