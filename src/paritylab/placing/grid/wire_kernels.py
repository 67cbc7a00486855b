"""The kernels of the wire search, which ``wires`` explains.

A term is a *mask* of the wires whose product it is. Wire k has bit k + PADDING of the mask's words,
so that the seven bits around any wire can be read. The terms' masks form an array (words + 1,
terms), whose last row holds each term's *summary*: its first wire, its last wire, the cost of the
pattern between them, and a random name.
"""

from typing import Any, NamedTuple

import numpy as np

from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, highest_bit, pointer, popcount, scaled_below, shifted
from paritylab.placing.grid.ranking import is_new, sort_in_bins
from paritylab.sampling.streams import next_word

PADDING = 3
BITS_A_WORD = 62  # The words stay positive, so that they shift without a sign.
TO_THE_LEFT, TO_THE_RIGHT = 1, 2  # A gate is one of these or both. Zero leaves the cell empty.
_FIELD = 11  # The bits of a wire's number in a summary.
MOST_WIRES = 1 << _FIELD
_WIRE, _PATTERN = MOST_WIRES - 1, (1 << 2 * _FIELD - 5) - 1
_NAME_SHIFT = 4 * _FIELD - 5
# A row can still place a term that lies ahead of its gates, or whose first wires they have cleared.
MISSED, AHEAD, BEGUN = range(3)
_BINS, _BIN = 4096, 4
# The numbers of a state, which its masks follow.
_LEFT, _FIRST, _LAST, _SCORE, _NAME, _HEAD = range(6)
WIDEST_BEAM = 1 << 14  # So that a state's parent and its gate fit into 16 bits.
FEWEST_WIRES = 4  # The construction that finishes a stalled search needs so many.


class WireScoring(NamedTuple):
    """The score of a state, in which a qubit counts ``a_qubit``.

    A term's *length* is ``a_step`` for each wire that it spans, plus ``a_one`` for each of its
    bits, minus ``a_pair`` and ``a_far_pair`` for two bits at distances one and two.
    ``costs[length, status]`` is the term's score. ``changes[window, gate]`` is what a gate adds to
    the length, apart from the span, if the seven bits around its wire are ``window``. Each wire in
    use adds ``a_wire`` for each term.
    """

    costs: np.ndarray
    changes: np.ndarray
    a_step: int
    a_one: int
    a_pair: int
    a_far_pair: int
    a_qubit: int
    a_wire: int


class WireBeam(NamedTuple):
    """The arrays of one search. ``history`` (steps, beam) holds 4 × a state's parent + its gate."""

    states: np.ndarray
    touched: np.ndarray
    candidates: np.ndarray
    counts: np.ndarray
    seen: np.ndarray
    history: np.ndarray

    @classmethod
    def of(cls, masks: np.ndarray, size: int, steps: int) -> "WireBeam":
        return cls(
            np.zeros((2, size, _HEAD + masks.size), np.int64),
            np.empty(masks.shape[1] + 1, np.int64),
            np.empty((5, 3 * size), np.int64),
            np.empty(_BINS + 1, np.int64),
            np.empty(2 << size.bit_length(), np.int64),
            np.empty((steps, size), np.uint16),
        )


def as_names(words: np.ndarray) -> np.ndarray:
    """Turn random words into summaries that hold nothing but a name."""
    return (words >> np.uint64(_NAME_SHIFT + 1)).view(np.int64) << _NAME_SHIFT


@helper
def _has(masks: Pointer, terms: int, term: int, wire: int) -> int:
    word, place = divmod(wire + PADDING, BITS_A_WORD)
    return masks[word * terms + term] >> place & 1


@helper
def _toggle(masks: Pointer, terms: int, term: int, wire: int) -> None:
    word, place = divmod(wire + PADDING, BITS_A_WORD)
    masks[word * terms + term] ^= 1 << place


