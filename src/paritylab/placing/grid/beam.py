"""The kernel of the sweep: a beam search that fills the grid row by row, to and fro.

The *front* is the staircase of cells that later checks can still reach, numbered from the left. A
step gives one place of the front a new cell. That cell is the product of two or three others of one
square, or a term that is independent of all cells so far, or it is left empty. Each check has a
newest cell, so the checks are independent, and they fix the code.

Each relation has a *mask*: the cells of the front whose product is that of its placed terms. A step
must leave every mask expressible, and a state is better the closer together the cells of its masks
are. *Nulls* are masks whose product is +1, and so give a choice.
"""

from typing import NamedTuple

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, highest_bit, pointer, popcount, shifted
from paritylab.placing.grid.ranking import is_new, sort_in_bins

MAX_PLACES, UNIT = 60, 256  # A qubit costs one UNIT. Every machine ranks whole numbers alike.
# A move is FIRST_TERM plus a term, or a set of the five cells from two places to the left on.
FIRST_TERM = 32
_EMPTY_OR_BEHIND = (0b00000, 0b00110, 0b01100, 0b01110, 0b01010)
# A product of the two cells ahead takes the square that the next step would have.
_AHEAD = (0b11000, 0b00011)
# Weights of the score, fitted together with those in ``sweep``.
_A_MASK = 56
_A_MASKS_SPAN = 136
_WIDTH = 238
_A_LONE_CELL = 280
_AT_THE_EDGE = 1280
_IMPATIENCE = 640
_A_HAZARD = (1500, 700, 300)  # For a cell that is needed, one to three rows before a dead site.
FORESIGHT = len(_A_HAZARD)
_WINDOW = 4  # So many of the next terms may be chosen.
_LEAST_STAGES = 5  # The beam has room for so many stages of progress at least.
_MOST_NULLS, _BINS, _BUCKETS, _BIN = 4, 1024, 256, 16
# The numbers of a state. Its labels follow, then its masks and nulls, and a bit for each term.
_QUBITS, _FREE, _CLOSED, _NAME, _NULLS, _IS_BLOCKED, _GAIN, _HEAD = range(8)


class Agenda(NamedTuple):
    """The terms are in their planned order, and the relations in that of their last terms.

    ``names`` are random words with the terms' relations, and ``table`` finds a term by its name.
    ``holds`` (terms, relations) is 1 where a term is in a relation.

    The others are for the score: what is ``expected`` after so many relations are closed, what each
    term ``gains``, what so many terms would gain ``in_order``, and each mask's ``urgency`` in turn.
    """

    names: np.ndarray
    table: np.ndarray
    holds: np.ndarray
    expected: np.ndarray
    gains: np.ndarray
    in_order: np.ndarray
    urgency: np.ndarray


class Beam(NamedTuple):
    """The arrays of one search. ``history`` (steps, beam) holds each state's parent and move."""

    states: np.ndarray
    trial: np.ndarray
    moves: np.ndarray
    basis: np.ndarray
    candidates: np.ndarray
    counts: np.ndarray
    seen: np.ndarray
    history: np.ndarray

    @classmethod
    def of(cls, agenda: Agenda, size: int, places: int, steps: int) -> "Beam":
        terms, relations = agenda.holds.shape
        length = _HEAD + places + 4 + relations + _MOST_NULLS + terms // 64 + 1
        return cls(
            np.zeros((2, size, length), np.int64),
            np.zeros(length, np.int64),
            np.empty(6 + _WINDOW, np.int64),
            np.empty(places + 1, np.int64),
            np.empty((5, (6 + _WINDOW) * size), np.int64),
            np.empty(_BINS + 1, np.int64),
            np.empty(2 << size.bit_length(), np.int64),
            np.empty((steps, size, 2), np.int32),
        )


@helper
def _term_named(agenda: Agenda, name: int) -> int:
    slot = name & (len(agenda.table) - 1)
    while agenda.table[slot] >= 0 and agenda.names[agenda.table[slot]] != name:
        slot = (slot + 1) & (len(agenda.table) - 1)
    return agenda.table[slot]


@helper
def _mixed(word: int) -> int:
    word = (word ^ word >> 29) * 0x2545F4914F6CDD1D
    return word ^ word >> 32


@helper
def _reduced(label: int, basis: Pointer, rank: int) -> int:
    for k in range(rank):
        label ^= basis[k] if label & basis[k] & -basis[k] else 0
    return label


