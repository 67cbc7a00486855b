"""Place a problem on a square grid: split it into parts, place each, pack them, and verify."""

import math
from collections.abc import Callable
from threading import Lock
from typing import Any

import numpy as np

from paritylab.encodings.layout import MAX_SPINS, Assembled, Layout
from paritylab.placing.grid.packing import packed
from paritylab.placing.grid.part import Part
from paritylab.placing.grid.patch import Patch, Shape
from paritylab.placing.grid.relations import bits_of, separate_parts
from paritylab.placing.grid.verifier import verify
from paritylab.problems.problem import Problem, checked_problem
from paritylab.problems.terms import Rows
from paritylab.support.checks import weight, whole
from paritylab.support.errors import InputError

MAX_EFFORT = 1000
# In nanoseconds: the work for a part of 60 terms at an effort of 1, and the most for all parts.
_USUAL_WORK, _MOST_WORK = 1e10, 2e10
_STEPS_SHOWN = 1000


def _checked_shape(shape: Any) -> Shape:
    if not isinstance(shape, tuple | list | np.ndarray) or len(shape) != 2:
        raise InputError(
            f"shape must be the chip's rows and columns, such as (8, 8), not {shape!r}"
        )
    return whole("a chip's rows", shape[0], 1, 10**6), whole("a chip's columns", shape[1], 1, 10**6)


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


def _layout(problem: Problem, labels: list[int], patch: Patch) -> Layout:
    """Make the Layout. The terms come first in the problem's order, and then the rest by rows."""
    first = {patch.labels[cell]: cell for cell in sorted(patch.labels, reverse=True)}
    cells = [first[label] for label in labels]
    cells += sorted(patch.labels.keys() - set(cells))
    place = {cell: n for n, cell in enumerate(cells)}
    wanted = set(labels)
    checks = sorted(sorted(place[cell] for cell in check) for check in patch.checks)
    terms = Rows.of(list(bits_of(patch.labels[cell])) for cell in cells)
    ancillas = [n for n, cell in enumerate(cells) if patch.labels[cell] not in wanted]
    layout = Assembled(terms, problem.labels, Rows.of(checks), positions=cells, ancillas=ancillas)
    verify(list(problem.terms), layout.terms, cells, layout.checks)
    return layout


def on_grid(
    problem: Problem,
    seed: int = 0,
    effort: float = 1,
    shape: Shape | None = None,
    threads: int = 1,
    progress: Callable[[int, int], object] | None = None,
) -> Layout:
    """Compile a problem. ``Layout.on_grid`` describes the arguments."""
    seed, threads = whole("seed", seed, 0), whole("threads", threads, 1)
    shape = None if shape is None else _checked_shape(shape)
    if weight("effort", effort) > MAX_EFFORT:
        raise InputError(f"effort must be at most {MAX_EFFORT:,}, not {effort!r}")
    _check_bound(int(np.count_nonzero(checked_problem(problem).J)) // 2 + len(problem.higher))
    if not problem.terms:
        raise InputError("there is no term, and so no physical spin; give at least one")
    if shape and len(problem.terms) > shape[0] * shape[1]:
        raise InputError(
            f"{len(problem.terms):,} terms need a qubit each, and a chip of {shape[0]} × "
            f"{shape[1]} has fewer; leave the shape out, to learn which chip is enough"
        )
    labels = [sum(1 << v for v in term) for term in problem.terms]
    meter = _Meter(progress)
    parts = [
        Part(own, f"{seed} {n}", threads, meter.tick)
        for n, own in enumerate(separate_parts(labels))
    ]
    _check_bound(sum(part.bound for part in parts))
    sizes = [len(part.labels) / 60 * (len(part.labels) > 1) for part in parts]
    works = [_USUAL_WORK * size * math.sqrt(size) for size in sizes]
    factor = effort * min(1, _MOST_WORK / (math.fsum(works) or 1))
    works = [factor * work for work in works]
    meter.start(math.fsum(works))
    patches = [part.placed(work) for part, work in zip(parts, works, strict=True)]
    patch = packed(patches, shape)
    if shape and not patch.fits(shape):
        meter.start(math.fsum(works))
        patches = [p.swept(own, w, shape) for p, own, w in zip(parts, patches, works, strict=True)]
        patch = min(
            patch, packed(patches, shape), key=lambda own: (not own.fits(shape), own.cost[1])
        )
    if shape and not patch.fits(shape):
        rows, columns = patch.shape
        raise InputError(
            f"no layout was found for a chip of {shape[0]} × {shape[1]}; the smallest found is "
            f"{rows} × {columns}, with {len(patch.labels):,} qubits, so give that shape or "
            "more effort"
        )
    meter.tick(math.inf)
    return _layout(problem, labels, patch)
