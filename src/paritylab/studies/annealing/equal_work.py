"""Tabulate success against the classical work on one read, for each route and random starts."""

from itertools import product

import pandas as pd

from paritylab.statistics import intervals
from paritylab.statistics.intervals import Censored
from paritylab.studies.annealing.analysis import columns_of, family_columns, setting_columns
from paritylab.studies.annealing.conditions import reference, under
from paritylab.studies.annealing.outcomes import Outcomes
from paritylab.studies.annealing.settings import (
    DESCENTS,
    FIRST_DECODERS,
    HARDWARE,
    with_descents,
)

MEASURED_TIMES = ["microseconds", "microseconds_low", "microseconds_high"]


def work_table(at: Outcomes) -> pd.DataFrame:
    """Give a row for each route, first decoder and budget, at the longest run.

    The time is the median over the fresh instances of the CPU time for one read.
    """
    rows = []
    condition = reference(at.plan, HARDWARE)
    for route, first, descents in product(at.plan.routes, FIRST_DECODERS, DESCENTS):
        wanted = {"route": route, "decoder": with_descents(first, descents)}
        if best := at.tuned(under(condition, wanted)):
            times = Censored.of(1e6 * best.seconds, True)
            rows.append(
                family_columns(at)
                | {"route": route, "first_decoder": first, "descents": descents}
                | setting_columns(best, "scale", "sweeps")
                | columns_of("success", best.success, "")
                | {"instances": len(best.hits), "reads": best.reads}
                | columns_of("microseconds", intervals.censored_estimate(intervals.median, times))
            )
    return pd.DataFrame(rows)
