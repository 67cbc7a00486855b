"""The study's questions. docs/annealing-study.md has their criteria in words.

Each is a difference between two sides, on the same fresh instances. Whatever a side leaves open,
such as its penalty or its decoder, is chosen on the pilots.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from paritylab.annealing.classical_recipes import NOISY_SIGNS
from paritylab.problems.families import CUBIC, DENSE, REGULAR
from paritylab.studies.annealing.conditions import (
    FINALISTS,
    Condition,
    conditions,
    reference,
    under,
    up_to,
)
from paritylab.studies.annealing.settings import (
    BLIND,
    BUDGET,
    CONTROL,
    CONTROLS,
    DESCENDS,
    EARLY,
    FREE,
    GRID,
    HARDWARE,
    IN_RANGE,
    LATE,
    MINOR,
    ON_CHIP,
    PARITY,
    PATH_INTEGRAL,
    PRICE_OF_THE_SEARCH,
    QUICK_DECODERS,
    RANDOM,
    REDUCTION,
    SEARCH,
    SEARCHING_DECODER,
    SEES_J,
    SOLVED,
    SUCCESS,
    WITH_ERRORS,
    Plan,
    Selection,
    Wanted,
    with_descents,
)

_WEAK, _STRONG = 0.5, 8
UNPUBLISHED = "not in the paper"
PARITY_VS_MINOR, PRIMARY = "anneal-parity-vs-minor", "cubic-beats-no-annealer"
EQUAL_WORK = "cubic-parity-at-equal-work"


class Contrast(NamedTuple):
    """A question, as the difference between a ``first`` and a ``second`` side in a ``measure``."""

    figure: str
    ending: str
    title: str
    claim: str
    first: Wanted
    second: Wanted
    regime: str = FREE
    paper: str = UNPUBLISHED
    measure: str = SUCCESS
    is_short: bool = False  # Whether it is judged at the shortest run, and not the longest.
    in_hindsight: bool = False  # Whether the second side is tuned on the fresh instances instead.
    uses_extra_instances: bool = False

    @property
    def id(self) -> str:
        return self.figure + self.ending

    def judged_at(self, plan: Plan) -> Condition:
        usual = reference(plan, self.regime)
        return usual._replace(sweeps=plan.sweeps[0]) if self.is_short else usual

    def shown_at(self, plan: Plan) -> list[Condition]:
        if self.is_short:  # The others are those of the question with no such limit.
            return [self.judged_at(plan)]
        own = self.regime, PATH_INTEGRAL
        return [one for one in conditions(plan) if (one.regime, one.method) == own]


def _parity(**wanted: object) -> Wanted:
    return {"route": PARITY, **wanted}


def _decoder_or_schedule(plan: Plan) -> Iterator[Contrast]:
    weak, strong = (
        min(plan.penalties[1:], key=lambda c: abs(np.log(c / x))) for x in (_WEAK, _STRONG)
    )
    figure = "anneal-decoder-or-schedule"
    yield Contrast(
        figure,
        "",
        f"F^(n) at c = {strong:g} − trees at c = {weak:g}",
        "Starting from spanning trees under a strong penalty, changing the decoder to F^(n) helps "
        "more than weakening the penalty",
        _parity(decoder="iterated", penalty=strong),
        _parity(decoder="spanning-tree", penalty=weak),
        paper="either may explain Albash et al.'s result",
    )
    for name, shown in (("iterated", "F^(n)"), ("nearest", "nearest")):
        for word, c in (("strong", strong), ("weak", weak)):
            yield Contrast(
                figure,
                f"-{name}-{word}",
                f"{shown} − trees, at c = {c:g}",
                f"Under a {word} penalty, {shown} beats spanning trees on the same anneals",
                _parity(decoder=name, penalty=c),
                _parity(decoder="spanning-tree", penalty=c),
            )
    yield Contrast(
        figure,
        "-weakening",
        f"F^(n) at c = {weak:g} − at c = {strong:g}",
        "F^(n) does better under a weak penalty than under a strong one",
        _parity(decoder="iterated", penalty=weak),
        _parity(decoder="iterated", penalty=strong),
    )


def _parity_against_minor() -> Iterator[Contrast]:
    better = "The parity layout beats the better of Chimera and Zephyr"
    variants = (
        ("", "the better chip", better, BLIND, FREE),
        (
            "-chimera",
            "Chimera",
            "The parity layout beats a minor embedding in Chimera",
            BLIND,
            FREE,
        ),
        (
            "-sees-j",
            "chip, both use J",
            f"{better} when both decoders use the couplings",
            SEES_J,
            FREE,
        ),
        ("-descends", "chip, both descend", f"{better} when both end by descent", DESCENDS, FREE),
        ("-in-range", "chip, in range", f"{better} when all terms fit one range", BLIND, IN_RANGE),
        ("-with-errors", "chip, with errors", f"{better} under control errors", BLIND, WITH_ERRORS),
        ("-hardware", "chip, device's ranges", f"{better} in a device's ranges", BLIND, HARDWARE),
    )
    for ending, title, claim, kind, regime in variants:
        chips = "chimera" if ending == "-chimera" else ["chimera", "zephyr"]
        sides = _parity(help=up_to(kind)), {"route": chips, "help": up_to(kind)}
        yield Contrast(PARITY_VS_MINOR, ending, f"parity − {title}", claim, *sides, regime)
    layout = _parity(help=BLIND)
    chip = {"route": ["chimera", "zephyr"], "help": BLIND}
    for ending, title, claim, measure, is_short in (
        ("-solved", "solved", f"{better} in the share of instances solved", SOLVED, False),
        ("-short", "short runs", f"{better} with the shortest anneals", SUCCESS, True),
        (
            "-short-solved",
            "short runs, solved",
            f"{better} in the share of instances that the shortest anneals solve",
            SOLVED,
            True,
        ),
    ):
        usual = Contrast(PARITY_VS_MINOR, ending, f"parity − chip, {title}", claim, layout, chip)
        yield usual._replace(measure=measure, is_short=is_short)


def _dense(plan: Plan) -> Iterator[Contrast]:
    yield Contrast(
        "anneal-decoding-pays",
        "",
        "best blind decoder − none",
        "On a simulated quantum annealer, decoding the parity layout beats not decoding it",
        _parity(help=BLIND),
        _parity(decoder="none"),
        paper="expected, but not tested",
    )
    yield Contrast(
        "anneal-decoding-pays",
        "-trees",
        "spanning trees − none",
        "On a simulated quantum annealer, a vote over spanning trees beats not decoding",
        _parity(decoder="spanning-tree"),
        _parity(decoder="none"),
    )
    yield from _decoder_or_schedule(plan)
    yield from _parity_against_minor()
    yield Contrast(
        "anneal-penalty-helps",
        "",
        "nearest: best c > 0 − c = 0",
        "With the decoder nearest, the best penalty beats no penalty at all",
        _parity(decoder="nearest", penalty=plan.penalties[1:]),
        _parity(decoder="nearest", penalty=0),
    )
    yield Contrast(
        "anneal-penalty-helps",
        "-own-schedule",
        "nearest: C early or late − in step",
        "With the decoder nearest, a schedule of their own for the constraints helps",
        _parity(decoder="nearest", shape=[EARLY, LATE]),
        _parity(decoder="nearest"),
    )
    for ending, name in (("", "nearest"), ("-iterated", "iterated"), ("-sees-j", "lowest-energy")):
        yield Contrast(
            "anneal-beats-no-annealer",
            ending,
            f"{name}: annealed − control",
            f"With the decoder {name}, annealing the parity layout beats the best simple "
            "classical recipe",
            _parity(decoder=name),
            {"route": CONTROL, "decoder": name},
        )
    yield Contrast(
        "anneal-beats-no-annealer",
        "-scaled",
        "nearest: scale tuned − control",
        "With its energy scale tuned too, annealing the layout beats the best simple recipe",
        _parity(decoder="nearest"),
        {"route": CONTROL, "decoder": "nearest"},
        HARDWARE,
    )
    yield Contrast(
        "anneal-beats-no-annealer",
        "-noisy-signs",
        "nearest: annealed − noisy signs",
        "With the decoder nearest, annealing the parity layout beats noisy signs of the couplings",
        _parity(decoder="nearest"),
        {"route": CONTROL, "decoder": "nearest", "shape": NOISY_SIGNS},
    )
    yield Contrast(
        "anneal-beats-no-annealer",
        "-search",
        "using J: annealed − search alone",
        "Annealing the parity layout beats one run of the decoder's search on the true couplings",
        _parity(help=up_to(SEES_J)),
        {"route": SEARCH},
    )


_SPOKEN = {
    PARITY: "the layout with ideal checks",
    GRID: "the layout on a grid",
    ON_CHIP: "the layout on Zephyr",
    REDUCTION: "the reduction to pairs on Zephyr",
    MINOR: "the minor embedding in Zephyr",
    CONTROL: "the best simple classical recipe",
    SEARCH: "the search alone",
    RANDOM: "random starts",
}


def _between(figure: str, ending: str, first: str, second: str, kind: str = BLIND) -> Contrast:
    problems = "three-body problems" if figure.startswith(CUBIC) else "3-regular graphs"
    more = ", when both end by descent" if kind == DESCENDS else ""
    title = f"{_SPOKEN[first]} − {_SPOKEN[second]}{more}".replace("the ", "")
    claim = f"On {problems}, {_SPOKEN[first]} beats {_SPOKEN[second]}{more}"
    ours, theirs = (
        {"route": route, "help": up_to(SEES_J if route == SEARCH else kind)}
        for route in (first, second)
    )
    return Contrast(figure, ending, title, claim, ours, theirs, HARDWARE)


def _within_budget(route: str, price: int = PRICE_OF_THE_SEARCH) -> Wanted:
    """Allow the whole budget for descents, or the search at its price and then descents."""
    quick = [with_descents(name, BUDGET) for name in QUICK_DECODERS]
    return {"route": route, "decoder": [with_descents(SEARCHING_DECODER, BUDGET - price), *quick]}


def _at_equal_work() -> Iterator[Contrast]:
    variants = (
        ("", REDUCTION, PRICE_OF_THE_SEARCH, "at equal work"),
        ("-free-search", REDUCTION, 0, "at equal descents with its search free"),
        ("-random", RANDOM, PRICE_OF_THE_SEARCH, "at equal work"),
    )
    for ending, rival, price, terms in variants:
        yield Contrast(
            EQUAL_WORK,
            ending,
            f"{_SPOKEN[ON_CHIP]} − {_SPOKEN[rival]}, {terms}".replace("the ", ""),
            f"On three-body problems, {_SPOKEN[ON_CHIP]} beats {_SPOKEN[rival]} {terms}",
            _within_budget(ON_CHIP, price),
            _within_budget(rival),
            HARDWARE,
        )


def contrasts(kind: str, plan: Plan) -> list[Contrast]:
    """List the questions that are asked of one kind of problem."""
    if kind == DENSE:
        return list(_dense(plan))
    if kind == REGULAR:
        return [
            _between("sparse-parity-vs-minor", "", ON_CHIP, MINOR),
            _between("sparse-parity-vs-minor", "-grid", GRID, MINOR),
            _between("sparse-parity-vs-minor", "-descends", ON_CHIP, MINOR, DESCENDS),
        ]
    primary = _between(PRIMARY, "", PARITY, CONTROL)._replace(uses_extra_instances=True)
    return [
        primary,
        primary._replace(
            ending="-hindsight",
            title=f"{primary.title}, in hindsight",
            claim=f"{primary.claim}, even with the recipe chosen in hindsight",
            in_hindsight=True,
        ),
        primary._replace(
            ending="-noisy-signs",
            title="layout with ideal checks − noisy signs",
            claim=f"On three-body problems, {_SPOKEN[PARITY]} beats noisy signs",
            second=primary.second | {"shape": NOISY_SIGNS},
        ),
        _between(PRIMARY, "-grid", GRID, CONTROL),
        _between(PRIMARY, "-zephyr", ON_CHIP, CONTROL),
        _between(PRIMARY, "-search", PARITY, SEARCH),
        _between("cubic-parity-vs-reduction", "", ON_CHIP, REDUCTION),
        _between("cubic-parity-vs-reduction", "-descends", ON_CHIP, REDUCTION, DESCENDS),
        _between("cubic-grid-costs", "", PARITY, GRID),
        *_at_equal_work(),
    ]


def for_the_primary_test(plan: Plan) -> list[Selection]:
    """Select the layout's best setting, and every setting of the cheap control."""
    test = contrasts(CUBIC, plan)[0]
    every = len(plan.runs(CONTROL))
    return [Selection(under(test.judged_at(plan), test.first)), Selection(test.second, count=every)]


def for_equal_work(plan: Plan, is_final: bool) -> list[Selection]:
    """Select settings for the budget, in the same two rounds as without a budget."""
    longest = reference(plan, HARDWARE)
    routes = [route for route in plan.routes if route != SEARCH]
    if not is_final:
        return [Selection(under(longest, _within_budget(route))) for route in routes]
    screened = longest._replace(sweeps=plan.screened)
    return [
        Selection(under(screened, _within_budget(route)), count=FINALISTS, sweeps=longest.sweeps)
        for route in routes
        if route not in CONTROLS
    ]


def for_the_dense_questions(plan: Plan) -> list[Selection]:
    """Select the settings of the dense questions. The sparse ones need no further settings."""
    return [
        Selection(under(condition, side), one.measure)
        for one in _dense(plan)
        for condition in one.shown_at(plan)
        for side in (one.first, one.second)
    ]
