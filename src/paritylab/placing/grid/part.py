"""Find the best patch for one part of a problem: first a construction, and then searches.

Work is estimated by formulas, in nanoseconds of an ordinary core. No clock decides anything.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from paritylab.kernels.threads import in_slices
from paritylab.placing.grid.chip import Chip
from paritylab.placing.grid.constructions import PrunedTriangle, in_rows, rows_bound
from paritylab.placing.grid.patch import Patch, Shape
from paritylab.placing.grid.relations import relations_of
from paritylab.placing.grid.sweep import Sweep, can_sweep
from paritylab.placing.grid.tiling import tiled
from paritylab.placing.grid.wire_kernels import FEWEST_WIRES, MOST_WIRES, WIDEST_BEAM
from paritylab.placing.grid.wires import WirePlan, wire_work

# Many plans get a narrow beam, and the best of them wider ones. Each round has its share of the
# work, the number of plans that it wants at least, and its widest beam.
_ROUNDS = ((0.4, 4, 300), (0.3, 8, 4000), (0.25, 2, 30_000))
_SHARE_OF_THE_TRIANGLE = _SHARE_OF_THE_TILING = 0.05
_A_TILING_STEP, _A_PLAN = 1500, 4_000_000
_HOPELESS_CUT, _HOPELESS_RANK = 12, 5  # A mean cut rank, and the rank as a multiple of that.
_SWEEPS_AROUND, _NEARLY_PERFECT = (32, 12, 8, 4), 1.1
# The wire search is tried if a patch has so many qubits for each term. A wide beam saves up to a
# quarter of a pilot's qubits.
_WORTH_WIRING, _PROMISING = 1.8, 1.35
_SHARE_OF_BASES, _SHARE_OF_PILOTS, _MOST_WIRE_PLANS = 0.2, 0.1, 16
_NARROWEST_BEAM, _PILOT_BEAM = 4, 200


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
    _spare_work: float = 0  # The work of a sweep that was left out.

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
        if not triangle or triangle.size > self._rank * (terms - self._rank + 1):
            patches.append(in_rows(self.labels))
        self.found += patches
        best = min(patches, key=lambda patch: patch.cost)
        if len(best.labels) > terms:
            best = tiled(self.labels, int(_SHARE_OF_THE_TILING * work / _A_TILING_STEP)) or best
        if may_skip and self._is_past_the_sweep(work):
            self._spare_work = work
        return self.swept(best, work, None) if len(best.labels) > terms else best

    def _is_past_the_sweep(self, work: float) -> bool:
        """Tell whether the sweep would give up, and the wire search can use its time instead.

        At the default effort, the sweep was never seen to finish on dense terms with such cuts.
        """
        if self.triangle or not work or not can_sweep(self.labels):
            return False
        plan = Sweep.planned(self.labels, self._planning(work)[0], f"{self.name} 0", None)
        return plan.mean_cut > _HOPELESS_CUT and self._rank < _HOPELESS_RANK * plan.mean_cut

    def _planning(self, work: float) -> tuple[int, float]:
        """Choose the number of steps in which a sweep's order is annealed, and give their work."""
        terms = len(self.labels)
        a_step = 1.5 * terms * min(self._rank, terms - self._rank) + 50
        steps = min(10 * terms**2, int(work / 16 / a_step))
        return steps, steps * a_step + _A_PLAN

    def swept(self, best: Patch, work: float, shape: Shape | None) -> Patch:
        """Try to improve on ``best``. A patch that fits the ``shape`` beats any that does not."""
        if not work or self._spare_work or not can_sweep(self.labels):
            return best
        terms = len(self.labels)
        sweeps = dict[int, Sweep]()
        ranked = list[int]()
        steps, a_plan = self._planning(work)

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
            found = self._searched(partial(search, size, most), numbers, share * work)
            ranked = sorted(found, key=lambda n: found[n].cost) + [
                n for n in numbers if n not in found
            ]
            best = min([best, *found.values()], key=lambda patch: (not fits(patch), patch.cost))
            if fits(best) and len(best.labels) == terms:
                break
        return best

    def swept_around(
        self, chip: Chip, perfect: Patch, best: Patch | None, work: float
    ) -> Patch | None:
        """Try to improve on ``best`` by sweeps that leave the blocked sites of a chip empty.

        Each sweep has its own plan, and starts where the ``perfect`` patch would meet few such
        sites. The beams get wider until a patch has hardly more qubits than that one.
        """
        if not work or self._spare_work or not can_sweep(self.labels):
            return best
        steps, a_plan = self._planning(work / 16)
        a_state = Sweep.planned(self.labels, steps, self.name, None).work
        share = work / len(_SWEEPS_AROUND)
        for count in _SWEEPS_AROUND:
            if best and len(best.labels) <= _NEARLY_PERFECT * len(perfect.labels):
                break
            windows = chip.clearest_windows((max(perfect.shape), min(perfect.shape)), count)
            size = int(np.clip((share / count - a_plan) / a_state, 1, _ROUNDS[-1][-1]))
            bound = len(best.labels) if best else int(np.count_nonzero(~chip.is_blocked)) + 1
            search = partial(self._swept_in, windows, steps, size, bound)
            found = self._searched(search, list(range(count)), share)
            best = min(found.values(), key=lambda patch: patch.cost, default=best)
        return best

    def _swept_in(
        self, windows: list[np.ndarray], steps: int, size: int, bound: int, n: int
    ) -> Patch | None:
        name = f"{self.name} around {len(windows)} {n}"
        rows, columns = windows[n].shape
        return Sweep.planned(self.labels, steps, name, (rows, columns)).search(
            size, bound, windows[n]
        )

    def wired(self, best: Patch, work: float, is_upright: bool) -> Patch:
        """Try to improve on ``best`` by the wire search, which suits terms with many relations.

        Several plans get a narrow beam. The best of them gets a wide one, if it is promising.
        """
        terms, rank = len(self.labels), self._rank
        if not FEWEST_WIRES <= rank < MOST_WIRES or len(best.labels) < _WORTH_WIRING * terms:
            return best
        a_state = wire_work(terms, rank)
        work += self._spare_work
        start = self.triangle.basis if self.triangle and len(self.triangle.basis) == rank else None
        size = min(_PILOT_BEAM, int(_SHARE_OF_PILOTS * work / 2 / a_state))
        if size < _NARROWEST_BEAM:
            return best
        count = int(np.clip(_SHARE_OF_PILOTS * work / (size * a_state), 1, _MOST_WIRE_PLANS))
        steps = int(_SHARE_OF_BASES * work / count / (4 * terms + 100))
        plans = dict[int, WirePlan]()

        def pilot(n: int) -> Patch:
            plans[n] = WirePlan.annealed(self.labels, start, steps, f"{self.name} wires", n)
            return plans[n].search(size, is_upright)

        pilots = self._searched(
            pilot, list(range(count)), (_SHARE_OF_PILOTS + _SHARE_OF_BASES) * work
        )
        ranked = sorted(pilots, key=lambda n: pilots[n].cost)
        found = [pilots[ranked[0]]]
        if len(found[0].labels) < _PROMISING * len(best.labels):
            rest = (1 - _SHARE_OF_PILOTS - _SHARE_OF_BASES) * work
            finalists = ranked[: max(1, int(rest / (WIDEST_BEAM * a_state)))]
            wide = int(min(WIDEST_BEAM, rest / a_state))
            found += self._searched(
                lambda n: plans[n].search(wide, is_upright), finalists, rest
            ).values()
        smallest = min(found, key=lambda patch: patch.cost)
        return smallest if len(smallest.labels) < len(best.labels) else best

    def _searched(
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
