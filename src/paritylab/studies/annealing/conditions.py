"""The conditions under which routes are compared, and the settings that each comparison needs."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from paritylab.studies.annealing.settings import (
    BLIND,
    CONTROLS,
    HELP,
    IN_STEP,
    PATH_INTEGRAL,
    SEARCH,
    SEES_J,
    TIME,
    Plan,
    Selection,
    Wanted,
)

FINALISTS = 3


class Condition(NamedTuple):
    schedule: str
    millikelvin: float
    sweeps: int
    regime: str
    method: str = PATH_INTEGRAL


def conditions(plan: Plan) -> list[Condition]:
    return [
        Condition(*one, method)
        for method in plan.methods
        for lengths in [plan.sweeps if method == PATH_INTEGRAL else plan.sweeps[-1:]]
        for one in product(plan.schedules, plan.millikelvin, lengths, plan.regimes)
    ]


def reference(plan: Plan, regime: str | None = None) -> Condition:
    """Return the condition of the claims: first schedule, lowest temperature and longest run."""
    regime = regime or plan.regimes[0]
    return Condition(plan.schedules[0], plan.millikelvin[0], plan.sweeps[-1], regime)


def up_to(kind: str) -> tuple[str, ...]:
    return HELP[: HELP.index(kind) + 1]


def under(condition: Condition, wanted: Wanted) -> Wanted:
    """Add the condition to the wanted settings, unless the route is a control with no anneal."""
    is_control = wanted["route"] in CONTROLS
    return wanted if is_control else {**condition._asdict(), "shape": IN_STEP, **wanted}


class Cell(NamedTuple):
    """A route under one condition, with one ``kind`` of help from its decoder."""

    condition: Condition
    kind: str
    route: str

    @property
    def wanted(self) -> Wanted:
        return under(self.condition, {"route": self.route, "help": up_to(self.kind)})


def cells(plan: Plan, kinds: tuple[str, ...]) -> Iterator[Cell]:
    """Yield the cells of the tables. The search alone uses J, so it never counts as blind."""
    for condition, kind, route in product(conditions(plan), kinds, plan.routes):
        if (route, kind) != (SEARCH, BLIND):
            yield Cell(condition, kind, route)
        elif SEES_J not in kinds:
            yield Cell(condition, SEES_J, route)


def timed_cells(plan: Plan, kinds: tuple[str, ...]) -> Iterator[tuple[Cell, Wanted]]:
    """Yield each route that anneals, with its run length left open."""
    for cell in cells(plan, kinds):
        if cell.condition == reference(plan, cell.condition.regime) and cell.route not in CONTROLS:
            yield cell, cell.wanted | {"sweeps": plan.sweeps}


def for_the_tables(plan: Plan, kinds: tuple[str, ...]) -> list[Selection]:
    timed = [Selection(wanted, TIME) for _, wanted in timed_cells(plan, kinds)]
    return [Selection(cell.wanted) for cell in cells(plan, kinds)] + timed


def finalists(plan: Plan) -> list[Selection]:
    """Select, for each longer run, every route's best settings at the screened length."""
    return [
        Selection(cell.wanted | {"sweeps": plan.screened}, count=FINALISTS, sweeps=sweeps)
        for cell in cells(plan, (BLIND,))
        for sweeps in [cell.condition.sweeps]
        if sweeps > plan.screened and cell.route not in CONTROLS
    ]
