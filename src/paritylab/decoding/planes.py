"""Readouts as bit planes, the form in which every decoder sees them.

Bit r % 64 of ``planes[spin, r // 64]`` is set where that spin of readout r is −1. One vector
instruction then acts on 256 readouts, at any K.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import WIDTH, Pointer, load, pointer, splat, store

BLOCK = 64 * WIDTH


class Estimate(NamedTuple):
    """The planes of z*, of the logical state (node 0 is +1), and of the invalid readouts."""

    physical: np.ndarray
    logical: np.ndarray
    invalid: np.ndarray


# A decoder takes planes and the number of readouts in them; the rest is padding.
PlaneDecoder = Callable[[np.ndarray, int], Estimate]


def to_planes(words: np.ndarray, spins: int) -> np.ndarray:
    """Packed readouts (n, W) as planes, padded with all-plus readouts to whole blocks."""
    planes = np.empty((spins, WIDTH * -(-len(words) // BLOCK)), np.uint64)
    _convert(np.require(words, requirements=["C", "W"]), planes, True, np.empty(BLOCK, np.uint64))
    return planes


def from_planes(planes: np.ndarray, count: int) -> np.ndarray:
    words = np.empty((count, word_count(len(planes))), np.uint64)
    _convert(words, np.ascontiguousarray(planes), False, np.empty(BLOCK, np.uint64))
    return words


def flags(plane: np.ndarray, count: int) -> np.ndarray:
    """One plane as a boolean for each readout."""
    return np.unpackbits(plane.view(np.uint8), count=count, bitorder="little").view(np.bool_)


def _encoded(layout: Triangle, logical: np.ndarray) -> np.ndarray:
    return logical[layout.pairs[0]] ^ logical[layout.pairs[1]]


def from_physical(layout: Triangle, physical: np.ndarray) -> Estimate:
    """z* with its first line as the logical state, valid where z* is a code state."""
    logical = np.concatenate([np.zeros_like(physical[:1]), physical[: layout.nodes - 1]])
    return Estimate(physical, logical, np.bitwise_or.reduce(physical ^ _encoded(layout, logical)))


def from_logical(layout: Triangle, logical: np.ndarray) -> Estimate:
    """A logical state, with its code state as z*."""
    return Estimate(_encoded(layout, logical), logical ^ logical[0], np.zeros_like(logical[0]))


def packed_lines(layout: Triangle, planes: np.ndarray, count: int) -> np.ndarray:
    """Each readout's logical lines, the rows of its matrix, packed: (count, nodes, W)."""
    with_diagonal = np.concatenate([planes, np.zeros_like(planes[:1])])
    lines = np.empty((count, layout.nodes, word_count(layout.nodes)), np.uint64)
    for node, spins in enumerate(layout.index):
        lines[:, node] = from_planes(with_diagonal[spins], count)
    return lines


@helper
def group_bits(planes: Pointer, columns: int, spin: int, first: int) -> np.uint64:
    """A word whose low bits are one spin of readouts ``first``, ``first + 1`` and so on."""
    return planes[spin * columns + (first >> 6)] >> np.uint64(first & 63)


@helper
def add_bits(planes: Pointer, columns: int, spin: int, first: int, bits: np.uint64) -> None:
    """XOR ``bits`` into one spin of readouts ``first``, ``first + 1`` and so on."""
    planes[spin * columns + (first >> 6)] ^= bits << np.uint64(first & 63)


@helper
def _transpose(square: Pointer) -> None:
    """Transpose four 64×64 bit matrices, one a lane, by swapping ever smaller corners."""
    half, mask = 32, np.uint64(0xFFFFFFFF)
    while half:
        shift, keep = splat(square, half), splat(square, mask)
        for pair in range(32):
            low = WIDTH * (pair + (pair & -half))
            a, b = load(square, low), load(square, low + WIDTH * half)
            swapped = ((a >> shift) ^ b) & keep
            store(square, low, a ^ (swapped << shift))
            store(square, low + WIDTH * half, b ^ swapped)
        half >>= 1
        mask ^= mask << np.uint64(half)


@kernel
def _convert(words: np.ndarray, planes: np.ndarray, forward: bool, scratch: np.ndarray) -> None:
    count, width = words.shape
    spins, columns = planes.shape
    rows, out, square = pointer(words), pointer(planes), pointer(scratch)
    for first in range(0, count, BLOCK):
        present = min(BLOCK, count - first)
        for w in range(width):
            used, corner = min(64, spins - 64 * w), 64 * w * columns + (first >> 6)
            for k in range(64):
                store(square, WIDTH * k, splat(square, 0))
            if forward:
                for r in range(present):
                    square[(r & 63) * WIDTH + (r >> 6)] = rows[(first + r) * width + w]
            else:
                for k in range(used):
                    store(square, WIDTH * k, load(out, corner + k * columns))
            _transpose(square)
            if forward:
                for k in range(used):
                    store(out, corner + k * columns, load(square, WIDTH * k))
            else:
                for r in range(present):
                    rows[(first + r) * width + w] = square[(r & 63) * WIDTH + (r >> 6)]
