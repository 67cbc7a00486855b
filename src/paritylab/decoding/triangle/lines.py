"""Convert between the planes of a triangle's spins, its logical states, and its lines."""

import numpy as np

from paritylab.decoding.batches import PlaneEstimate
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import word_count
from paritylab.kernels.planes import flags, from_planes, to_planes


def _encoded(layout: Triangle, logical: np.ndarray) -> np.ndarray:
    return logical[layout.pairs[0]] ^ logical[layout.pairs[1]]


def from_physical(layout: Triangle, physical: np.ndarray, shots: int) -> PlaneEstimate:
    """Make an estimate from z*.

    Its first line is the logical state, valid if z* is a code state.
    """
    logical = np.concatenate([np.zeros_like(physical[:1]), physical[: layout.nodes - 1]])
    invalid = np.bitwise_or.reduce(physical ^ _encoded(layout, logical))
    return PlaneEstimate(physical, logical, flags(~invalid, shots))


def from_logical(layout: Triangle, logical: np.ndarray, shots: int) -> PlaneEstimate:
    """Make an estimate from a logical state, with its code state as z*."""
    return PlaneEstimate(_encoded(layout, logical), logical ^ logical[0], np.ones(shots, np.bool_))


def packed_lines(layout: Triangle, planes: np.ndarray, shots: int) -> np.ndarray:
    """Pack the logical lines, which are the rows of each readout's matrix: (shots, nodes, W)."""
    with_diagonal = np.concatenate([planes, np.zeros_like(planes[:1])])
    lines = np.empty((shots, layout.nodes, word_count(layout.nodes)), np.uint64)
    for node, spins in enumerate(layout.index):
        lines[:, node] = from_planes(with_diagonal[spins], shots)
    return lines


def from_lines(lines: np.ndarray) -> np.ndarray:
    """Turn packed lines back into planes."""
    nodes = lines.shape[1]
    return np.concatenate([to_planes(lines[:, i], nodes)[i + 1 :] for i in range(nodes)])
