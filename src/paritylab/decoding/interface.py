"""The public functions ``decode`` and ``decode_qac``."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.decoding.copies import STRATEGIES
from paritylab.decoding.registry import build_decoder, decoder_named, names_by_need
from paritylab.decoding.weights import check_probabilities, hardened
from paritylab.encodings.chance import FEWEST_SHOTS, MOST_SHOTS, doubt_of_chance
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.fitting import given_layout, layout_of_width
from paritylab.encodings.layout import Layout
from paritylab.encodings.packed_shots import PackedShots, evenly_drawn
from paritylab.encodings.readouts import Readouts
from paritylab.encodings.replicas import replica_layout
from paritylab.io.shots.arrays import readout_array
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.threads import in_slices
from paritylab.problems.problem import Problem, checked_problem, optional_problem
from paritylab.support.checks import are_spins, not_spins, number_array, one_of, whole
from paritylab.support.errors import InputError
from paritylab.support.printing import signs
from paritylab.support.warning_lists import warn


@dataclass(frozen=True, repr=False)
class Decoded:
    """The result of ``decode``: one decoded state for each readout.

    Attributes
    ----------
    physical : numpy.ndarray
        The corrected physical spins, z* in the paper, as int8 ±1 with shape (..., N).
    logical : numpy.ndarray
        The logical states, as int8 ±1 with shape (..., K).
    valid : numpy.ndarray
        Booleans with shape (...). A value is False where the decoder found no logical state, and
        ``logical`` then holds only a guess.

    Examples
    --------
    >>> out = pl.decode([[1, 1, 1], [1, 1, -1]], "none")
    >>> out.valid.tolist(), out.logical[out.valid].tolist()
    ([True, False], [[1, 1, 1]])
    """

    physical: np.ndarray
    logical: np.ndarray
    valid: np.ndarray

    def __repr__(self) -> str:
        K = self.logical.shape[-1]
        count = np.size(self.valid)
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
    """Turn a user's arguments into an encoding, an array of spins and the lost spins."""
    if isinstance(readouts, Readouts):
        lost = readouts.lost if lost is None else lost
        problem = readouts.problem if problem is None else problem
        layout = readouts.layout if layout is None else layout
        own = readouts.encoding
        if problem is own.problem and layout is own.own_layout:
            return own, *readout_array(readouts, None, None, lost)
    problem = optional_problem(problem)
    given = None if layout is None else given_layout(layout, problem)
    spins, gaps = readout_array(readouts, problem, given, lost)
    return Encoding(layout_of_width(spins.shape[-1], problem, given), problem), spins, gaps


def _are_probabilities(name: str | Callable[..., Any], options: dict[str, Any]) -> bool:
    """Tell whether the readouts are soft. A user's decoder with that option still gets spins."""
    return "soft" in options and decoder_named(name).uses_weights and bool(options["soft"])


def row_weights(readouts: ArrayLike, rows: int) -> np.ndarray:
    """Return how often each row of a user's readouts was seen, or its probability."""
    weights = readouts.row_weights if isinstance(readouts, Readouts) else None
    return np.ones(rows, np.int64) if weights is None else weights