@helper
def _list_moves(
    agenda: Agenda, beam: Beam, state: Pointer, places: int, place: int, row: int
) -> int:
    """List the possible moves: products of cells that exist, and the next independent terms."""
    labels = shifted(state, _HEAD)
    moves = beam.moves
    basis = pointer(beam.basis)
    count = 0
    rank = 0
    filled = 0
    for k in range(5):
        filled |= (labels[place - 2 + k] != 0) << k
    for choice in range(6):
        move = _AHEAD[row & 1] if choice == 5 else _EMPTY_OR_BEHIND[choice]
        moves[count] = move
        count += not move & ~filled and not (0 < choice < 5 and state[_IS_BLOCKED])
    for k in range(2, places + 2):
        basis[rank] = _reduced(labels[k], basis, rank) if labels[k] else 0
        rank += basis[rank] != 0
    placed = shifted(labels, places + 4 + agenda.holds.shape[1] + _MOST_NULLS)
    looked = 0
    for term in range(len(agenda.names)):
        if not placed[term >> 6] >> (term & 63) & 1:
            moves[count] = FIRST_TERM + term
            count = count + (_reduced(agenda.names[term], basis, rank) != 0)
            looked = looked + 1
            if looked == _WINDOW:
                break
    return count


@helper
def _step(
    agenda: Agenda, old: Pointer, new: Pointer, length: int, places: int, place: int, move: int
) -> bool:
    """Make a move, if it can be made. Places count from 2, and so do the bits of masks."""
    relations = agenda.holds.shape[1]
    here = 1 << place
    nulls = old[_NULLS]
    first = _HEAD + places + 4
    sources = move << place >> 2 if move < FIRST_TERM else 0
    label = agenda.names[move - FIRST_TERM] if move >= FIRST_TERM else 0
    for k in range(5 if sources else 0):
        label ^= old[_HEAD + place - 2 + k] if move >> k & 1 else 0
    if move and not label:
        return False
    # The old cell leaves. Its stand-in is a product of the others, if there is one.
    stand_in = sources ^ here if sources & here else 0
    spent = -1
    for k in range(0 if stand_in else nulls):
        if old[first + relations + k] & here:
            stand_in = old[first + relations + k]
            spent = k
    for k in range(first, first if stand_in or not old[_HEAD + place] else first + relations):
        if old[k] & here:
            return False
    for k in range(length):
        new[k] = old[k]
    for k in range(first, first + relations + nulls if stand_in else first):
        new[k] ^= stand_in if old[k] & here else 0
    if spent >= 0:
        nulls -= 1
        new[first + relations + spent] = new[first + relations + nulls]
    if sources and not sources & here:
        if nulls == _MOST_NULLS:
            return False
        new[first + relations + nulls] = sources | here
        nulls = nulls + 1
    term = move - FIRST_TERM if move >= FIRST_TERM else _term_named(agenda, label) if move else -1
    placed = shifted(new, first + relations + _MOST_NULLS)
    if term >= 0 and not placed[term >> 6] >> (term & 63) & 1:
        placed[term >> 6] |= 1 << (term & 63)
        new[_CLOSED if sources else _FREE] += 1
        new[_NAME], new[_GAIN] = new[_NAME] ^ _mixed(label), new[_GAIN] + agenda.gains[term]
        holds = pointer(agenda.holds[term])
        for k in range(relations):
            new[first + k] ^= holds[k] << place
    new[_NAME] ^= _mixed(old[_HEAD + place] + place) ^ _mixed(label + place)
    new[_HEAD + place] = label
    new[_NULLS] = nulls
    new[_QUBITS] = old[_QUBITS] + (move != 0)
    new[_IS_BLOCKED] = move == _AHEAD[0] or move == _AHEAD[1]
    return True


@helper
def _span(mask: int) -> int:
    return highest_bit(mask | 1) - highest_bit(mask & -mask | 1)


