"""Choose the readouts of a long run that are kept, in chain order and in bounded memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from paritylab.kernels.bits import word_count
from paritylab.sampling.chains import Sampler
from paritylab.sampling.replay import log_escape_probabilities, packed_states
from paritylab.sampling.visits import code_visits

_WORDS_AT_ONCE = 1 << 20
_FLIPS_AT_ONCE = 1 << 21


class Kept(NamedTuple):
    chain: np.ndarray
    step: np.ndarray  # Flips so far; the first readout is step 1.
    words: np.ndarray
    log_escape: np.ndarray  # Empty unless it was asked for.


@dataclass(frozen=True)
class Retention:
    """Keep ``window`` readouts, ``stride`` steps apart, and the first visit to each code state."""

    chains: int
    steps: int
    window: int
    stride: int = 1
    escapes: bool = False


def kept_readouts(sampler: Sampler, seed: int, purpose: str, keep: Retention) -> Iterator[Kept]:
    width = word_count(sampler.hamiltonian.size)
    together = max(1, min(_WORDS_AT_ONCE // (width * keep.window), 512))
    for first in range(0, keep.chains, together):
        indices = range(first, min(first + together, keep.chains))
        pieces = _pieces(sampler, seed, purpose, keep, indices)
        if together == 1:
            yield from map(_in_order, pieces)
        else:
            yield _in_order([part for piece in pieces for part in piece])


def _in_order(parts: list[Kept]) -> Kept:
    filled = [part for part in parts if len(part.chain)]
    if len(filled) == 1:
        return filled[0]
    joined = Kept(*map(np.concatenate, zip(*parts, strict=True)))
    order = np.argsort(joined.chain.astype(np.int64) << 40 | joined.step, kind="stable")
    return Kept(*(column.take(order, axis=0) if len(column) else column for column in joined))


def _pieces(
    sampler: Sampler, seed: int, purpose: str, keep: Retention, indices: range
) -> Iterator[list[Kept]]:
    H = sampler.hamiltonian
    count = len(indices)
    end = keep.window * keep.stride
    chains = sampler.start(seed, indices, purpose)
    numbers = np.array(indices, np.int32)
    width = word_count(H.size)
    done = 0
    seen: set[bytes] = set()
    while done < keep.steps:
        inside = done < end
        length = max(1, (_WORDS_AT_ONCE // width if inside else _FLIPS_AT_ONCE) // count)
        length = min(length, keep.steps - done, end - done if inside else length)
        walk = chains.advance(length)
        parts = []
        if inside:
            kept = slice((-done - 1) % keep.stride, None, keep.stride)
            steps = np.arange(done + 1, done + length + 1)[kept]
            words = packed_states(walk)[:, kept].reshape(-1, width)
            logs = (
                log_escape_probabilities(H, walk)[:, kept].ravel() if keep.escapes else np.empty(0)
            )
            parts.append(Kept(numbers.repeat(len(steps)), np.tile(steps, count), words, logs))
        if keep.steps > end or keep.stride > 1:
            chain, step, words = code_visits(H.layout, walk)
            step += done + 1
            new = _first_seen(np.column_stack([chain.astype(np.uint64), words]), seen)
            new = new[(step[new] > end) | (step[new] % keep.stride != 0)]
            parts.append(Kept(numbers[chain[new]], step[new], words[new], np.empty(0)))
        done += length
        if any(len(part.chain) for part in parts):
            yield parts


def _first_seen(rows: np.ndarray, seen: set[bytes]) -> np.ndarray:
    """Return the indices of the rows that occur for the first time, and add them to ``seen``."""
    keys = rows.view(f"V{8 * rows.shape[1]}").ravel().tolist()
    first = dict(zip(reversed(keys), range(len(keys) - 1, -1, -1), strict=True))
    new = sorted(first[key] for key in first.keys() - seen)
    seen.update(first)
    return np.array(new, np.int64)