def warn_of_chance(
    readouts: ArrayLike, layout: Layout, spins: np.ndarray, lost: np.ndarray | None
) -> None:
    """Warn the caller's caller if the checks fail as for random bits.

    The readouts of our own samplers and annealers cannot be in a wrong order, and are left alone.
    """
    rows = spins.reshape(-1, spins.shape[-1])
    if isinstance(readouts, Readouts) and not readouts.is_from_outside:
        return
    if isinstance(readouts, Readouts):
        drawn: Any = evenly_drawn(row_weights(readouts, len(rows)), MOST_SHOTS)
    elif len(rows) < FEWEST_SHOTS:
        return
    else:
        drawn = slice(None, None, -(-len(rows) // MOST_SHOTS))
    gaps = None if lost is None else lost[drawn, : layout.size]
    if doubt := doubt_of_chance(layout, PackedShots.of(rows[drawn, : layout.size], gaps)):
        warn(doubt, stacklevel=3)


def decode_spins(
    encoding: Encoding,
    spins: np.ndarray,
    lost: np.ndarray | None,
    name: str | Callable[..., Any],
    threads: int = 1,
    /,
    **options: Any,
) -> Decoded:
    decoder = build_decoder(name, encoding, lost is not None, **options)
    is_soft = _are_probabilities(name, options)
    if is_soft:
        check_probabilities(spins)
    K = encoding.layout.K
    rows = spins.reshape(-1, encoding.size)
    shape = spins.shape[:-1]
    physical, logical = np.empty(rows.shape, np.int8), np.empty((len(rows), K), np.int8)
    valid = np.empty(len(rows), np.bool_)

    def work(part: slice) -> None:
        gaps = None if lost is None else pack(-lost[part].astype(np.int8))
        if is_soft:
            words, weights = hardened(rows[part])
        elif are_spins(rows[part]):  # Each thread checks its batch while that is in the cache.
            words, weights = pack(rows[part]), None
        else:
            raise not_spins("readouts", spins)
        estimate = decoder.decode(words, gaps, weights=weights)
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
    """Correct noisy readouts, and return the logical state of each.

    Parameters
    ----------
    readouts
        Spins of ±1 with shape (..., N), or what ``sample``, ``anneal`` or ``read_shots`` returns.
        Such an object brings its own problem, layout and lost spins. On the triangle, the columns
        are in the order of ``numpy.triu_indices(K, 1)``. The columns of a DataFrame are put in
        order by their names.
    decoder
        The name of a built-in decoder, your own function, or the name of your function as
        "module:function".
        NAMES
    problem
        The problem that was encoded. It is needed by decoders that compare energies, and for a
        triangle with fields. By default the readouts' own problem is used, if they have one.
    threads
        The number of threads, 1 by default. The result does not depend on it.
    layout
        The layout of the spins, or "derived" or "grid" for the problem's own. The default is the
        full triangle.
    lost
        Booleans that are True where a spin was not read, with the shape of the readouts or with
        shape (N,). The readouts may hold any value there. The masked entries of a masked array are
        lost too. By default no spin is lost.
    **options
        The decoder's options, such as ``rounds`` or ``error_rate``. The manual's page on decoders
        lists them with their defaults. Every decoder that has ``error_rate`` takes two more:

        - ``noise``, the device's ``ReadoutNoise``. The decoder then trusts each spin according to
          its qubit and the value that was read.
        - ``soft``. If it is True, each entry of the readouts is the probability that the spin is
          −1, and the decoder trusts it accordingly.

        Your own function gets all options unchanged, including these two.

    Returns
    -------
    Decoded
        The corrected spins ``physical`` (..., N), the states ``logical`` (..., K), and the booleans
        ``valid`` (...).

    Raises
    ------
    InputError
        If the readouts do not fit the layout, if the decoder is unknown or does not suit the
        layout, or if it gets ``noise`` or ``soft`` and cannot use weights.

    Warns
    -----
    UserWarning
        If the checks fail about as often as for random bits, as they do when the columns are in
        the wrong order. This takes at least 100 readouts.

    Notes
    -----
    Several logical states can have the same code state. The result is then the one with +1 in the
    earliest places. The reference spin of a triangle with fields is left out of ``logical``.

    Examples
    --------
    >>> readout = pl.encode([1, -1, -1, 1, -1])
    >>> readout[2] *= -1
    >>> pl.decode(readout, "nearest")
    <Decoded: 1 of 1 valid, from 10 physical to 5 logical spins, the first +--+->
    """
    encoding, spins, gaps = with_encoding(readouts, problem, layout, lost)
    decoded = decode_spins(encoding, spins, gaps, decoder, threads, **options)
    is_soft = _are_probabilities(decoder, options)
    warn_of_chance(readouts, encoding.layout, 0.5 - spins if is_soft else spins, gaps)
    return decoded


_NAMES = textwrap.fill(names_by_need(), 92).replace("\n", "\n        ")
decode.__doc__ = decode.__doc__ and decode.__doc__.replace("NAMES", _NAMES)


def decode_qac(readouts: ArrayLike, strategy: str, *, problem: Problem | None = None) -> Decoded:
    """Decode readouts of R replicas, as in quantum annealing correction (QAC).

    Parameters
    ----------
    readouts
        Spins of ±1 with shape (..., R·K), in which spin i of replica r is column r·K + i, or what
        ``sample_qac`` returns. ``decode`` accepts that object too.
    strategy
        "energy-minimisation" reports the first replica, and is valid only if all replicas agree.
        "best-replica" reports the replica of lowest energy. "majority-vote" votes on each spin, and
        gives a tie to the first replica, so that no sign is favoured.
    problem
        The problem that was replicated. By default the readouts' own problem is used.

    Returns
    -------
    Decoded
        The corrected spins ``physical`` (..., R·K), the states ``logical`` (..., K), and the
        booleans ``valid`` (...).

    Raises
    ------
    InputError
        If there is no problem, or the number of spins is not a multiple of K.

    Examples
    --------
    >>> pl.decode_qac([1, -1, 1, 1, 1, -1], "majority-vote", problem=pl.Problem.random(2)).logical
    array([ 1, -1], dtype=int8)
    """
    strategy = one_of("strategy", strategy, (decoder.name for decoder in STRATEGIES))
    spins = number_array("readouts", readouts)
    problem = problem_of(readouts, problem)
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
    """Return the given problem, or else the problem that the readouts bring."""
    problem = readouts.problem if problem is None and isinstance(readouts, Readouts) else problem
    if problem is None:
        raise InputError("these readouts bring no problem with them; pass it as problem=")
    return checked_problem(problem)
