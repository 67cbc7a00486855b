"""SHA-256 (FIPS 180-4) of many messages that differ only in a number at their end.

Every chain is seeded by such a hash. For short restarts ``hashlib`` would take longer than the
sampling, so this module hashes one message in each lane of a vector.
"""

import math

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import FLOAT32_LANES, Pointer, Vector, load, pointer, splat, store

_LANES = FLOAT32_LANES
_ZERO = ord("0")
_PRIMES = [n for n in range(2, 312) if all(n % d for d in range(2, n))]
# The first 32 bits after the point, of the primes' square roots and of their cube roots.
_START = np.array([int(math.sqrt(prime) % 1 * 2**32) for prime in _PRIMES[:8]], np.uint32)
_ADDED = np.array([int(math.cbrt(prime) % 1 * 2**32) for prime in _PRIMES], np.uint32)


def numbered_hashes(prefix: bytes, numbers: np.ndarray) -> np.ndarray:
    """Hash ``prefix`` followed by each number in decimal digits. Return the bytes (numbers, 32)."""
    hashes = np.empty((len(numbers), 8), ">u4")
    lengths = np.searchsorted(10 ** np.arange(1, 19), numbers, "right") + 1
    for digits in range(lengths.min(), lengths.max() + 1):
        own = np.flatnonzero(lengths == digits)
        size = len(prefix) + digits
        padding = b"\x80" + bytes(-(size + 9) % 64) + (8 * size).to_bytes(8)
        message = np.frombuffer(bytearray(prefix + bytes(digits) + padding), np.uint8)
        found = np.empty((len(own), 8), np.uint32)
        _hash(message, size, digits, numbers[own], np.empty((80, _LANES), np.uint32), found)
        hashes[own] = found
    return hashes.view(np.uint8)


@helper
def _rotated(words: Pointer, x: Vector, places: int) -> Vector:
    return (x >> splat(words, places)) | (x << splat(words, 32 - places))


@helper
def _absorb(words: Pointer) -> None:
    """Update the state, in rows 64 to 71 of ``words``, with the block in rows 0 to 15."""
    for t in range(16 * _LANES, 64 * _LANES, _LANES):
        x, y = load(words, t - 15 * _LANES), load(words, t - 2 * _LANES)
        x = _rotated(words, x, 7) ^ _rotated(words, x, 18) ^ (x >> splat(words, 3))
        y = _rotated(words, y, 17) ^ _rotated(words, y, 19) ^ (y >> splat(words, 10))
        store(words, t, load(words, t - 16 * _LANES) + x + load(words, t - 7 * _LANES) + y)
    a, b = load(words, 64 * _LANES), load(words, 65 * _LANES)
    c, d = load(words, 66 * _LANES), load(words, 67 * _LANES)
    e, f = load(words, 68 * _LANES), load(words, 69 * _LANES)
    g, h = load(words, 70 * _LANES), load(words, 71 * _LANES)
    for t in range(64):
        mixed = _rotated(words, e, 6) ^ _rotated(words, e, 11) ^ _rotated(words, e, 25)
        first = h + mixed + (g ^ (e & (f ^ g))) + splat(words, _ADDED[t]) + load(words, t * _LANES)
        mixed = _rotated(words, a, 2) ^ _rotated(words, a, 13) ^ _rotated(words, a, 22)
        second = mixed + ((a & b) | (c & (a | b)))
        a, b, c, d, e, f, g, h = first + second, a, b, c, d + first, e, f, g
    state = a, b, c, d, e, f, g, h
    for k in range(8):
        store(words, (64 + k) * _LANES, load(words, (64 + k) * _LANES) + state[k])


@kernel
def _hash(
    message: np.ndarray,
    end: int,
    digits: int,
    numbers: np.ndarray,
    room: np.ndarray,
    out: np.ndarray,
) -> None:
    """Hash the padded ``message`` with each number written into the ``digits`` before ``end``."""
    words, text, found = pointer(room), pointer(message), pointer(out)
    shared = (
        end - digits
    ) >> 6  # The blocks before the digits, whose state is kept from row 72 on.
    for k in range(8):
        store(words, (72 + k) * _LANES, splat(words, _START[k]))
    for first in range(0, len(numbers), _LANES):
        lanes = min(_LANES, len(numbers) - first)
        for k in range(8):
            store(words, (64 + k) * _LANES, load(words, (72 + k) * _LANES))
        for block in range(shared if first else 0, len(message) >> 6):
            for k in range(16):
                at = 64 * block + 4 * k
                word = text[at] << 24 | text[at + 1] << 16 | text[at + 2] << 8 | text[at + 3]
                store(words, k * _LANES, splat(words, word))
            for lane in range(lanes):
                rest = np.uint64(pointer(numbers)[first + lane])
                for at in range(end - 1, end - 1 - digits, -1):
                    if at >> 6 == block:
                        digit = _ZERO + np.int64(rest % np.uint64(10))
                        words[(at >> 2 & 15) * _LANES + lane] |= digit << 24 - 8 * (at & 3)
                    rest //= np.uint64(10)
            _absorb(words)
            for k in range(8 if block < shared else 0):
                store(words, (72 + k) * _LANES, load(words, (64 + k) * _LANES))
        for lane in range(lanes):
            for k in range(8):
                found[8 * (first + lane) + k] = words[(64 + k) * _LANES + lane]
