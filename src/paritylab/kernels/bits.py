"""Spins packed in 64-bit words: spin k is bit k % 64 of word k // 64, and a set bit is −1."""

import numpy as np

from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import Pointer

ONE = np.uint64(1)


def word_count(spins: int) -> int:
    return (spins + 63) // 64


def from_bytes(packed: np.ndarray) -> np.ndarray:
    """Pad rows of bytes (n, B) to rows of 64-bit words."""
    words = np.zeros((len(packed), word_count(8 * packed.shape[1])), np.uint64)
    words.view(np.uint8)[:, : packed.shape[1]] = packed
    return words


def pack(spins: np.ndarray) -> np.ndarray:
    """Pack spins of ±1 with shape (n, N) into words with shape (n, W)."""
    # NumPy packs a flat array several times as fast as it packs short rows.
    negative = np.zeros((len(spins), 64 * word_count(spins.shape[1])), np.bool_)
    np.less(spins, 0, out=negative[:, : spins.shape[1]])
    packed = np.packbits(negative.ravel(), bitorder="little")
    return packed.view(np.uint64).reshape(len(spins), negative.shape[1] // 64)


def unpack(words: np.ndarray, count: int, out: np.ndarray | None = None) -> np.ndarray:
    """Unpack words (..., W) into int8 spins of ±1 with shape (..., count)."""
    packed = np.ascontiguousarray(words).view(np.uint8)
    spins = np.unpackbits(packed, axis=-1, count=count, bitorder="little").view(np.int8)
    spins *= -2
    return np.add(spins, 1, out=spins if out is None else out)


@helper
def bit(words: Pointer, index: int) -> np.uint64:
    """Read bit ``index`` of a packed row."""
    return (words[index >> 6] >> np.uint64(index & 63)) & ONE


@helper
def toggle(words: Pointer, index: int, value: np.uint64) -> None:
    """Flip bit ``index`` if ``value`` is 1."""
    words[index >> 6] ^= value << np.uint64(index & 63)
