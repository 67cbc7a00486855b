"""Place the parts of a problem on a chip with dead sites.

A part's best patch is first shifted, turned and mirrored. If it fits nowhere, the other patches
that its searches have found are tried, and then sweeps that steer round the blocked sites.
"""

from collections.abc import Sequence
from itertools import count

from paritylab.placing.grid.chip import MOST_SITES, Chip
from paritylab.placing.grid.part import Part
from paritylab.placing.grid.patch import Cell, Patch, Shape

_MOST_ALTERNATIVES = 300


def _largest_first(patches: Sequence[Patch]) -> list[int]:
    return sorted(range(len(patches)), key=lambda n: -len(patches[n].labels))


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
        best = parts[n].swept_around(chip, patches[n], best, works[n])
        if best is None or not chip.add(best):
            return None
    return chip.placed


def shape_that_fits(patches: Sequence[Patch], shape: Shape, dead: tuple[Cell, ...]) -> Shape | None:
    """Add working rows and columns to the chip, until these patches fit it as they are."""
    largest = patches[_largest_first(patches)[0]].shape
    least = sorted(largest, reverse=shape[0] > shape[1])
    for step in count():
        more = step + step * step // 8
        larger = max(shape[0], least[0]) + more, max(shape[1], least[1]) + more
        if larger[0] * larger[1] > MOST_SITES:
            break
        chip = Chip(larger, dead)
        if all(chip.add(patches[n]) for n in _largest_first(patches)):
            return larger
    return None
