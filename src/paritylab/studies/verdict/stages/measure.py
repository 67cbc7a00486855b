"""Run one method on the fresh instances of one size, and time its steps apart from that.

The instances take the tunings in turn, so that their spread includes that of tuning.
"""

import pandas as pd

from paritylab.io.stored import parquet
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.searches import Search
from paritylab.studies.verdict.files import as_columns, read_choices, read_instances
from paritylab.studies.verdict.methods import METHODS, Method, Setting
from paritylab.studies.verdict.restarts import search_for, spend
from paritylab.studies.verdict.settings import Measurement

_ENOUGH_HITS = 100
_TIMED_SHARE = 1 / 12  # This share of an instance's budget is timed.


def _times(
    search: Search, method: Method, K: int, setting: Setting, seconds: float
) -> tuple[float, float]:
    """Measure the CPU seconds of a start and of a step, in batches that fit in ``seconds``."""
    step = method.step_seconds(K, setting)
    start = method.start_seconds(K)
    # The parity sampler overlaps eight chains, so a long restart is timed by its beginning.
    steps = min(search.length, max(2 * int(setting.stride), int(seconds / step / 8)))
    restarts = max(8, int(seconds / (start + steps * step)))
    whole = search.clock(steps, restarts)
    starting = min(search.clock(0, max(restarts, 64)), whole)
    return starting, (whole - starting) / steps


def run(job: Job, settings: Measurement) -> None:
    method = METHODS[settings.method]
    instances = read_instances(job, pilot=False)
    K = instances[0].problem.K
    rows = []
    times = []
    choices = read_choices(job, job.inputs["choice"], method.name, K)
    for n, instance in enumerate(instances):
        tuning = n % len(choices)
        measured = {}
        for objective, setting in choices[tuning].items():
            search = search_for(method, instance, setting, job.seed, "fresh")
            if setting not in measured:
                measured[setting] = spend(search, method, K, setting, settings.budget, _ENOUGH_HITS)
            labels = {
                "instance": n,
                "tuning": tuning,
                "objective": objective,
                "length": search.length,
            }
            rows.append(labels | setting._asdict() | measured[setting]._asdict())
            if objective == "time":
                times.append(
                    _times(search, method, K, setting, min(settings.budget, 1) * _TIMED_SHARE)
                )
    parquet.write(
        job.outputs["hits"], "efforts", job.header(arm=method.name, K=K), [as_columns(rows)]
    )
    table = pd.DataFrame(times, columns=["seconds_a_start", "seconds_a_step"])
    write_table(job.outputs["timing"], table.assign(arm=method.name, K=K, instance=table.index))
