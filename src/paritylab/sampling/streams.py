"""One stream of random numbers for each chain: SFC64, as in ``numpy.random.SFC64``."""

import hashlib

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, shifted
from paritylab.sampling.hashing import numbered_hashes

STATE_WORDS = 4
_MANY = 512  # So many chains repay a kernel for their hashes.


def seed_streams(name: str, chains: range) -> np.ndarray:
    """Make generator states (chains, 4), each a hash of ``name`` and the chain's index."""
    if len(chains) >= _MANY:
        numbers = np.arange(chains.start, chains.stop, chains.step)
        return numbered_hashes(f"{name} ".encode(), numbers).view("<u8")
    hashes = b"".join(hashlib.sha256(f"{name} {chain}".encode()).digest() for chain in chains)
    return np.frombuffer(hashes, "<u8").reshape(-1, STATE_WORDS).copy()


@helper
def next_word(state: Pointer) -> np.uint64:
    a, b, c, counter = state[0], state[1], state[2], state[3]
    word = a + b + counter
    state[0] = b ^ (b >> np.uint64(11))
    state[1] = c + (c << np.uint64(3))
    state[2] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + word
    state[3] = counter + np.uint64(1)
    return word


@helper
def next_uniform(state: Pointer) -> float:
    """Draw a float in [0, 1)."""
    return np.int64(next_word(state) >> np.uint64(11)) * 2.0**-53


def draw_words(streams: np.ndarray, count: int) -> np.ndarray:
    """Draw the next ``count`` words of every stream."""
    words = np.empty((len(streams), count), np.uint64)
    _draw(streams, words)
    return words


@kernel
def _draw(streams: np.ndarray, out: np.ndarray) -> None:
    """Fill each row of ``out`` from its own stream."""
    for chain in range(len(out)):
        for k in range(out.shape[1]):
            out[chain, k] = next_word(shifted(pointer(streams), chain * STATE_WORDS))
