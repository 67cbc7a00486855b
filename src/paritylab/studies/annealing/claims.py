"""The answers to the study's questions, from the fresh instances."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from paritylab.statistics import intervals
from paritylab.statistics.claims import OURS, Claim
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.studies.annealing.analysis import columns_of, family_columns
from paritylab.studies.annealing.conditions import Condition, reference, under
from paritylab.studies.annealing.outcomes import Outcomes
from paritylab.studies.annealing.questions import (
    EQUAL_WORK,
    PARITY_VS_MINOR,
    PRIMARY,
    UNPUBLISHED,
    Contrast,
    contrasts,
)
from paritylab.studies.annealing.settings import BLIND, PARITY, SOLVED, TIME


class Gap(NamedTuple):
    """A paired difference: its value on ``each`` fresh instance, and its ``resampled`` means.

    ``trials`` counts the reads behind each side. ``uncoupled`` counts the families in which a
    side's best penalty switches its couplers off.
    """

    each: np.ndarray
    resampled: np.ndarray
    trials: int
    uncoupled: int = 0

    def estimate(self) -> Estimate:
        """Return the bootstrap interval, widened to Student's and to allow a few more hits."""
        value, least = float(self.each.mean()), float(intervals.wilson(0, self.trials)[1])
        least = max(least, min(1.0, float(intervals.half_width(self.each))))
        wide = intervals.percentiles(value, self.resampled, self.resampled, len(self.each))
        return wide._replace(low=min(wide.low, value - least), high=max(wide.high, value + least))


def gap(families: Sequence[Outcomes], contrast: Contrast, condition: Condition) -> Gap | None:
    """Measure a contrast over these families.

    Return None if a side was not run under the condition.
    """
    each = []
    resampled = []
    trials = 0
    uncoupled = 0
    for at in families:
        first, second = (
            at.tuned(under(condition, side), contrast.measure)
            for side in (contrast.first, contrast.second)
        )
        if not (first and second):
            return None
        if contrast.in_hindsight:
            second = max(at.measured(under(condition, contrast.second)), key=lambda s: s.hits.sum())
        own = first.values(contrast.measure) - second.values(contrast.measure)
        each.append(own)
        resampled.append(own[intervals.resample(len(own), at.family.terms)].mean(axis=1))
        trials += len(own) * (1 if contrast.measure == SOLVED else first.reads)
        uncoupled += first.is_uncoupled or (
            second.is_uncoupled and "penalty" not in contrast.second
        )
    return Gap(np.concatenate(each), np.mean(resampled, axis=0), trials, uncoupled)


def contrast_table(families: Sequence[Outcomes]) -> pd.DataFrame:
    """Tabulate every question at every size, under every condition of its regime."""
    return pd.DataFrame(
        {"figure": one.figure, "id": one.id, "title": one.title}
        | family_columns(at)
        | condition._asdict()
        | {"reference": condition == one.judged_at(at.plan)}
        | columns_of("difference", found.estimate(), "")
        | {"instances": len(found.each), "uncoupled": bool(found.uncoupled)}
        for at in families
        for one in contrasts(at.family.kind, at.plan)
        for condition in one.shown_at(at.plan)
        if not (one.uses_extra_instances and one.ending)
        and one.figure != EQUAL_WORK
        and (found := gap([at], one, condition))
    )


def contrast_claims(
    families: Sequence[Outcomes], primary: Outcomes | None = None, larger: Outcomes | None = None
) -> Iterator[Claim]:
    """Make the claims about families of one kind.

    Two questions use only the ``primary`` one.

    ``larger`` is that family with its extra instances.
    """
    plan = families[0].plan
    for one in contrasts(families[0].family.kind, plan):
        own = families
        scope = "the instances of all sizes"
        if primary and one.figure in (PRIMARY, EQUAL_WORK):
            own = [larger if larger and one.uses_extra_instances else primary]
            scope = f"instances of {primary.family.triples} terms on {primary.family.K} variables"
        if found := gap(own, one, one.judged_at(plan)):
            what = "the share solved" if one.measure == SOLVED else "success probability"
            if found.uncoupled:
                where = f" in {found.uncoupled} of {len(own)} families" if len(own) > 1 else ""
                scope += f", with the layout uncoupled{where}, since its best penalty is 0"
            yield Claim(
                one.id,
                one.claim,
                one.paper,
                f"{what}, {one.title}, mean over {scope}",
                found.estimate(),
                values=found.each,
                least=0,
                strict=True,
                source=OURS,
            )


def size_claims(sizes: Sequence[Outcomes]) -> Iterator[Claim]:
    """Make the claims on how the triangle's standing against minor embedding depends on K."""
    plan = sizes[0].plan
    (contrast,) = (
        one for one in contrasts(sizes[0].family.kind, plan) if one.id == PARITY_VS_MINOR
    )
    if len(sizes) > 1:
        small, large = (gap([sizes[n]], contrast, reference(plan)) for n in (0, -1))
        assert small and large
        change = Gap(
            large.each - small.each.mean(), large.resampled - small.resampled, large.trials
        )
        yield Claim(
            f"{PARITY_VS_MINOR}-with-size",
            "The parity layout's success minus the better minor embedding's rises with K",
            UNPUBLISHED,
            f"their difference in success at K = {sizes[-1].family.K} minus that at "
            f"K = {sizes[0].family.K}",
            change.estimate(),
            least=0,
            strict=True,
            source=OURS,
        )
    for at in sizes:
        chip, layout = (
            at.tuned(under(reference(plan), side | {"sweeps": plan.sweeps}), TIME)
            for side in (contrast.second, {"route": PARITY, "help": BLIND})
        )
        assert chip and layout
        yield Claim(
            f"{PARITY_VS_MINOR}-time-K{at.family.K}",
            f"At K = {at.family.K} and its best run length, the layout has a shorter time to "
            "solution than the better minor embedding",
            UNPUBLISHED,
            "the embedding's median time to solution over the layout's, which is only a bound "
            "where either is censored",
            intervals.censored_estimate(
                _ratio_of_medians, chip.sweeps_to_solution, layout.sweeps_to_solution, paired=True
            ),
            least=1,
            strict=True,
            source=OURS,
        )


def _ratio_of_medians(above: Censored, below: Censored) -> Censored:
    return intervals.median(above).over(intervals.median(below))
