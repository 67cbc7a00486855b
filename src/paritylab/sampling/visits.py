"""Find the code states along a walk without looking at every state.

Each check has a random 64-bit key, and the XOR of the violated ones' keys follows a flip in
one instruction. It is zero on every code state, and elsewhere with probability 2⁻⁶⁴; such a
false alarm would only hand a decoder one more readout, which it checks for itself.
"""

from functools import lru_cache

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import ONE, bit, pack, toggle
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer, shifted
from paritylab.sampling.chains import Walk
from paritylab.sampling.streams import draw_words, seed_streams


@lru_cache(maxsize=4)
def spin_keys(layout: Layout, size: int) -> tuple[np.ndarray, np.uint64]:
    """Give each spin the XOR of its checks' keys, after a zero for the rejected step −1.

    Also return the XOR of the keys of the checks that the state of all +1 violates.
    """
    checks, signs = layout.check_rows, layout.check_signs
    check_keys = draw_words(seed_streams("plaquettes", range(1)), len(signs))[0]
    keys = np.zeros(size + 1, np.uint64)
    np.bitwise_xor.at(keys, checks.entries + 1, check_keys.repeat(checks.lengths))
    return keys, np.bitwise_xor.reduce(check_keys[signs < 0])


def code_visits(layout: Layout, walk: Walk) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the chain, the step from 0 and the packed state of each visit to a code state.

    A return to the code state that the chain visited last is left out.
    """
    room = 1024
    while True:
        start = pack(walk.start)
        places, states = np.empty((2, room), np.int64), np.empty((room, start.shape[1]), np.uint64)
        keys = spin_keys(layout, walk.start.shape[1])
        found = _find(*keys, start, walk.flips, start[0].copy(), places, states)
        if found <= room:
            return places[0, :found], places[1, :found], states[:found]
        room = found


@kernel
def _find(
    keys: np.ndarray,
    all_plus: np.uint64,
    start: np.ndarray,
    flips: np.ndarray,
    previous: np.ndarray,
    places: np.ndarray,
    states: np.ndarray,
) -> int:
    """Record the visits to code states while there is room, and return how many there are."""
    found = 0
    width = start.shape[1]
    key_of = shifted(pointer(keys), 1)
    for chain in range(len(flips)):
        state, steps = pointer(start[chain]), pointer(flips[chain])
        syndrome = all_plus
        applied = 0
        seen = False
        for spin in range(len(keys) - 1):
            syndrome ^= key_of[spin] * bit(state, spin)
        for step in range(flips.shape[1]):
            syndrome ^= key_of[steps[step]]
            if syndrome:
                continue
            for earlier in range(applied, step + 1):
                if steps[earlier] >= 0:
                    toggle(state, np.int64(steps[earlier]), ONE)
            applied = step + 1
            for w in range(width):
                seen &= previous[w] == state[w]
                previous[w] = state[w]
            if not seen:
                if found < len(states):
                    places[0, found], places[1, found] = chain, step
                    for w in range(width):
                        states[found, w] = state[w]
                found = found + 1
                seen = True
    return found
