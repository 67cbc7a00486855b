"""Run a decoder over packed readouts, in batches that stay in the CPU's cache."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from paritylab.decoding.planes import BLOCK, Estimate, PlaneDecoder, flags, from_planes, to_planes
from paritylab.encodings.fitting import Code
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import word_count
from paritylab.kernels.threads import in_slices
from paritylab.problems.energy import packed_energies, term_energies
from paritylab.problems.problem import Problem


class PackedEstimate(NamedTuple):
    """z* (n, W) if it was asked for, the logical state (n, V), and its validity (n,).

    On the triangle the logical state starts with node 0, which is +1.
    """

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray


# It takes packed readouts (n, W) and their lost spins, packed alike.
WordDecoder = Callable[[np.ndarray, np.ndarray], PackedEstimate]


@dataclass(frozen=True)
class OnWords:
    """Marks a decoder that takes packed readouts, and not planes."""

    decode: WordDecoder


AnyDecoder = PlaneDecoder | OnWords


def batch_size(layout: Code) -> int:
    return BLOCK * min(64, max(1, 24_000 // layout.size))


def as_words(estimate: Estimate, count: int, physical: bool = True) -> PackedEstimate:
    spins = from_planes(estimate.physical, count) if physical else np.empty((count, 0), np.uint64)
    return PackedEstimate(
        spins, from_planes(estimate.logical, count), flags(~estimate.invalid, count)
    )


def decode_packed(
    decoder: AnyDecoder,
    layout: Code,
    words: np.ndarray,
    physical: bool = True,
    threads: int = 1,
    lost: np.ndarray | None = None,
) -> PackedEstimate:
    out = PackedEstimate(
        np.empty((len(words), words.shape[1] if physical else 0), np.uint64),
        np.empty((len(words), word_count(layout.nodes)), np.uint64),
        np.empty(len(words), np.bool_),
    )

    def work(part: slice) -> None:
        count = part.stop - part.start
        if isinstance(decoder, OnWords):
            gaps = np.zeros_like(words[part]) if lost is None else lost[part]
            estimate = decoder.decode(words[part], gaps)
        else:
            estimate = as_words(
                decoder(to_planes(words[part], layout.size), count), count, physical
            )
        if physical:
            out.physical[part] = estimate.physical
        out.logical[part], out.valid[part] = estimate.logical, estimate.valid

    in_slices(work, len(words), batch_size(layout), threads)
    return out


def code_energies(problem: Problem, code: Code, logical: np.ndarray) -> np.ndarray:
    """The energies of packed logical states, as the decoders of that code give them."""
    return (term_energies if isinstance(code, Layout) else packed_energies)(problem, logical)
