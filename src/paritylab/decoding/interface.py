"""The public way to decode arrays of spins."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.packed import batch_size, decode_packed
from paritylab.decoding.registry import build_decoder
from paritylab.decoding.result import Decoded
from paritylab.encodings.fitting import code_of_width, given_layout, logical_count
from paritylab.encodings.layout import Layout
from paritylab.encodings.readouts import Recorded
from paritylab.io.shots.arrays import readout_array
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
    layout: Layout | str | None = None,
    lost: ArrayLike | None = None,
    **options: Any,
) -> Decoded:
    """Decode ±1 readouts (..., N), of the ``layout`` or else of the full triangle.

    ``decoder`` is none, bit-flip, bp, spanning-tree, nearest, minimum-weight, lowest-energy or
    your own "module:function", and on the full triangle also mvd, two-vote, iterated, best-line or
    weighted-mvd. Chains and replicas also take discard, majority-vote and best-replica.
    docs/decoders.md lists their ``options``. ``lost`` is True where a spin was not read, for each
    readout or once for all; the readouts may hold anything there. What ``anneal`` and
    ``read_shots`` return brings its own problem, layout and losses.

    The triangle's columns are in ``numpy.triu_indices(K, 1)`` order, and those of a DataFrame are
    put in order by their names, as in a file. Of logical states with the same code state, that
    with +1 in the earliest places is given. The reference spin of a ``problem`` with fields is
    left out.

    >>> readout = pl.encode([1, -1, -1, 1, -1])
    >>> readout[2] *= -1
    >>> pl.decode(readout, "nearest")
    <Decoded: 1 of 1 valid, from 10 physical to 5 logical spins, the first +--+->
    """
    if isinstance(readouts, Recorded):
        problem = readouts.problem if problem is None else problem
        layout = readouts.layout if layout is None else layout
        lost = readouts.lost if lost is None else lost
    problem = optional_problem(problem)
    given = None if layout is None else given_layout(layout, problem)
    spins, gaps = readout_array(readouts, problem, given, lost)
    code = code_of_width(spins.shape[-1], problem, given)
    run = build_decoder(decoder, code, problem, gaps is not None, **options)
    K = logical_count(code, problem)
    rows, shape = spins.reshape(-1, code.size), spins.shape[:-1]
    physical, logical = np.empty(rows.shape, np.int8), np.empty((len(rows), K), np.int8)
    valid = np.empty(len(rows), np.bool_)

    def work(part: slice) -> None:
        # Each batch is checked by its own thread, while it is in the cache.
        if not are_spins(rows[part]):
            raise not_spins("readouts", spins)
        missing = None if gaps is None else pack(-gaps[part].astype(np.int8))
        estimate = decode_packed(run, code, pack(rows[part]), lost=missing)
        physical[part] = unpack(estimate.physical, code.size)
        logical[part] = unpack(estimate.logical, code.nodes)[:, -K:]
        valid[part] = estimate.valid

    in_slices(work, len(rows), batch_size(code), whole("threads", threads, 1))
    return Decoded(physical.reshape(spins.shape), logical.reshape(*shape, K), valid.reshape(shape))