@helper
def _summary(scoring: WireScoring, masks: Pointer, terms: int, words: int, term: int) -> int:
    """Compute a term's summary, without its name."""
    first = last = -1
    pattern = before = 0
    for word in range(words):
        bits = masks[word * terms + term]
        if bits:
            last = word * BITS_A_WORD + highest_bit(bits) - PADDING
            if first < 0:
                first = word * BITS_A_WORD + highest_bit(bits & -bits) - PADDING
        pattern += scoring.a_one * popcount(bits)
        pattern -= scoring.a_pair * popcount(bits & (bits << 1 | before >> BITS_A_WORD - 1))
        pattern -= scoring.a_far_pair * popcount(bits & (bits << 2 | before >> BITS_A_WORD - 2))
        before = bits
    return first | last << _FIELD | pattern << 2 * _FIELD


@helper
def _cost(scoring: WireScoring, summary: int, status: int) -> int:
    """Give a term's cost, which is zero once it lies on one wire."""
    span = (summary >> _FIELD & _WIRE) - (summary & _WIRE)
    length = scoring.a_step * span + (summary >> 2 * _FIELD & _PATTERN)
    return pointer(scoring.costs)[3 * length + status if span else 0]


@helper
def _after(scoring: WireScoring, summary: int, window: int, wire: int, gate: int) -> int:
    """Give the summary of a term that has the ``wire``, after a gate on it."""
    first, last = summary & _WIRE, summary >> _FIELD & _WIRE
    if gate & TO_THE_LEFT:
        summary += (first == wire - 1) - (first == wire)
    if gate & TO_THE_RIGHT:
        summary += (last == wire) - (last == wire + 1) << _FIELD
    return summary + (pointer(scoring.changes)[4 * window + gate] << 2 * _FIELD)


@helper
def _lead(summary: int, wire: int, direction: int) -> int:
    """Count by how many wires a term's near end lies ahead of the ``wire``."""
    return (summary & _WIRE) - wire if direction > 0 else wire - (summary >> _FIELD & _WIRE)


@helper
def _cost_after(
    scoring: WireScoring, summary: int, window: int, wire: int, direction: int, gate: int
) -> int:
    """Give the cost of a term that has the ``wire``, after a gate on it."""
    after = _after(scoring, summary, window, wire, gate)
    has_next = (window >> PADDING + direction ^ gate >> (direction > 0)) & 1
    return _cost(scoring, after, BEGUN * has_next * (_lead(after, wire, direction) == 0))


@helper
def _open_all(scoring: WireScoring, state: Pointer, summaries: Pointer) -> None:
    """Begin a row, in which every term can be placed again."""
    for term in range(state[_LEFT]):
        state[_SCORE] += _cost(scoring, summaries[term], AHEAD) - _cost(
            scoring, summaries[term], MISSED
        )


@helper
def _touched(masks: Pointer, terms: int, left: int, wire: int, out: Pointer) -> int:
    """List the terms that have the wire, as 128 × the term + its seven bits around the wire."""
    word, place = divmod(wire, BITS_A_WORD)
    low = shifted(masks, word * terms)
    high = shifted(low, terms)
    spill = 127 if place > BITS_A_WORD - 7 else 0
    count = 0
    for term in range(left):
        window = (low[term] >> place | (high[term] & spill) << BITS_A_WORD - place) & 127
        out[count] = term << 7 | window
        count += window >> PADDING & 1
    return count


@helper
def _rotated(name: int, wire: int) -> Any:
    """Hash the terms on one wire. The hash is linear, so a gate can update it."""
    spread = np.uint64(name ^ name << 21 + (wire >> 6) % 17)
    return np.int64(spread << np.uint64(wire & 63) | spread >> np.uint64(-wire & 63))


