"""A part of a layout on the grid, as the constructions and the searches give it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

Cell = tuple[int, int]
Shape = tuple[int, int]


@dataclass
class Patch:
    """Qubits on a grid with their checks. ``labels`` maps each cell to its logical bit mask."""

    labels: dict[Cell, int] = field(default_factory=dict)
    checks: list[tuple[Cell, ...]] = field(default_factory=list)

    def derive(self, cell: Cell, *sources: Cell) -> None:
        """Add a qubit that is the product of two or three others of one square, and its check."""
        self.labels[cell] = 0
        for source in sources:
            self.labels[cell] ^= self.labels[source]
        self.checks.append((*sources, cell))

    @property
    def shape(self) -> Shape:
        rows, columns = (max(axis) - min(axis) + 1 for axis in zip(*self.labels, strict=True))
        return rows, columns

    @property
    def cost(self) -> tuple[int, int]:
        """The number of qubits, and then the area of the bounding box."""
        return len(self.labels), self.shape[0] * self.shape[1]

    def fits(self, shape: Shape) -> bool:
        """Tell whether the patch fits the shape, either as it is or turned."""
        return min(self.shape) <= min(shape) and max(self.shape) <= max(shape)

    def moved(self, corner: Cell, turned: bool = False) -> "Patch":
        """Move the patch so that its bounding box begins at ``corner``."""
        low = [min(axis) for axis in zip(*self.labels, strict=True)]

        def new(*cell: int) -> Cell:
            row, column = cell[turned] - low[turned], cell[not turned] - low[not turned]
            return corner[0] + row, corner[1] + column

        return self.mapped(new)

    def mapped(self, new: Callable[[int, int], Cell]) -> "Patch":
        """Move each qubit to the ``new`` cell of its row and column."""
        labels = {new(*cell): label for cell, label in self.labels.items()}
        return Patch(labels, [tuple(new(*cell) for cell in check) for check in self.checks])

    def pruned(self, terms: Iterable[int]) -> "Patch":
        """Remove the qubits that no term needs and only one check holds, with those checks."""
        holders: dict[Cell, set[int]] = defaultdict(set)
        for n, check in enumerate(self.checks):
            for cell in check:
                holders[cell].add(n)
        spare = Counter(self.labels.values()) - Counter(terms)
        labels = dict(self.labels)
        checks = dict(enumerate(self.checks))
        waiting = list(self.labels)
        while waiting:
            cell = waiting.pop()
            if cell in labels and spare[labels[cell]] and len(holders[cell]) <= 1:
                spare[labels.pop(cell)] -= 1
                for n in list(holders[cell]):
                    waiting += checks[n]
                    for other in checks.pop(n):
                        holders[other].remove(n)
        return Patch(labels, list(checks.values()))
