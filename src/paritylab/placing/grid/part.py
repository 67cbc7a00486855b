"""Find the best patch for one part of a problem: first a construction, and then searches.

Work is estimated by formulas, in nanoseconds of an ordinary core. No clock decides anything.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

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
_HOPELESS_CUT, _HOPELESS_RANK = 12, 5  # A mean cut rank, and the rank as a multiple of that.


@dataclass
class Part:
    """A set of terms that relations tie together.

    ``tick`` is told of the work as it is done. ``found`` gathers every patch that was found, since
    a larger one may fit between dead sites where the best does not.
    """

    labels: list[int]
    name: str
    threads: int
    tick: Callable[[float], object]
    found: list[Patch] = field(default_factory=list)
    spare_work: float = 0  # The work of a sweep that was left out.

    @cached_property
    def rank(self) -> int:
        return len(self.labels) - len(relations_of(self.labels))

    @cached_property
    def triangle(self) -> PrunedTriangle | None:
        is_graph = self.rank > 1 and all(label.bit_count() <= 2 for label in self.labels)
        return PrunedTriangle(self.labels) if is_graph else None

    @property
    def bound(self) -> int:
        """The most qubits that it can need."""
        rows = rows_bound(len(self.labels), self.rank)
        return min(rows, self.triangle.size) if self.triangle else rows

    def placed(self, work: float, may_skip: bool = False) -> Patch:
        """Construct a patch, and improve on it. The sweep is left out if ``may_skip`` allows it."""
        terms = len(self.labels)
        triangle = self.triangle
        if terms == 1:
            return Patch({(0, 0): self.labels[0]})
        if triangle and triangle.size > terms:
            share = _SHARE_OF_THE_TRIANGLE if can_sweep(self.labels) else 0.5
            steps = int(share * work / (3 * terms + 50))
            triangle.anneal(min(steps, 500 * len(triangle.nodes) ** 2), self.name)
        patches = [triangle.patch()] if triangle else []
        if not triangle or triangle.size > self.rank * (terms - self.rank + 1):
            patches.append(in_rows(self.labels))
        self.found += patches
        best = min(patches, key=lambda patch: patch.cost)
        if len(best.labels) > terms:
            best = tiled(self.labels, int(_SHARE_OF_THE_TILING * work / _A_TILING_STEP)) or best
        if may_skip and self._is_past_the_sweep(work):
            self.spare_work = work
        return self.swept(best, work, None) if len(best.labels) > terms else best

    def _is_past_the_sweep(self, work: float) -> bool:
        """Tell whether the sweep would give up, and the wire search can use its time instead.

        At the default effort, the sweep was never seen to finish on dense terms with such cuts.
        """
        if self.triangle or not work or not can_sweep(self.labels):
            return False
        plan = Sweep.planned(self.labels, self.planning(work)[0], f"{self.name} 0", None)
        return plan.mean_cut > _HOPELESS_CUT and self.rank < _HOPELESS_RANK * plan.mean_cut

    def planning(self, work: float) -> tuple[int, float]:
        """Choose the number of steps in which a sweep's order is annealed, and give their work."""
        terms = len(self.labels)
        a_step = 1.5 * terms * min(self.rank, terms - self.rank) + 50
        steps = min(10 * terms**2, int(work / 16 / a_step))
        return steps, steps * a_step + _A_PLAN

    def swept(self, best: Patch, work: float, shape: Shape | None) -> Patch:
        """Try to improve on ``best``. A patch that fits the ``shape`` beats any that does not."""
        if not work or self.spare_work or not can_sweep(self.labels):
            return best
        terms = len(self.labels)
        sweeps = dict[int, Sweep]()
        ranked = list[int]()
        steps, a_plan = self.planning(work)

        def sweep(n: int) -> Sweep:
            if n not in sweeps:  # A chip that is not square is swept both ways.
                own = (shape[n % 2], shape[1 - n % 2]) if shape else None
                sweeps[n] = Sweep.planned(self.labels, steps, f"{self.name} {n}", own)
            return sweeps[n]

        def search(size: int, most: int, n: int) -> Patch | None:
            return sweep(n).search(size, most + 1)

        def fits(patch: Patch) -> bool:
            return shape is None or patch.fits(shape)

        for share, least, widest in _ROUNDS:
            planning = 0 if ranked else a_plan
            a_state = sweep(0).work
            size = int(min(widest, max(1, (share * work / least - planning) / a_state)))
            count = max(1, round(share * work / (planning + size * a_state)))
            numbers = ranked[:count] or list(range(count))
            most = shape[0] * shape[1] if shape and not fits(best) else len(best.labels)
            found = self.searched(partial(search, size, most), numbers, share * work)
            ranked = sorted(found, key=lambda n: found[n].cost) + [
                n for n in numbers if n not in found
            ]
            best = min([best, *found.values()], key=lambda patch: (not fits(patch), patch.cost))
            if fits(best) and len(best.labels) == terms:
                break
        return best

    def searched(
        self, search: Callable[[int], Patch | None], numbers: list[int], work: float
    ) -> dict[int, Patch]:
        """Run the searches of these numbers in threads, and return the patches that they find."""
        found: dict[int, Patch | None] = {}

        def run(part: slice) -> None:
            for n in numbers[part]:
                found[n] = search(n)
                self.tick(work / len(numbers))

        in_slices(run, len(numbers), 1, self.threads)
        patches = {n: patch for n in numbers if (patch := found[n])}
        self.found += patches.values()
        return patches
