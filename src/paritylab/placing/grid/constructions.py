"""Two ways to place terms that always succeed: a pruned triangle for pairs, and rows for any."""

from collections import defaultdict
from itertools import accumulate, pairwise

import numpy as np

from paritylab.placing.grid.ordering import triangle_order
from paritylab.placing.grid.patch import Cell, Patch
from paritylab.placing.grid.relations import bits_of, coordinates


class PrunedTriangle:
    """A construction for fields and pairs: the triangle without the cells that no term needs.

    A node is a logical spin's mask, or 0 for the other end of a field. With the nodes in a row, the
    pair of nodes i and j has the cell (i, j), and needs the cells between them.
    """

    def __init__(self, labels: list[int]) -> None:
        self._labels = labels
        self._edges = [(label & -label, label & label - 1) for label in labels]
        neighbours = defaultdict(list)
        for a, b in self._edges:
            neighbours[a].append(b)
            neighbours[b].append(a)
        self.nodes = [min(neighbours, key=lambda node: len(neighbours[node]))]
        seen = set(self.nodes)
        for node in self.nodes:  # Breadth first, which keeps neighbours near.
            self.nodes += [other for other in neighbours[node] if other not in seen]
            seen.update(neighbours[node])

    def _ends(self) -> np.ndarray:
        place = {node: n for n, node in enumerate(self.nodes)}
        return np.sort([[place[a], place[b]] for a, b in self._edges])

    def _reaches(self) -> list[int]:
        reaches = list(range(len(self.nodes)))
        for i, j in self._ends().tolist():
            reaches[i] = max(reaches[i], j)
        return list(accumulate(reaches, max))

    @property
    def size(self) -> int:
        return sum(reach - i for i, reach in enumerate(self._reaches()))

    @property
    def basis(self) -> list[int]:
        """The labels of the pairs of neighbours in the row of nodes."""
        return [a ^ b for a, b in pairwise(self.nodes)]

    def anneal(self, steps: int, name: str) -> None:
        order = triangle_order(self._ends(), np.arange(len(self.nodes)), steps, name)
        self.nodes = [self.nodes[n] for n in order]

    def patch(self) -> Patch:
        patch = Patch()
        for i, reach in reversed(list(enumerate(self._reaches()[:-1]))):
            patch.labels[i, i + 1] = self.nodes[i] ^ self.nodes[i + 1]
            for j in range(i + 2, reach + 1):
                diagonal = [(i + 1, j - 1)] if j > i + 2 else []
                patch.derive((i, j), (i, j - 1), (i + 1, j), *diagonal)
        return patch.pruned(self._labels)


def rows_bound(terms: int, rank: int) -> int:
    """Bound the number of qubits that ``in_rows`` can take."""
    return rank * (2 * (terms - rank) + 1)


def _of_rank_three(basis: list[int]) -> Patch:
    """Place all seven products of three independent labels."""
    patch = Patch(dict(zip([(0, 0), (0, 1), (1, 0)], basis, strict=True)))
    patch.derive((1, 1), (0, 0), (0, 1), (1, 0))
    patch.derive((1, 2), (0, 1), (1, 1))
    patch.derive((2, 1), (1, 0), (1, 1))
    patch.derive((2, 2), (1, 2), (2, 1))
    return patch


def _in_next_row(wanted: np.ndarray, takes: np.ndarray) -> np.ndarray:
    """Convert the terms' coefficients (terms, r) from this row's basis to the next row's."""
    # First over the differences of the new row's neighbours.
    steps = np.empty_like(wanted)
    steps[:, 0] = wanted[:, 0]
    steps[:, 1] = wanted[:, 0] ^ wanted[:, 1]
    for x in range(2, wanted.shape[1]):
        steps[:, x] = wanted[:, x] ^ steps[:, x - 1] & takes[x]
    steps[:, :-1] ^= steps[:, 1:].copy()
    return steps


def in_rows(labels: list[int]) -> Patch:
    """Place any terms in rows, at a cost of at most two rows for each term."""
    basis, masks = coordinates(labels)
    if len(basis) == 3:
        return _of_rank_three(basis).pruned(labels)
    patch = Patch({(0, x): b for x, b in enumerate(basis)})
    finish_in_rows(patch, list(patch.labels), masks)
    return patch.pruned(labels)


def finish_in_rows(patch: Patch, cells: list[Cell], masks: list[int]) -> None:
    """Add rows below the ``cells``, which lie side by side, until they hold the ``masks`` of them.

    Every row is a basis u of the terms, and the next row v carries a running product along it. The
    row begins with v₁ = u₀u₁. Each v_x is v_(x−1)·u_(x−1), and takes u_x too if we choose. So v is
    a basis again, and its last cell can be any term that has u₀ and lacks u₁. If no term is of that
    kind, from either end, the same choices turn one term into that kind.
    """
    rank = len(cells)
    row = cells[0][0]
    direction = 1
    wanted = np.zeros((len(masks), rank), np.bool_)
    for own, mask in zip(wanted, masks, strict=True):
        own[list(bits_of(mask))] = True
    while len(wanted := wanted[wanted.sum(axis=1) > 1]):
        ahead, back = wanted[:, 0] & ~wanted[:, 1], wanted[:, -1] & ~wanted[:, -2]
        if back.any() or not ahead.any():  # To turn round keeps the rows above each other.
            cells = cells[::-1]
            wanted = wanted[:, ::-1]
            direction = -direction
            ahead = back
        takes = ~wanted[ahead.argmax()]
        row = row + 1
        new = [(row, column + direction) for _, column in cells]
        patch.derive(new[0], cells[0], cells[1])
        for x in range(1, rank):
            taken = [cells[x + 1]] if x + 1 < rank and takes[x + 1] else []
            patch.derive(new[x], new[x - 1], cells[x], *taken)
        cells = new
        wanted = _in_next_row(wanted, takes)
