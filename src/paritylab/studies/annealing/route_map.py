"""Tabulate which route wins for each family and run length, and whether it needs its annealer."""

from collections.abc import Iterator, Sequence

import pandas as pd

from paritylab.problems.families import DENSE
from paritylab.statistics.differences import pairs_among, widened
from paritylab.studies.annealing.analysis import Row, columns_of
from paritylab.studies.annealing.claims import gap
from paritylab.studies.annealing.conditions import Cell, Condition, reference
from paritylab.studies.annealing.outcomes import Outcomes
from paritylab.studies.annealing.questions import Contrast
from paritylab.studies.annealing.settings import (
    BLIND,
    CONTROL,
    CONTROLS,
    HARDWARE,
    PARITY,
    SEARCH,
    UNENCODED,
    Wanted,
)


def _on_hardware(at: Outcomes) -> list[str]:
    """List the routes that hardware can run. Only the triangle's ideal checks are local."""
    ideal = {"qac", UNENCODED, *CONTROLS} | (set() if at.family.kind == DENSE else {PARITY})
    return [route for route in at.plan.routes if route not in ideal]


def clear_winner(at: Outcomes, sides: dict[str, Wanted], condition: Condition) -> str | None:
    """Name the route that simultaneous intervals put above all the others, if there is one."""

    def is_ahead(first: str, second: str) -> bool:
        found = gap([at], Contrast("", "", "", "", sides[first], sides[second]), condition)
        return bool(found and widened(found.estimate(), pairs_among(len(sides))).low > 0)

    leaders = (one for one in sides if all(is_ahead(one, other) for other in sides.keys() - {one}))
    return next(leaders, None)


def _rows(at: Outcomes) -> Iterator[Row]:
    controls = {CONTROL: {"route": CONTROL, "help": BLIND}, SEARCH: {"route": SEARCH}}
    for sweeps in at.plan.sweeps:
        condition = reference(at.plan, HARDWARE)._replace(sweeps=sweeps)
        sides = {route: Cell(condition, BLIND, route).wanted for route in _on_hardware(at)}
        tuned = {route: best for route, wanted in sides.items() if (best := at.tuned(wanted))}
        winner = clear_winner(at, {route: sides[route] for route in tuned}, condition)
        for route, best in tuned.items():
            wanted = sides[route]
            row = {"sweeps": sweeps, "route": route} | columns_of("success", best.success, "")
            for name, control in controls.items():
                alone = at.tuned(control)
                ahead = gap([at], Contrast("", "", "", "", wanted, control), condition)
                assert alone and ahead
                name = name.replace("-", "_")
                row |= {name: alone.success.value} | columns_of(f"over_{name}", ahead.estimate())
            yield row | {
                "instances": len(best.hits),
                "uncoupled": best.is_uncoupled,
                "winner": route == winner,
            }


def map_table(families: Sequence[Outcomes]) -> pd.DataFrame:
    """Tabulate every route that hardware can run, in a device's ranges, beside two controls."""
    return pd.DataFrame(
        {"problems": at.family.kind, "K": at.family.K, "terms": at.family.terms} | row
        for at in sorted(families, key=lambda at: (at.family.terms / at.family.K, at.family.K))
        for row in _rows(at)
    )
