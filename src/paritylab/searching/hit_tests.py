"""Test a block of readouts for hits inside a compiled loop, with the decoders' own kernels."""

from typing import NamedTuple

import numpy as np

from paritylab.decoding.counting import Contests, hold_contests, new_contests
from paritylab.decoding.triangle.iterated import Iteration, floats_for, iterate, new_iteration
from paritylab.decoding.triangle.mvd import row_contests
from paritylab.decoding.triangle.votes import vote_contests
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import bit, word_count
from paritylab.kernels.jit import helper, rare
from paritylab.kernels.lanes import (
    WIDTH,
    Pointer,
    aligned_zeros,
    load,
    pointer,
    shifted,
    splat,
    store,
)
from paritylab.kernels.planes import BLOCK, convert
from paritylab.problems.costs import cost_tolerance
from paritylab.problems.energy import (
    RecentEnergies,
    energy_table,
    has_table,
    no_recent_energies,
    tabled_energy,
)
from paritylab.problems.problem import checked_problem
from paritylab.sampling.visits import spin_keys

MISS, HIT, DOUBT = np.arange(3, dtype=np.uint8)
# How a logical state comes from a readout.
AS_IT_STANDS, _VOTES, _TWO_VOTES, _ITERATION = range(4)
_MOST_NODES = 63  # A logical state must fit into one word.


class CompiledTest(NamedTuple):
    """One decoder and one target, with working memory for one thread."""

    method: int
    rounds: int
    pairs: np.ndarray  # The two nodes of each spin.
    keys: np.ndarray  # Of ``sampling.visits``, to find code states.
    vote: Contests
    most_differ: Contests
    half_differ: Contests
    coarse: Iteration  # In float32. It has no rounds where it would settle too few readouts.
    fine: Iteration
    energies: np.ndarray
    offset: float
    bar: float  # The highest energy of a hit.
    recent: RecentEnergies
    planes: np.ndarray  # (2, spins, WIDTH): the estimates and their doubts.
    lines: np.ndarray  # (2, nodes, WIDTH): the logical states, and their doubts or ties.
    marks: np.ndarray  # (2, WIDTH): the readouts that are invalid, and those in doubt.
    states: np.ndarray  # (BLOCK, 1): the packed logical states.
    scratch: np.ndarray
    doubted: np.ndarray  # The readouts that float32 left in doubt.
    second_verdicts: np.ndarray


def _method(decoder: str, rounds: int) -> tuple[int, int] | None:
    if decoder == "none":
        return AS_IT_STANDS, 0
    if decoder == "two-vote":
        return _TWO_VOTES, 1
    if decoder == "bit-flip" or (decoder == "iterated" and rounds <= 1):
        return _VOTES, rounds
    if decoder == "iterated":
        return _ITERATION, rounds
    return None


def compiled_test(
    decoder: str, encoding: Encoding, energy: float, rounds: int
) -> CompiledTest | None:
    """Prepare the test of whether a decoder reaches an energy, or return None if there is none.

    There is a test for ``none``, ``two-vote``, ``bit-flip`` and ``iterated``, on the triangle of a
    dense problem that has couplings only.
    """
    layout, problem = encoding.layout, checked_problem(encoding.problem)
    if not isinstance(layout, Triangle) or layout.nodes > _MOST_NODES:
        return None
    method = _method(decoder, rounds)
    if method is None or problem.has_fields or problem.constraints or not has_table(problem):
        return None
    row_pairings, counters = row_contests(layout, 0)
    return CompiledTest(
        *method,
        np.column_stack(layout.pairs),
        spin_keys(layout, layout.size)[0][1:],
        new_contests(layout.size, layout.index, *vote_contests(layout)),
        new_contests(layout.size, layout.index, row_pairings, counters[0]),
        new_contests(layout.size, layout.index, row_pairings, counters[1]),
        new_iteration(
            layout.nodes, rounds * (np.float32 in floats_for(layout, rounds)), np.float32
        ),
        new_iteration(layout.nodes, rounds, np.float64),
        energy_table(problem),
        float(problem.offset),
        float(energy + cost_tolerance(problem)),
        no_recent_energies(layout.nodes),
        aligned_zeros((2, layout.size, WIDTH), np.uint64),
        aligned_zeros((2, layout.nodes, WIDTH), np.uint64),
        np.zeros((2, WIDTH), np.uint64),
        np.zeros((BLOCK, 1), np.uint64),
        aligned_zeros((BLOCK,), np.uint64),
        np.empty((BLOCK, word_count(layout.size)), np.uint64),
        np.empty(BLOCK, np.uint8),
    )


