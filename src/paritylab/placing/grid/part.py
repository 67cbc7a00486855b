"""Find the best patch for one part of a problem: first a construction, and then searches.

Work is estimated by formulas, in nanoseconds of an ordinary core. No clock decides anything.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from paritylab.kernels.threads import in_slices
from paritylab.placing.grid.constructions import PrunedTriangle, in_rows, rows_bound
from paritylab.placing.grid.patch import Patch, Shape
from paritylab.placing.grid.relations import relations_of
from paritylab.placing.grid.sweep import Sweep, can_sweep
from paritylab.placing.grid.tiling import tiled

# Many plans get a narrow beam, and the best of them wider ones. Each round has its share of the
# work, the number of plans that it wants at least, and its widest beam.
_ROUNDS = ((0.4, 4, 300), (0.3, 8, 4000), (0.25, 2, 30_000))
_SHARE_OF_THE_TRIANGLE = _SHARE_OF_THE_TILING = 0.05
_A_TILING_STEP, _A_PLAN = 1500, 4_000_000


@dataclass
class Part:
    """A set of terms that relations tie together. ``tick`` is told of the work as it is done."""

    labels: list[int]
    name: str
    threads: int
    tick: Callable[[float], object]

    @cached_property
    def _rank(self) -> int:
        return len(self.labels) - len(relations_of(self.labels))

    @cached_property
    def triangle(self) -> PrunedTriangle | None:
        is_graph = self._rank > 1 and all(label.bit_count() <= 2 for label in self.labels)
        return PrunedTriangle(self.labels) if is_graph else None

    @property
    def bound(self) -> int:
        """The most qubits that it can need."""
        rows = rows_bound(len(self.labels), self._rank)
        return min(rows, self.triangle.size) if self.triangle else rows

    def placed(self, work: float) -> Patch:
        terms = len(self.labels)
        triangle = self.triangle
        if terms == 1:
            return Patch({(0, 0): self.labels[0]})
        if triangle and triangle.size > terms:
            share = _SHARE_OF_THE_TRIANGLE if can_sweep(self.labels) else 0.5
            steps = int(share * work / (3 * terms + 50))
            triangle.anneal(min(steps, 500 * len(triangle.nodes) ** 2), self.name)
        patches = [triangle.patch()] if triangle else []
        if not triangle or triangle.size > self._rank * (terms - self._rank + 1):
            patches.append(in_rows(self.labels))
        best = min(patches, key=lambda patch: patch.cost)
        if len(best.labels) > terms:
            best = tiled(self.labels, int(_SHARE_OF_THE_TILING * work / _A_TILING_STEP)) or best
        return self.swept(best, work, None) if len(best.labels) > terms else best

    def swept(self, best: Patch, work: float, shape: Shape | None) -> Patch:
        """Try to improve on ``best``. A patch that fits the ``shape`` beats any that does not."""
        if not work or not can_sweep(self.labels):
            return best
        terms = len(self.labels)
        sweeps = dict[int, Sweep]()
        ranked = list[int]()
        a_step = 1.5 * terms * min(self._rank, terms - self._rank) + 50
        steps = min(10 * terms**2, int(work / 16 / a_step))

        def sweep(n: int) -> Sweep:
            if n not in sweeps:  # A chip that is not square is swept both ways.
                own = (shape[n % 2], shape[1 - n % 2]) if shape else None
                sweeps[n] = Sweep.planned(self.labels, steps, f"{self.name} {n}", own)
            return sweeps[n]

        def fits(patch: Patch) -> bool:
            return shape is None or patch.fits(shape)

        for share, least, widest in _ROUNDS:
            planning = 0 if ranked else steps * a_step + _A_PLAN
            a_state = sweep(0).work
            size = int(min(widest, max(1, (share * work / least - planning) / a_state)))
            count = max(1, round(share * work / (planning + size * a_state)))
            numbers = ranked[:count] or list(range(count))
            most = shape[0] * shape[1] if shape and not fits(best) else len(best.labels)
            found = self._searched(sweep, numbers, size, most, share * work)
            ranked = sorted(found, key=lambda n: found[n].cost) + [
                n for n in numbers if n not in found
            ]
            best = min([best, *found.values()], key=lambda patch: (not fits(patch), patch.cost))
            if fits(best) and len(best.labels) == terms:
                break
        return best

    def _searched(
        self, sweep: Callable[[int], Sweep], numbers: list[int], size: int, most: int, work: float
    ) -> dict[int, Patch]:
        """Search along these plans, and return the patches of up to ``most`` qubits."""
        found: dict[int, Patch | None] = {}

        def run(part: slice) -> None:
            for n in numbers[part]:
                found[n] = sweep(n).search(size, most + 1)
                self.tick(work / len(numbers))

        in_slices(run, len(numbers), 1, self.threads)
        return {n: patch for n in numbers if (patch := found[n])}
