"""The public way to decode arrays of spins."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.codes.parity import layout_of_width
from paritylab.decoding.arrays import readout_array
from paritylab.decoding.packed import batch_size, decode_packed
from paritylab.decoding.result import Decoded
from paritylab.decoding.table import build_decoder
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.threads import in_slices
from paritylab.problems.problem import Problem, optional_problem
from paritylab.support.checks import are_spins, not_spins, whole


def decode(
    readouts: ArrayLike,
    decoder: str,
    *,
    problem: Problem | None = None,
    threads: int = 1,
    **options: Any,
) -> Decoded:
    """Decode ±1 readouts (..., N), whose columns are in ``numpy.triu_indices(K, 1)`` order.

    ``decoder`` is none, mvd, two-vote, iterated, bit-flip, best-line, weighted-mvd, bp,
    spanning-tree, nearest, minimum-weight, or your own "module:function". Its ``options`` are
    ``rounds``, ``error_rate``, ``trees`` and ``seed``, as docs/decoders.md lists them.

    The first logical spin is +1. For a ``problem`` with fields that spin is the reference, and
    is left out. The columns of a DataFrame are put in order by their names, as in a file.

    >>> readout = pl.encode([1, -1, -1, 1, -1])
    >>> readout[2] *= -1
    >>> pl.decode(readout, "nearest")
    <Decoded: 1 of 1 valid, from 10 physical to 5 logical spins, the first +--+->
    """
    spins = readout_array(readouts, optional_problem(problem))
    layout = layout_of_width(spins.shape[-1], problem)
    run = build_decoder(decoder, layout, problem, **options)
    K = layout.nodes if problem is None else problem.K
    rows, shape = spins.reshape(-1, layout.size), spins.shape[:-1]
    physical, logical = np.empty(rows.shape, np.int8), np.empty((len(rows), K), np.int8)
    valid = np.empty(len(rows), np.bool_)

    def work(part: slice) -> None:
        # Each batch is checked by its own thread, while it is in the cache.
        if not are_spins(rows[part]):
            raise not_spins("readouts", spins)
        estimate = decode_packed(run, layout, pack(rows[part]))
        physical[part] = unpack(estimate.physical, layout.size)
        logical[part] = unpack(estimate.logical, layout.nodes)[:, -K:]
        valid[part] = estimate.valid

    in_slices(work, len(rows), batch_size(layout), whole("threads", threads, 1))
    return Decoded(physical.reshape(spins.shape), logical.reshape(*shape, K), valid.reshape(shape))