@helper
def _score(agenda: Agenda, state: Pointer, places: int, ahead: int, hazards: Pointer) -> int:
    """Count the ancillas so far, plus a guess at those to come.

    ``ahead`` is the rest of the row. ``hazards[n]`` are the places that meet a dead site after n
    further cells.
    """
    masks = shifted(state, _HEAD + places + 4)
    relations = agenda.holds.shape[1]
    score = needed = turn = filled = 0
    for k in range(relations):
        mask = masks[k]
        if mask:
            for n in range(relations, relations + state[_NULLS]):
                other = mask ^ masks[n]
                mask = other if not other or _span(other) < _span(mask) else mask
            cost = _A_MASK + _A_MASKS_SPAN * _span(mask) if mask else 0
            score = score + cost * agenda.urgency[turn] // UNIT
            needed = needed | mask
            turn = turn + 1
    for k in range(2, places + 2):
        filled |= (state[_HEAD + k] != 0) << k
    # A cell can be carried on only with a neighbour, and not at the edge of the chip.
    score += _A_LONE_CELL * popcount(np.uint64(needed & ~(filled << 1 | filled >> 1)))
    score += _AT_THE_EDGE * (needed & (4 | 2 << places) != 0) + _WIDTH * _span(needed)
    for n in range(FORESIGHT):
        score += _A_HAZARD[n] * popcount(np.uint64(needed & hazards[n]))
    placed = state[_FREE] + state[_CLOSED]
    score += UNIT * (state[_QUBITS] - placed + popcount(np.uint64(needed & ahead)))
    return score + agenda.expected[state[_CLOSED]] - state[_GAIN] - agenda.in_order[placed]


@helper
def _choose(agenda: Agenda, beam: Beam, count: int, step: int) -> int:
    """Keep the best candidates, but let no stage of progress take more than its share."""
    found = beam.candidates
    size = beam.states.shape[1]
    living = 0
    sort_in_bins(pointer(found[0]), count, _BIN, beam.counts, pointer(found[4]))
    for n in range(_BUCKETS):
        beam.counts[n] = 0
    for n in range(len(beam.seen)):
        beam.seen[n] = 0
    for n in range(count):
        c = found[4, n]
        has_room = living < size and beam.counts[found[3, c]] * _LEAST_STAGES <= size
        if has_room and is_new(beam.seen, found[2, c]):
            beam.history[step, living, 0] = found[1, c] >> 32
            beam.history[step, living, 1] = found[1, c] & 0xFFFFFFFF
            beam.counts[found[3, c]] += 1
            living += 1
    return living


@kernel
def search(
    agenda: Agenda, beam: Beam, places: int, bound: int, is_closed: np.ndarray, hazards: np.ndarray
) -> tuple[int, int, int]:
    """Search for a layout with fewer qubits than ``bound``. Return its last step, parent and move.

    The step is −1 if there is no such layout. Even rows go to the right, and odd rows to the left.
    The cell of a step that ``is_closed`` stays empty. That holds for the last place of each row,
    which lies outside the chip, and for dead sites.
    """
    trial = pointer(beam.trial)
    length = len(beam.trial)
    found = beam.candidates
    living = 1
    best = (-1, 0, 0)
    pressure = 0
    reached = 0
    for step in range(len(beam.history)):
        row, done = step // places, step % places
        place = places + 1 - done if row & 1 else done + 2
        ahead = (1 << place) - 1 if row & 1 else -(2 << place)
        states = beam.states[step & 1]
        count = 0
        if row and not done:  # Progress counts for more while the best state makes none.
            placed = states[0, _FREE] + states[0, _CLOSED]
            pressure = pressure // 2 if placed > reached else pressure + _IMPATIENCE
            reached = max(reached, placed)
        for parent in range(living):
            old = pointer(states[parent])
            choices = _list_moves(agenda, beam, old, places, place, row)
            for choice in range(1 if is_closed[step] else choices):
                move = beam.moves[choice]
                if not _step(agenda, old, trial, length, places, place, move):
                    continue
                left = len(agenda.names) - trial[_FREE] - trial[_CLOSED]
                if trial[_QUBITS] + left >= bound or (row and not trial[_QUBITS]):
                    continue
                if not left:
                    best = (step, parent, move)
                    bound = trial[_QUBITS]
                    continue
                found[0, count] = (
                    _score(agenda, trial, places, ahead, pointer(hazards[step]))
                    + max(pressure - _IMPATIENCE, 0) * left
                )
                found[1, count] = parent << 32 | move
                found[2, count] = trial[_NAME] + 2 * trial[_IS_BLOCKED]
                found[3, count] = (trial[_FREE] & 15) << 4 | trial[_CLOSED] & 15
                count += 1
        living = _choose(agenda, beam, count, step)
        for n in range(living):
            old = pointer(states[beam.history[step, n, 0]])
            new = beam.states[~step & 1, n]
            _step(
                agenda, old, pointer(new), length, places, place, np.int64(beam.history[step, n, 1])
            )
        if not living:
            break
    return best
