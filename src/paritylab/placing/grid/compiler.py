"""Place a problem on a square grid: split it into parts, place each, pack them, and verify."""

import math
from collections.abc import Callable
from threading import Lock
from typing import Any

import numpy as np

from paritylab.encodings.conditions import substitution_for
from paritylab.encodings.layout import MAX_SPINS, Assembled, Layout
from paritylab.placing.grid.chip import checked_shape, checked_sites
from paritylab.placing.grid.dead_sites import around_dead_sites, shape_that_fits
from paritylab.placing.grid.packing import packed
from paritylab.placing.grid.part import Part
from paritylab.placing.grid.patch import Cell, Patch, Shape
from paritylab.placing.grid.relations import bits_of, separate_parts
from paritylab.placing.grid.verifier import verify
from paritylab.placing.grid.wire_rounds import wired
from paritylab.problems.problem import Problem, checked_problem
from paritylab.problems.terms import Rows
from paritylab.support.checks import weight, whole
from paritylab.support.errors import InputError
from paritylab.support.printing import counted

MAX_EFFORT = 1000
# In nanoseconds: the work for a part of 60 terms at an effort of 1, and the most for all parts.
_USUAL_WORK, _MOST_WORK = 1e10, 2e10
_WIRE_WORK = 0.5  # The work of the wire search, as a share of that of the others.
_WORK_AROUND, _MOST_WORK_AROUND = 4, 1.2e10  # The same for sweeps round dead sites, and its limit.
_STEPS_SHOWN = 1000
# Users compile again to decode their shots, so a layout of up to this size must never change.
_MOST_QUBITS_KEPT = 200


def _check_bound(qubits: int) -> None:
    if qubits > MAX_SPINS:
        raise InputError(
            f"on a grid this problem may need {qubits:,} qubits or more, and the limit is "
            f"{MAX_SPINS:,}; use a smaller problem, or a derived layout, which is not local"
        )


class _Meter:
    """A counter of work that reports to a user's ``progress``."""

    def __init__(self, progress: Callable[[int, int], object] | None) -> None:
        self._progress = progress
        self._lock = Lock()
        self._done = 0.0
        self._total = 1.0

    def start(self, total: float) -> None:
        self._done = 0.0
        self._total = total or 1.0

    def tick(self, work: float) -> None:
        with self._lock:
            self._done = min(self._done + work, self._total)
            if self._progress:
                self._progress(round(_STEPS_SHOWN * self._done / self._total), _STEPS_SHOWN)


def _labels(problem: Problem) -> list[int]:
    return [sum(1 << v for v in term) for term in problem.terms]


def _layout(problem: Problem, patch: Patch, **additions: Any) -> Layout:
    """Make the Layout. The terms come first in the problem's order, and then the rest by rows."""
    labels = _labels(problem)
    first = {patch.labels[cell]: cell for cell in sorted(patch.labels, reverse=True)}
    cells = [first[label] for label in labels]
    cells += sorted(patch.labels.keys() - set(cells))
    place = {cell: n for n, cell in enumerate(cells)}
    wanted = set(labels)
    checks = sorted(sorted(place[cell] for cell in check) for check in patch.checks)
    terms = Rows.of(list(bits_of(patch.labels[cell])) for cell in cells)
    ancillas = [n for n, cell in enumerate(cells) if patch.labels[cell] not in wanted]
    layout = Assembled(
        terms, problem.labels, Rows.of(checks), positions=cells, ancillas=ancillas, **additions
    )
    verify(list(problem.terms), layout.terms, cells, layout.checks, layout.dead_sites)
    return layout


def _check_room(terms: int, shape: Shape, dead: int) -> None:
    if terms > shape[0] * shape[1] - dead:
        side = math.isqrt(terms + dead - 1) + 1
        working = f" with {counted(dead, 'dead site')}" if dead else ""
        raise InputError(
            f"{terms:,} terms need a qubit each, and a chip of {shape[0]} × {shape[1]}{working} "
            f"has fewer; they need {side} × {side} at least, so leave the shape out, to learn "
            "which chip is enough"
        )


