"""Place terms without any ancilla, where their own relations of three and four tile the grid.

That is so on a square lattice, whose faces touch at their corners like the black squares of a
chessboard. The search goes depth first, and takes next the relation with the most terms placed.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, permutations, product

from paritylab.placing.grid.patch import Cell, Patch
from paritylab.placing.grid.relations import bits_of, coordinates, relations_of

MOST_TERMS = 800
_SPARE_RELATIONS = 4  # With many more short relations than are needed, a choice would be blind.


def _short_basis(labels: list[int]) -> list[list[int]] | None:
    """Find a complete set of independent relations of three or four terms, if there is one."""
    needed = len(relations_of(labels))
    found = set[int]()
    products = defaultdict(list, {label: [1 << n] for n, label in enumerate(labels)})
    for a, b in combinations(range(len(labels)), 2):
        others = products[labels[a] ^ labels[b]]
        pair = 1 << a | 1 << b
        found.update(pair | other for other in others)
        others.append(pair)
        if len(found) > _SPARE_RELATIONS * needed:
            return None
    basis = coordinates(sorted(found, key=lambda relation: (relation.bit_count(), relation)))[0]
    return [list(bits_of(relation)) for relation in basis] if len(basis) == needed else None


class _Tiling:
    def __init__(self, relations: list[list[int]], steps: int) -> None:
        self.relations = relations
        self.steps = steps
        self.cells: dict[int, Cell] = {relations[0][0]: (0, 0)}
        self._filled = {(0, 0)}
        self._squares = set[Cell]()

    def _ways(self, relation: list[int]) -> Iterator[tuple[Cell, dict[int, Cell]]]:
        """Yield each free square that has the relation's placed terms, with cells for the rest."""
        there = [self.cells[term] for term in relation if term in self.cells]
        new = [term for term in relation if term not in self.cells]
        row, column = there[0]
        for top, left in product((row, row - 1), (column, column - 1)):
            corners = list(product((top, top + 1), (left, left + 1)))
            if (top, left) not in self._squares and all(cell in corners for cell in there):
                empty = [cell for cell in corners if cell not in self._filled]
                for cells in permutations(empty, len(new)):
                    yield (top, left), dict(zip(new, cells, strict=True))

    def finish(self, waiting: list[list[int]]) -> bool:
        if not waiting:
            return True
        relation = max(waiting, key=lambda own: sum(term in self.cells for term in own))
        rest = [other for other in waiting if other is not relation]
        begun = [other for other in rest if not self.cells.keys().isdisjoint(other)]
        for square, new in list(self._ways(relation)):
            self.steps -= len(waiting)
            if self.steps < 0:
                break
            self.cells |= new
            self._filled.update(new.values())
            self._squares.add(square)
            if all(next(self._ways(other), None) for other in begun) and self.finish(rest):
                return True
            self._squares.remove(square)
            self._filled.difference_update(map(self.cells.pop, new))
        return False


def tiled(labels: list[int], steps: int) -> Patch | None:
    """Tile the labels of one part. Return None if so many ``steps`` find no tiling."""
    relations = _short_basis(labels) if steps and len(labels) <= MOST_TERMS else None
    if not relations or not (tiling := _Tiling(relations, steps)).finish(relations):
        return None
    checks = [tuple(tiling.cells[term] for term in relation) for relation in relations]
    return Patch({tiling.cells[term]: label for term, label in enumerate(labels)}, checks)
