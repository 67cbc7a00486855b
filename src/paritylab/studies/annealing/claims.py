"""The study's questions. docs/annealing.md has their criteria in words.

Each is a difference in success an anneal between two sides, on the same fresh instances. Whatever
a side leaves open, such as its penalty or its decoder, is chosen on the pilots.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from paritylab.statistics.claims import OURS, Claim
from paritylab.statistics.intervals import Estimate, percentiles, wilson
from paritylab.studies.annealing.analysis import Condition, conditions, reference, under, up_to
from paritylab.studies.annealing.outcomes import Outcomes, Wanted
from paritylab.studies.annealing.settings import (
    BLIND,
    CONTROL,
    DESCENDS,
    EARLY,
    FREE,
    IN_RANGE,
    LATE,
    PARITY,
    SEES_J,
    WITH_ERRORS,
    Plan,
)

_WEAK, _STRONG = 0.5, 8
_UNPUBLISHED = "not in the paper"


class Contrast(NamedTuple):
    """Its id is the name of its ``figure``, followed by its ``ending``."""

    figure: str
    ending: str
    title: str
    claim: str
    first: Wanted
    second: Wanted
    regime: str = FREE
    paper: str = _UNPUBLISHED


def _parity(**wanted: object) -> Wanted:
    return {"encoding": PARITY, **wanted}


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
        ("-sees-j", "chip, both see J", f"{better} when both decoders see J", SEES_J, FREE),
        ("-descends", "chip, both descend", f"{better} when both end by descent", DESCENDS, FREE),
        ("-in-range", "chip, in range", f"{better} when all terms fit one range", BLIND, IN_RANGE),
        ("-with-errors", "chip, with errors", f"{better} under control errors", BLIND, WITH_ERRORS),
    )
    for ending, title, claim, kind, regime in variants:
        chips = "chimera" if ending == "-chimera" else ["chimera", "zephyr"]
        sides = _parity(help=up_to(kind)), {"encoding": chips, "help": up_to(kind)}
        yield Contrast("anneal-parity-vs-minor", ending, f"parity − {title}", claim, *sides, regime)


def contrasts(plan: Plan) -> Iterator[Contrast]:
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
            f"With the decoder {name}, annealing the parity layout beats flipping the couplings' "
            "signs at random",
            _parity(decoder=name),
            {"encoding": CONTROL, "decoder": name},
        )


class _Gap(NamedTuple):
    """On each fresh instance, the resampled means, and the reads behind each side."""

    each: np.ndarray
    resampled: np.ndarray
    reads: int

    def estimate(self) -> Estimate:
        """Where no read differs, one more hit on either side is still possible."""
        value, least = float(self.each.mean()), float(wilson(0, self.reads)[1])
        wide = percentiles(value, self.resampled, self.resampled, len(self.each))
        return wide._replace(low=min(wide.low, value - least), high=max(wide.high, value + least))


def _gap(sizes: Sequence[Outcomes], contrast: Contrast, condition: Condition) -> _Gap | None:
    """Over these sizes together. None if a side was not run under this condition."""
    each, resampled = [], []
    for at in sizes:
        first, second = (
            at.tuned(under(condition, side)) for side in (contrast.first, contrast.second)
        )
        if not (first and second):
            return None
        each.append(first.success - second.success)
        resampled.append(first.resampled - second.resampled)
    every = np.concatenate(each)
    return _Gap(every, np.mean(resampled, axis=0), sizes[0].reads * len(every))


def contrast_table(sizes: Sequence[Outcomes], plan: Plan) -> pd.DataFrame:
    """Every question at every size, under every condition of its regime."""
    rows = [
        (
            one.figure,
            one.figure + one.ending,
            one.title,
            at.K,
            *condition,
            is_judged,
            *gap.estimate(),
        )
        for one in contrasts(plan)
        for condition in conditions(plan)
        if condition.regime == one.regime
        for is_judged in [condition == reference(plan, one.regime)]
        for at in sizes
        if (gap := _gap([at], one, condition))
    ]
    names = ["figure", "id", "title", "K", *Condition._fields, "reference"]
    return pd.DataFrame(rows, columns=[*names, "difference", "low", "high", "instances"])


def anneal_claims(sizes: Sequence[Outcomes], plan: Plan) -> Iterator[Claim]:
    for one in contrasts(plan):
        condition = reference(plan, one.regime)
        if gap := _gap(sizes, one, condition):
            quantity = f"success an anneal, {one.title}, mean over the instances of all sizes"
            name = one.figure + one.ending
            yield Claim(
                name,
                one.claim,
                one.paper,
                quantity,
                gap.estimate(),
                values=gap.each,
                least=0,
                strict=True,
                source=OURS,
            )
        if one.figure + one.ending == "anneal-parity-vs-minor" and len(sizes) > 1:
            small, large = (_gap([sizes[n]], one, condition) for n in (0, -1))
            assert small and large
            change = _Gap(
                large.each - small.each.mean(), large.resampled - small.resampled, large.reads
            )
            yield Claim(
                "anneal-parity-vs-minor-with-size",
                "The parity layout's success minus the better minor embedding's rises with K",
                _UNPUBLISHED,
                f"their difference in success at K = {sizes[-1].K} minus that at K = {sizes[0].K}",
                change.estimate(),
                least=0,
                strict=True,
                source=OURS,
            )