class _Compilation:
    """The parts of one problem, each with its share of the work and its best patch so far."""

    def __init__(
        self, labels: list[int], seed: int, effort: float, threads: int, meter: _Meter
    ) -> None:
        self._meter = meter
        self._effort = effort
        self._parts = [
            Part(own, f"{seed} {n}", threads, meter.tick)
            for n, own in enumerate(separate_parts(labels))
        ]
        _check_bound(sum(part.bound for part in self._parts))
        sizes = [len(part.labels) / 60 * (len(part.labels) > 1) for part in self._parts]
        works = [_USUAL_WORK * size * math.sqrt(size) for size in sizes]
        factor = effort * min(1, _MOST_WORK / (math.fsum(works) or 1))
        self._works = [factor * work for work in works]
        meter.start(math.fsum(self._works))
        self._patches = [
            p.placed(work, may_skip=effort <= 1)
            for p, work in zip(self._parts, self._works, strict=True)
        ]

    def _improved(self, search: Callable[[Part, Patch, float], Patch], share: float) -> list[Patch]:
        self._meter.start(share * math.fsum(self._works))
        parts = zip(self._parts, self._patches, self._works, strict=True)
        return [search(part, patch, share * work) for part, patch, work in parts]

    def _wired(self, shape: Shape | None) -> list[Patch]:
        return self._improved(
            lambda part, own, work: wired(part, own, work, bool(shape)), _WIRE_WORK
        )

    def on_a_perfect_chip(self, shape: Shape | None) -> tuple[Patch, Patch | None]:
        """Return the layout, and the larger one that it would be without the wire search."""

        def fits(patch: Patch) -> bool:
            return shape is None or patch.fits(shape)

        patch = packed(self._patches, shape)
        if not fits(patch):
            self._patches = self._improved(lambda part, own, work: part.swept(own, work, shape), 1)
            patch = min(patch, packed(self._patches, shape), key=lambda p: (not fits(p), p.cost[1]))
        if len(patch.labels) > _MOST_QUBITS_KEPT:
            smaller = packed(self._wired(shape), shape)
            if fits(smaller) and len(smaller.labels) < len(patch.labels):
                return smaller, patch if fits(patch) else None
            patch = patch if fits(patch) else min(patch, smaller, key=lambda own: own.cost[1])
        if shape and not fits(patch):
            rows, columns = patch.shape
            raise InputError(
                f"no layout was found for a chip of {shape[0]} × {shape[1]}; the smallest found is "
                f"{rows} × {columns}, with {len(patch.labels):,} qubits, so give that shape or "
                "more effort"
            )
        return patch, None

    def around(self, shape: Shape, dead: tuple[Cell, ...]) -> Patch:
        if sum(len(patch.labels) for patch in self._patches) > _MOST_QUBITS_KEPT:
            self._patches = self._wired(shape)
        # A small problem has time to spare, and a large one has little chance.
        total = math.fsum(self._works)
        factor = min(_WORK_AROUND, self._effort * _MOST_WORK_AROUND / (total or 1))
        self._meter.start(factor * total)
        works = [factor * work for work in self._works]
        if patch := around_dead_sites(self._parts, self._patches, works, shape, dead):
            return patch
        perfect = packed(self._patches, None)
        cure = "use a smaller problem"
        if larger := shape_that_fits(self._patches, shape, dead):
            cure = (
                f"with these dead sites and no others it fits {larger[0]} × {larger[1]}, so give "
                "that shape, more effort or another seed"
            )
        raise InputError(
            f"no layout was found for a chip of {shape[0]} × {shape[1]} with "
            f"{counted(len(dead), 'dead site')}; on a perfect chip it takes "
            f"{len(perfect.labels):,} qubits in {perfect.shape[0]} × {perfect.shape[1]}; {cure}"
        )


def on_grid(
    problem: Problem,
    seed: int = 0,
    effort: float = 1,
    shape: Shape | None = None,
    threads: int = 1,
    progress: Callable[[int, int], object] | None = None,
    dead: Any = None,
    conditions: Any = None,
) -> Layout:
    """Compile a problem. ``Layout.on_grid`` describes the arguments."""
    seed, threads = whole("seed", seed, 0), whole("threads", threads, 1)
    shape = None if shape is None else checked_shape(shape)
    sites = checked_sites(dead, shape)
    if weight("effort", effort) > MAX_EFFORT:
        raise InputError(f"effort must be at most {MAX_EFFORT:,}, not {effort!r}")
    _check_bound(int(np.count_nonzero(checked_problem(problem).J)) // 2 + len(problem.higher))
    if not problem.terms:
        raise InputError("there is no term, and so no physical spin; give at least one")
    substitution = substitution_for(problem, conditions)
    problem = substitution.in_problem(problem)
    if shape:
        _check_room(len(problem.terms), shape, len(sites))
    meter = _Meter(progress)
    compilation = _Compilation(_labels(problem), seed, effort, threads, meter)
    if shape and sites:
        patch, larger = compilation.around(shape, sites), None
    else:
        patch, larger = compilation.on_a_perfect_chip(shape)
    meter.tick(math.inf)
    earlier = _layout(problem, larger) if larger and not substitution else None
    additions = {"conditions": substitution, "decoding_map": substitution}
    return _layout(problem, patch, **additions, dead_sites=sites, earlier=earlier)
