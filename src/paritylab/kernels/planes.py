"""Readouts as bit planes.

Bit r % 64 of ``planes[spin, r // 64]`` is set where that spin of readout r is −1. One vector
instruction then acts on 256 readouts, at any K.
"""

import numpy as np

from paritylab.kernels.bits import word_count
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import WIDTH, Pointer, aligned_zeros, load, pointer, splat, store

BLOCK = 64 * WIDTH


def to_planes(words: np.ndarray, spins: int) -> np.ndarray:
    """Turn packed readouts (n, W) into planes, padded to whole blocks with readouts of +1."""
    planes = np.empty((spins, WIDTH * -(-len(words) // BLOCK)), np.uint64)
    convert(
        np.require(words, requirements=["C", "W"]), planes, True, aligned_zeros((BLOCK,), np.uint64)
    )
    return planes


def from_planes(planes: np.ndarray, count: int) -> np.ndarray:
    """Turn planes back into the first ``count`` packed readouts."""
    words = np.empty((count, word_count(len(planes))), np.uint64)
    convert(words, np.ascontiguousarray(planes), False, aligned_zeros((BLOCK,), np.uint64))
    return words


def flags(plane: np.ndarray, count: int) -> np.ndarray:
    """Turn one plane into a boolean for each readout."""
    return np.unpackbits(plane.view(np.uint8), count=count, bitorder="little").view(np.bool_)


@helper
def group_bits(planes: Pointer, columns: int, spin: int, first: int) -> np.uint64:
    """Return a word whose low bits are one spin of the readouts from ``first`` on."""
    return planes[spin * columns + (first >> 6)] >> np.uint64(first & 63)


@helper
def add_bits(planes: Pointer, columns: int, spin: int, first: int, bits: np.uint64) -> None:
    """XOR ``bits`` into one spin of readouts ``first``, ``first + 1`` and so on."""
    planes[spin * columns + (first >> 6)] ^= bits << np.uint64(first & 63)


@helper
def _transpose(square: Pointer) -> None:
    """Transpose four 64×64 bit matrices, one a lane, by swapping ever smaller corners."""
    half = 32
    mask = np.uint64(0xFFFFFFFF)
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
def convert(words: np.ndarray, planes: np.ndarray, forward: bool, scratch: np.ndarray) -> None:
    """Transpose packed readouts into planes if ``forward``, and else planes into readouts."""
    count, width = words.shape
    spins, columns = planes.shape
    rows, out, square = pointer(words), pointer(planes), pointer(scratch)
    for first in range(0, count, BLOCK):
        present = min(BLOCK, count - first)
        for w in range(width):
            used = min(64, spins - 64 * w)
            corner = 64 * w * columns + (first >> 6)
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