@helper
def _offer(
    scoring: WireScoring,
    beam: WireBeam,
    state: Pointer,
    shape: tuple[int, int],
    wire: int,
    direction: int,
    parent: int,
    count: int,
) -> int:
    """Add the candidates that follow from one state, and return the new number of candidates."""
    words, terms = shape
    scores, moves = pointer(beam.candidates[0]), pointer(beam.candidates[1])
    names, kept = pointer(beam.candidates[2]), pointer(beam.candidates[3])
    width = state[_LAST] - state[_FIRST] + 1
    if not state[_FIRST] <= wire <= state[_LAST]:
        kept[count] = state[_SCORE]
        scores[count] = state[_SCORE] + scoring.a_wire * width * state[_LEFT]
        moves[count], names[count] = 4 * parent, state[_NAME]
        return count + 1
    masks, touched = shifted(state, _HEAD), pointer(beam.touched)
    summaries = shifted(masks, words * terms)
    before = left = right = both = name = 0
    for n in range(_touched(masks, terms, state[_LEFT], wire, touched)):
        summary, window = summaries[touched[n] >> 7], touched[n] & 127
        lead = _lead(summary, wire, direction)
        before += _cost(scoring, summary, AHEAD * (lead == 0) + BEGUN * (lead == -1))
        left += _cost_after(scoring, summary, window, wire, direction, 1) if wire else 0
        right += _cost_after(scoring, summary, window, wire, direction, 2)
        both += _cost_after(scoring, summary, window, wire, direction, 3) if wire else 0
        name ^= summary >> _NAME_SHIFT
    allowed = TO_THE_LEFT * (wire > state[_FIRST]) | TO_THE_RIGHT * (wire < state[_LAST])
    for gate in range(1, 4):
        cost = left if gate == 1 else right if gate == 2 else both
        kept[count] = state[_SCORE] + scoring.a_qubit + cost - before
        scores[count] = kept[count] + scoring.a_wire * width * state[_LEFT]
        moves[count] = 4 * parent + gate
        names[count] = state[_NAME] ^ (_rotated(name, wire - 1) if gate & TO_THE_LEFT else 0)
        names[count] ^= _rotated(name, wire + 1) if gate & TO_THE_RIGHT else 0
        count += not gate & ~allowed
    return count


@helper
def _narrow(state: Pointer, summaries: Pointer) -> None:
    """Drop the wires at either edge that no term uses."""
    first, last = MOST_WIRES, 0
    for term in range(state[_LEFT]):
        first = min(first, summaries[term] & _WIRE)
        last = max(last, summaries[term] >> _FIELD & _WIRE)
    state[_FIRST] = min(first, state[_LAST] - FEWEST_WIRES + 1)
    state[_LAST] = max(last, state[_FIRST] + FEWEST_WIRES - 1)


@helper
def _apply(
    scoring: WireScoring,
    touched: Pointer,
    old: Pointer,
    new: Pointer,
    shape: tuple[int, int],
    wire: int,
    gate: int,
) -> None:
    """Copy a state, apply a gate to it, and remove the terms that are then placed."""
    words, terms = shape
    masks = shifted(new, _HEAD)
    summaries = shifted(masks, words * terms)
    left = old[_LEFT]
    for k in range(_LEFT, _SCORE):
        new[k] = old[k]
    for row in range(words + 1):
        source, target = shifted(old, _HEAD + row * terms), shifted(masks, row * terms)
        for term in range(left):
            target[term] = source[term]
    count = _touched(masks, terms, left, wire, touched) if gate else 0
    for n in range(count - 1, -1, -1):
        term = touched[n] >> 7
        summary = summaries[term] = _after(scoring, summaries[term], touched[n] & 127, wire, gate)
        if gate & TO_THE_LEFT:
            _toggle(masks, terms, term, wire - 1)
        if gate & TO_THE_RIGHT:
            _toggle(masks, terms, term, wire + 1)
        if summary & _WIRE == summary >> _FIELD & _WIRE:
            new[_LEFT] -= 1
            new[_NAME] ^= _rotated(summary >> _NAME_SHIFT, wire)
            for row in range(words + 1):
                masks[row * terms + term] = masks[row * terms + new[_LEFT]]
    is_at_an_edge = wire <= new[_FIRST] + 1 or wire >= new[_LAST] - 1
    if count and new[_LEFT] and (is_at_an_edge or new[_LEFT] < left):
        _narrow(new, summaries)


