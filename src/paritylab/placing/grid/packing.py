"""Put the separate parts of a layout side by side, in a small box."""

import math
from itertools import count

from paritylab.placing.grid.patch import Patch, Shape


def _in_columns(parts: list[Patch], columns: int) -> Patch | None:
    """Put each part in the first place where its cells are free, turning it if that helps."""
    whole = Patch()
    first_free = 0
    for part in parts:
        ways = [part.moved((0, 0), turned) for turned in (False, True)]
        ways = [way for way in ways if way.shape[1] <= columns]
        ways.sort(key=lambda way: way.shape[0])
        if not ways:
            return None
        while divmod(first_free, columns) in whole.labels:
            first_free += 1
        # A way is tried with its first cell on each free cell in turn.
        anchored = [(way, min(way.labels)[1], way.shape[1]) for way in ways]
        places = (
            (way, row, column - offset)
            for row, column in (divmod(n, columns) for n in count(first_free))
            for way, offset, width in anchored
            if 0 <= column - offset <= columns - width
        )
        for way, top, left in places:
            if all((top + row, left + column) not in whole.labels for row, column in way.labels):
                moved = way.moved((top, left))
                whole.labels |= moved.labels
                whole.checks += moved.checks
                break
    return whole


def packed(parts: list[Patch], shape: Shape | None) -> Patch:
    """Pack the parts within ``shape`` if possible, and otherwise in the smallest box tried."""
    parts = sorted(parts, key=lambda part: -len(part.labels))
    side = math.isqrt(sum(len(part.labels) for part in parts) - 1) + 1
    least = max(side // 2, *(min(part.shape) for part in parts))
    widths = {max(width, least) for width in (*parts[0].shape, side, side + 1, side * 3 // 2)}
    tried = (_in_columns(parts, width) for width in sorted({*widths, *(shape or ())}))
    best = min(
        filter(None, tried),
        key=lambda own: (bool(shape and not own.fits(shape)), own.cost, max(own.shape)),
    )
    rows, columns = best.shape
    is_turned = rows > columns if not shape else rows > shape[0] or columns > shape[1]
    return best.moved((0, 0), is_turned)