@helper
def _take_second_vote(test: CompiledTest) -> None:
    """Find the logical states as ``second_vote`` does. A tie makes a readout invalid."""
    hold_contests(test.planes[0], test.most_differ, np.int64(1), test.lines[0])
    hold_contests(test.planes[0], test.half_differ, np.int64(1), test.lines[1])
    most, half = pointer(test.lines[0]), pointer(test.lines[1])
    tied = splat(most, 0)
    for node in range(test.lines.shape[1]):
        tied = tied | (load(most, node * WIDTH) ^ load(half, node * WIDTH))
    store(pointer(test.marks), 0, tied)


@helper
def _read_first_line(test: CompiledTest) -> None:
    """Find the logical states as ``from_physical`` does. Only a code state is valid.

    A readout is marked as invalid only by three spins whose signs are all certain.
    """
    spins, doubts = pointer(test.planes[0]), pointer(test.planes[1])
    line, line_doubts = pointer(test.lines[0]), pointer(test.lines[1])
    pairs, marks = pointer(test.pairs), pointer(test.marks)
    invalid = doubted = splat(spins, 0)
    for node in range(1, test.lines.shape[1]):
        store(line, node * WIDTH, load(spins, (node - 1) * WIDTH))
        store(line_doubts, node * WIDTH, load(doubts, (node - 1) * WIDTH))
    for spin in range(len(test.pairs)):
        i, j = pairs[2 * spin] * WIDTH, pairs[2 * spin + 1] * WIDTH
        odd = load(spins, spin * WIDTH) ^ load(line, i) ^ load(line, j)
        unsure = load(doubts, spin * WIDTH) | load(line_doubts, i) | load(line_doubts, j)
        invalid, doubted = invalid | (odd ^ (odd & unsure)), doubted | unsure
        store(doubts, spin * WIDTH, splat(spins, 0))
    store(marks, 0, invalid)
    store(marks, WIDTH, doubted)


@helper
def _reaches_target(test: CompiledTest, state: Pointer) -> bool:
    return tabled_energy(test.energies, test.recent, state) + test.offset <= test.bar


@rare
def _judge(test: CompiledTest, readouts: np.ndarray, verdicts: Pointer, is_fine: bool) -> None:
    count, estimates = len(readouts), test.planes[0]
    convert(readouts, estimates, np.True_, test.scratch)
    if test.method == _ITERATION and is_fine:
        iterate(estimates, count, test.fine, test.planes[1])
    elif test.method == _ITERATION:
        iterate(estimates, count, test.coarse, test.planes[1])
    elif test.rounds:
        hold_contests(estimates, test.vote, test.rounds, estimates)
    if test.method == _TWO_VOTES:
        _take_second_vote(test)
    else:
        _read_first_line(test)
    convert(test.states[:count], test.lines[0], np.False_, test.scratch)
    invalid, in_doubt, states = pointer(test.marks[0]), pointer(test.marks[1]), pointer(test.states)
    for n in range(count):
        if bit(invalid, n):
            verdicts[n] = MISS
        elif bit(in_doubt, n):
            verdicts[n] = DOUBT
        else:
            verdicts[n] = HIT if _reaches_target(test, shifted(states, n)) else MISS


@helper
def judge(test: CompiledTest, readouts: np.ndarray, verdicts: Pointer) -> None:
    """Give each of at most ``BLOCK`` packed readouts its verdict: ``MISS``, ``HIT`` or ``DOUBT``.

    A doubt is left where the rounding of ``iterated`` might decide the verdict, even in float64.
    """
    _judge(test, readouts, verdicts, test.coarse.rounds == 0)
    if test.method != _ITERATION or test.coarse.rounds == 0:
        return
    width, doubts = readouts.shape[1], 0
    for n in range(len(readouts)):
        if verdicts[n] == DOUBT:
            for word in range(width):
                pointer(test.doubted)[doubts * width + word] = pointer(readouts)[n * width + word]
            doubts += 1
    if doubts:
        _judge(test, test.doubted[:doubts], pointer(test.second_verdicts), np.True_)
        for n in range(len(readouts) - 1, -1, -1):
            if verdicts[n] == DOUBT:
                doubts -= 1
                verdicts[n] = pointer(test.second_verdicts)[doubts]
