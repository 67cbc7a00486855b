"""Run a decoder over packed readouts, in batches that stay in the CPU's cache."""

from dataclasses import dataclass

import numpy as np

from paritylab.codes.parity import Layout
from paritylab.decoding.planes import BLOCK, PlaneDecoder, flags, from_planes, to_planes
from paritylab.kernels.bits import word_count
from paritylab.kernels.threads import in_slices


@dataclass(frozen=True)
class PackedEstimate:
    """z* (n, W) if it was asked for, the logical state with node 0 at +1 (n, V), validity (n,)."""

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray


def batch_size(layout: Layout) -> int:
    return BLOCK * min(64, max(1, 24_000 // layout.size))


def decode_packed(
    decoder: PlaneDecoder,
    layout: Layout,
    words: np.ndarray,
    physical: bool = True,
    threads: int = 1,
) -> PackedEstimate:
    out = PackedEstimate(
        np.empty((len(words), words.shape[1] if physical else 0), np.uint64),
        np.empty((len(words), word_count(layout.nodes)), np.uint64),
        np.empty(len(words), np.bool_),
    )

    def work(part: slice) -> None:
        count = part.stop - part.start
        estimate = decoder(to_planes(words[part], layout.size), count)
        if physical:
            out.physical[part] = from_planes(estimate.physical, count)
        out.logical[part] = from_planes(estimate.logical, count)
        out.valid[part] = flags(~estimate.invalid, count)

    in_slices(work, len(words), batch_size(layout), threads)
    return out
