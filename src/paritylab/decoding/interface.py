"""The public way to decode arrays of spins."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.copies import STRATEGIES
from paritylab.decoding.registry import build_decoder, names_by_need
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.fitting import given_layout, layout_of_width
from paritylab.encodings.layout import Layout
from paritylab.encodings.readouts import Readouts
from paritylab.encodings.replicas import replica_layout
from paritylab.io.shots.arrays import readout_array
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.threads import in_slices
from paritylab.problems.problem import Problem, checked_problem, optional_problem
from paritylab.support.checks import are_spins, not_spins, number_array, one_of, whole
from paritylab.support.errors import InputError
from paritylab.support.printing import signs


@dataclass(frozen=True, repr=False)
class Decoded:
    """``physical`` (..., N) is the estimate z*, and ``logical`` (..., K) its logical state.

    ``valid`` (...) is False where the decoder gives no logical state; ``logical`` then holds
    only its best guess.

    >>> out = pl.decode([[1, 1, 1], [1, 1, -1]], "none")
    >>> out.valid.tolist(), out.logical[out.valid].tolist()
    ([True, False], [[1, 1, 1]])
    """

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray

    def __repr__(self) -> str:
        K, count = self.logical.shape[-1], np.size(self.valid)
        first = f", the first {signs(self.logical.reshape(-1, K)[0])}" if count else ""
        return (
            f"<{type(self).__name__}: {np.count_nonzero(self.valid):,} of {count:,} valid, from "
            f"{self.physical.shape[-1]} physical to {K} logical spins{first}>"
        )


def with_encoding(
    readouts: ArrayLike,
    problem: Problem | None,
    layout: Layout | str | None,
    lost: ArrayLike | None,
) -> tuple[Encoding, np.ndarray, np.ndarray | None]:
    """A user's readouts as their encoding, their spins and their losses."""
    if isinstance(readouts, Readouts):
        lost = readouts.lost if lost is None else lost
        problem = readouts.problem if problem is None else problem
        layout, own = readouts.layout if layout is None else layout, readouts.encoding
        if problem is own.problem and layout is own.own_layout:
            return own, *readout_array(readouts, None, None, lost)
    problem = optional_problem(problem)
    given = None if layout is None else given_layout(layout, problem)
    spins, gaps = readout_array(readouts, problem, given, lost)
    return Encoding(layout_of_width(spins.shape[-1], problem, given), problem), spins, gaps


def decode_spins(
    encoding: Encoding,
    spins: np.ndarray,
    lost: np.ndarray | None,
    name: str | Callable[..., Any],
    threads: int = 1,
    /,
    **options: Any,
) -> Decoded:
    decoder, K = build_decoder(name, encoding, lost is not None, **options), encoding.layout.K
    rows, shape = spins.reshape(-1, encoding.size), spins.shape[:-1]
    physical, logical = np.empty(rows.shape, np.int8), np.empty((len(rows), K), np.int8)
    valid = np.empty(len(rows), np.bool_)

    def work(part: slice) -> None:
        # Each batch is checked by its own thread, while it is in the cache.
        if not are_spins(rows[part]):
            raise not_spins("readouts", spins)
        gaps = None if lost is None else pack(-lost[part].astype(np.int8))
        estimate = decoder.decode(pack(rows[part]), gaps)
        unpack(estimate.physical, encoding.size, physical[part])
        unpack(estimate.logical, K, logical[part])
        valid[part] = estimate.valid

    in_slices(work, len(rows), decoder.batch_size, whole("threads", threads, 1))
    return Decoded(physical.reshape(spins.shape), logical.reshape(*shape, K), valid.reshape(shape))


def decode(
    readouts: ArrayLike,
    decoder: str | Callable[..., Any],
    *,
    problem: Problem | None = None,
    threads: int = 1,
    layout: Layout | str | None = None,
    lost: ArrayLike | None = None,
    **options: Any,
) -> Decoded:
    """Decode ±1 readouts (..., N), of the ``layout`` or else of the full triangle.

    ``decoder`` is your own function, its name as "module:function", or one of ours.
    NAMES

    docs/decoders.md lists their ``options``. ``lost`` is True where a spin was not read, for each
    readout or once for all; the readouts may hold anything there. The masked spins of a masked
    array are lost too. What ``sample``, ``anneal`` and ``read_shots`` return brings its own
    problem, layout and losses.

    The triangle's columns are in ``numpy.triu_indices(K, 1)`` order, and those of a DataFrame are
    put in order by their names, as in a file. Of logical states with the same code state, that
    with +1 in the earliest places is given. The reference spin of a ``problem`` with fields is
    left out.

    >>> readout = pl.encode([1, -1, -1, 1, -1])
    >>> readout[2] *= -1
    >>> pl.decode(readout, "nearest")
    <Decoded: 1 of 1 valid, from 10 physical to 5 logical spins, the first +--+->
    """
    return decode_spins(
        *with_encoding(readouts, problem, layout, lost), decoder, threads, **options
    )


_NAMES = textwrap.fill(names_by_need(), 96).replace("\n", "\n    ")
decode.__doc__ = decode.__doc__ and decode.__doc__.replace("NAMES", _NAMES)


def decode_qac(readouts: ArrayLike, strategy: str, *, problem: Problem | None = None) -> Decoded:
    """Decode ±1 readouts (..., R·K), in which spin i of replica r is column r·K + i.

    "energy-minimisation" reports the first replica, valid only if all replicas agree.
    "best-replica" reports the replica of lowest energy. "majority-vote" votes spin by spin, and
    a tie goes to the first replica, so that no sign is favoured. What ``sample_qac`` returns brings
    its own ``problem``, and can be given to ``decode`` as well.

    >>> pl.decode_qac([1, -1, 1, 1, 1, -1], "majority-vote", problem=pl.Problem.random(2)).logical
    array([ 1, -1], dtype=int8)
    """
    strategy = one_of("strategy", strategy, (decoder.name for decoder in STRATEGIES))
    spins, problem = number_array("readouts", readouts), problem_of(readouts, problem)
    replicas, left = divmod(spins.shape[-1], problem.K)
    if left or not replicas:
        raise InputError(
            f"readouts have {spins.shape[-1]} spins, which is no multiple of the problem's "
            f"{problem.K}; check that they belong together"
        )
    return decode_spins(
        Encoding(replica_layout(problem.labels, replicas), problem), spins, None, strategy
    )


def problem_of(readouts: ArrayLike, problem: Problem | None) -> Problem:
    """The problem that was given, or else the readouts' own."""
    problem = readouts.problem if problem is None and isinstance(readouts, Readouts) else problem
    if problem is None:
        raise InputError("these readouts bring no problem with them; pass it as problem=")
    return checked_problem(problem)
