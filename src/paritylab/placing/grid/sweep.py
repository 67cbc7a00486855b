"""Place terms by sweeping the grid along a planned order. ``beam`` has the search itself."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from paritylab.placing.grid import beam
from paritylab.placing.grid.beam import FIRST_TERM, FORESIGHT, MAX_PLACES, UNIT, Agenda, Beam
from paritylab.placing.grid.ordering import cut_ranks, front_order, shuffled
from paritylab.placing.grid.patch import Patch, Shape
from paritylab.placing.grid.relations import bits_of, coordinates, relations_of, shortest
from paritylab.sampling.streams import draw_words, seed_streams

# The weights of the score, in qubits. They were fitted on other instances than the benchmark's.
_A_RELATION, _A_RELATIONS_CUT = 2.3, 0.32
_A_TERM, _A_TERMS_RELATION, _A_PLACE_LATE = 1.6, 0.12, 0.16
_LEAST_URGENCY, _FIRST_URGENCY, _NEXT_URGENCY = 0.47, 0.4, 0.6
_SPARE_PLACES = 8
_MOST_RELATIONS = 400
_MOST_HISTORY = 1 << 25


def can_sweep(labels: list[int]) -> bool:
    """Tell whether the sweep applies. The terms' basis or their relations must fit in a word."""
    relations = len(relations_of(labels))
    return 0 < relations <= _MOST_RELATIONS and min(relations, len(labels) - relations) <= 64


def _vectors(labels: list[int]) -> np.ndarray:
    """Write each term as one word, over a basis or over the relations. The cut ranks agree."""
    basis, masks = coordinates(labels)
    if len(basis) > len(labels) - len(basis):
        relations = relations_of(labels)
        masks = [
            sum((r >> n & 1) << k for k, r in enumerate(relations)) for n in range(len(labels))
        ]
    return np.array(masks, np.uint64)


def _names(labels: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """Draw random words that have exactly the terms' relations, and make a hash table of them."""
    basis, masks = coordinates(labels)
    words = draw_words(seed_streams("names", range(1)), len(basis))[0].view(np.int64)
    names = np.array([np.bitwise_xor.reduce(words[list(bits_of(mask))]) for mask in masks])
    table = np.full(4 << len(labels).bit_length(), -1)
    for term, slot in enumerate(names.tolist()):
        while table[slot % len(table)] >= 0:
            slot += 1
        table[slot % len(table)] = term
    return names, table


def _whole(qubits: np.ndarray) -> np.ndarray:
    return (UNIT * qubits).astype(np.int64)


def _hazards(is_dead: np.ndarray) -> np.ndarray:
    """For each step, mark the places that meet a dead site at their next visits, one mask a visit.

    ``is_dead`` (rows, places) lists each row in the order of its steps.
    """
    rows, places = is_dead.shape
    hazards = np.zeros((rows * places, FORESIGHT), np.int64)
    for row, done in np.argwhere(is_dead).tolist():
        place = places + 1 - done if row & 1 else done + 2
        # The steps at which the place is visited, the latest first. The rows run to and fro.
        visits = [
            max(0, (row - n) * places + (places - 1 - done if n & 1 else done))
            for n in range(FORESIGHT + 1)
        ]
        for n, (end, start) in enumerate(pairwise(visits)):
            hazards[start:end, n] |= 1 << place
    return hazards


@dataclass(frozen=True)
class Sweep:
    """A sweep over terms in their planned order. A ``shape`` limits its rows and columns."""

    labels: list[int]
    shape: Shape | None = None

    @classmethod
    def planned(cls, labels: list[int], steps: int, name: str, shape: Shape | None) -> "Sweep":
        order = front_order(_vectors(labels), shuffled(len(labels), name), steps, name)
        return cls([labels[n] for n in order], shape)

    @cached_property
    def _cuts(self) -> np.ndarray:
        return cut_ranks(_vectors(self.labels))

    @property
    def mean_cut(self) -> float:
        """How many relations join the terms so far with the later ones, on average."""
        return float(self._cuts.mean())

    @cached_property
    def _agenda(self) -> Agenda:
        relations = relations_of(self.labels)
        turns = np.arange(len(self.labels))
        last = np.array([relation.bit_length() - 1 for relation in relations])
        holds = np.zeros((len(turns), len(relations)), np.uint8)
        for k, relation in enumerate(sorted(shortest(relations))):
            holds[list(bits_of(relation)), k] = 1
        closing = _whole(_A_RELATION - _A_TERM + _A_RELATIONS_CUT * self._cuts[last - 1])
        urgency = np.cumprod([_FIRST_URGENCY] + [_NEXT_URGENCY] * len(relations))
        return Agenda(
            *_names(self.labels),
            holds,
            expected=-np.append(0, closing.cumsum()),
            gains=_whole(_A_TERM + _A_TERMS_RELATION * holds.sum(axis=1) - _A_PLACE_LATE * turns),
            in_order=_whole(_A_PLACE_LATE * np.append(0, turns.cumsum())),
            urgency=_whole(_LEAST_URGENCY + urgency),
        )

    @property
    def _places(self) -> int:
        usual = min(int(self._cuts.max()) + _SPARE_PLACES, MAX_PLACES)
        return min(usual, self.shape[1] + 1) if self.shape else usual

    @property
    def work(self) -> int:
        """An estimate of the nanoseconds that each state of the beam takes."""
        relations = self._agenda.holds.shape[1]
        places = self._places
        return 6 * relations * places * (relations + places + 25)

    def search(self, size: int, bound: int, is_blocked: np.ndarray | None = None) -> Patch | None:
        """Search with a beam of this ``size`` for a patch with fewer qubits than ``bound``.

        ``is_blocked`` marks the sites within the sweep's shape that must stay empty.
        """
        agenda, places = self._agenda, self._places
        rows = 2 * len(agenda.expected) + len(self.labels) // 3 + 4
        rows = min(rows, self.shape[0]) if self.shape else rows
        is_closed = np.zeros((rows, places), np.bool_)
        if is_blocked is not None:
            is_closed[::2, :-1] = is_blocked[:rows:2, : places - 1]
            is_closed[1::2, :-1] = is_blocked[1:rows:2, : places - 1][:, ::-1]
        hazards = _hazards(is_closed)
        is_closed[:, -1] = True
        steps = is_closed.size
        arrays = Beam.of(agenda, min(size, _MOST_HISTORY // steps), places, steps)
        last, parent, move = beam.search(agenda, arrays, places, bound, is_closed.ravel(), hazards)
        moves = [move]
        for step in range(last - 1, -1, -1):
            parent, move = arrays.history[step, parent].tolist()
            moves.append(move)
        return self._replayed(moves[::-1]) if last >= 0 else None

    def _replayed(self, moves: list[int]) -> Patch:
        patch = Patch()
        places = self._places
        front = [(-1, -1)] * (places + 4)
        for step, move in enumerate(moves):
            row, done = divmod(step, places)
            place = places + 1 - done if row & 1 else done + 2
            cell = row, place - (row & 1)
            if move >= FIRST_TERM:
                patch.labels[cell] = self.labels[move - FIRST_TERM]
            elif move:
                patch.derive(cell, *(front[place - 2 + k] for k in bits_of(move)))
            front[place] = cell
        return patch.pruned(self.labels)