@kernel
def search(
    scoring: WireScoring, beam: WireBeam, start: np.ndarray, wires: np.ndarray, width: int
) -> tuple[int, int]:
    """Apply gates to the ``wires`` in turn, until a state has placed all terms of ``start``.

    Return the last step and the state, or those of the best state if the steps run out.
    """
    shape = len(start) - 1, start.shape[1]
    words, terms = shape
    size = beam.states.shape[1]
    state = pointer(beam.states[0, 0])
    masks = shifted(state, _HEAD)
    for k in range(start.size):
        masks[k] = pointer(start)[k]
    for term in range(terms):
        masks[words * terms + term] |= _summary(scoring, masks, terms, words, term)
    state[_LEFT], state[_LAST] = terms, width - 1
    _narrow(state, shifted(masks, words * terms))
    found, order = beam.candidates, pointer(beam.candidates[4])
    living = 1
    for step in range(len(wires)):
        olds, news = beam.states[step & 1], beam.states[~step & 1]
        count = 0
        direction = -1 if wires[step - step % width] else 1
        for parent in range(living):
            old = pointer(olds[parent])
            if step % width == 0:
                _open_all(scoring, old, shifted(old, _HEAD + words * terms))
            count = _offer(scoring, beam, old, shape, wires[step], direction, parent, count)
        sort_in_bins(pointer(found[0]), count, _BIN, beam.counts, order)
        for n in range(len(beam.seen)):
            beam.seen[n] = 0
        living = 0
        for n in range(count):
            c = order[n]
            if living < size and is_new(beam.seen, found[2, c] * 0x2545F4914F6CDD1D >> 20):
                new = pointer(news[living])
                new[_SCORE], new[_NAME] = found[3, c], found[2, c]
                parent, gate = found[1, c] >> 2, found[1, c] & 3
                _apply(
                    scoring,
                    pointer(beam.touched),
                    pointer(olds[parent]),
                    new,
                    shape,
                    wires[step],
                    gate,
                )
                beam.history[step, living] = found[1, c]
                if not new[_LEFT]:
                    return step, living
                living += 1
    return len(wires) - 1, 0


@helper
def _change_basis(
    masks: Pointer, terms: int, changed: Pointer, count: int, i: int, j: int, swaps: bool
) -> None:
    for n in range(count):
        _toggle(masks, terms, changed[n], j)
        if swaps:
            _toggle(masks, terms, changed[n], i)


@kernel
def anneal_basis(
    scoring: WireScoring,
    start: np.ndarray,
    width: int,
    steps: int,
    heat: int,
    streams: np.ndarray,
    changed: np.ndarray,
) -> None:
    """Swap wires and multiply one by another, so that the masks of ``start`` get a low cost.

    A step is accepted if it raises the cost by less than a random bar, which falls to zero.
    """
    words, terms = len(start) - 1, start.shape[1]
    masks, costs, stream = pointer(start), pointer(start[-1]), pointer(streams)
    listed, new_costs = pointer(changed[0]), pointer(changed[1])
    for term in range(terms):
        costs[term] = _cost(scoring, _summary(scoring, masks, terms, words, term), MISSED)
    for step in range(steps):
        i = scaled_below(next_word(stream), width)
        reach = 1 + scaled_below(next_word(stream), min(width - 1, 2 << step % 7))
        word = next_word(stream)
        j = (i + (reach if word >> np.uint64(63) else width - reach)) % width
        swaps = bool(word >> np.uint64(62) & np.uint64(1))
        count = 0
        for term in range(terms):
            listed[count] = term
            count += _has(masks, terms, term, i) ^ _has(masks, terms, term, j) & swaps
        _change_basis(masks, terms, listed, count, i, j, swaps)
        rise = 0
        for n in range(count):
            new_costs[n] = _cost(scoring, _summary(scoring, masks, terms, words, listed[n]), MISSED)
            rise += new_costs[n] - costs[listed[n]]
        if rise * steps > heat * (steps - step) * popcount(word ^ word - np.uint64(1)):
            _change_basis(masks, terms, listed, count, i, j, swaps)
        else:
            for n in range(count):
                costs[listed[n]] = new_costs[n]
