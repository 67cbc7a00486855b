"""Place the parts of a problem on a chip with dead sites.

A part's best patch is first shifted, turned and mirrored. If it fits nowhere, the other patches
that its searches have found are tried, and then sweeps that steer round the blocked sites.
"""

import itertools
from collections.abc import Sequence
from functools import partial

import numpy as np

from paritylab.placing.grid.chip import MOST_SITES, Chip
from paritylab.placing.grid.part import Part
from paritylab.placing.grid.patch import Cell, Patch, Shape
from paritylab.placing.grid.sweep import Sweep, can_sweep

_MOST_ALTERNATIVES = 300
_SWEEPS_AROUND = (32, 12, 8, 4)  # In each round, which has an equal share of the work.
_NEARLY_PERFECT, _WIDEST_BEAM = 1.1, 30_000


def _largest_first(patches: Sequence[Patch]) -> list[int]:
    return sorted(range(len(patches)), key=lambda n: -len(patches[n].labels))


def _swept_around(
    part: Part, chip: Chip, perfect: Patch, best: Patch | None, work: float
) -> Patch | None:
    """Try to improve on ``best`` by sweeps that leave the blocked sites of a chip empty.

    Each sweep has its own plan, and starts where the ``perfect`` patch would meet few such
    sites. The beams get wider until a patch has hardly more qubits than that one.
    """
    if not work or part.spare_work or not can_sweep(part.labels):
        return best
    steps, a_plan = part.planning(work / 16)
    a_state = Sweep.planned(part.labels, steps, part.name, None).work
    share = work / len(_SWEEPS_AROUND)
    for count in _SWEEPS_AROUND:
        if best and len(best.labels) <= _NEARLY_PERFECT * len(perfect.labels):
            break
        windows = chip.clearest_windows((max(perfect.shape), min(perfect.shape)), count)
        size = int(np.clip((share / count - a_plan) / a_state, 1, _WIDEST_BEAM))
        bound = len(best.labels) if best else int(np.count_nonzero(~chip.is_blocked)) + 1
        search = partial(_swept_in, part, windows, steps, size, bound)
        found = part.searched(search, list(range(count)), share)
        best = min(found.values(), key=lambda patch: patch.cost, default=best)
    return best


def _swept_in(
    part: Part, windows: list[np.ndarray], steps: int, size: int, bound: int, n: int
) -> Patch | None:
    name = f"{part.name} around {len(windows)} {n}"
    rows, columns = windows[n].shape
    return Sweep.planned(part.labels, steps, name, (rows, columns)).search(size, bound, windows[n])


def around_dead_sites(
    parts: Sequence[Part],
    patches: Sequence[Patch],
    works: Sequence[float],
    shape: Shape,
    dead: tuple[Cell, ...],
) -> Patch | None:
    """Place all parts, given their best ``patches`` on a perfect chip. None means failure."""
    chip = Chip(shape, dead)
    for n in _largest_first(patches):
        others = sorted(parts[n].found, key=lambda own: own.cost)[:_MOST_ALTERNATIVES]
        best = next((own for own in (patches[n], *others) if chip.has_room(own)), None)
        best = _swept_around(parts[n], chip, patches[n], best, works[n])
        if best is None or not chip.add(best):
            return None
    return chip.placed


def shape_that_fits(patches: Sequence[Patch], shape: Shape, dead: tuple[Cell, ...]) -> Shape | None:
    """Add working rows and columns to the chip, until these patches fit it as they are."""
    largest = patches[_largest_first(patches)[0]].shape
    least = sorted(largest, reverse=shape[0] > shape[1])
    for step in itertools.count():
        more = step + step * step // 8
        larger = max(shape[0], least[0]) + more, max(shape[1], least[1]) + more
        if larger[0] * larger[1] > MOST_SITES:
            break
        chip = Chip(larger, dead)
        if all(chip.add(patches[n]) for n in _largest_first(patches)):
            return larger
    return None
