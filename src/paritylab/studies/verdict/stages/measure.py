"""Run one method on the fresh instances of one size, and time its restarts apart from that."""

import numpy as np
import pandas as pd

from paritylab.pipeline.job import Job
from paritylab.statistics.first_hits import NEVER
from paritylab.storage import parquet
from paritylab.storage.tables import write_table
from paritylab.studies.verdict.files import read_choice, read_instances
from paritylab.studies.verdict.methods import METHODS
from paritylab.studies.verdict.restarts import HitSearch, affordable, restart_length
from paritylab.studies.verdict.settings import Measurement

_ENOUGH_HITS = 50
_TIMED_SHARE = 1 / 15


def run(job: Job, settings: Measurement) -> None:
    name, budget, instances = settings.method, settings.budget, read_instances(job, pilot=False)
    method, K = METHODS[name], instances[0].problem.K
    setting, choice = read_choice(job, job.inputs["choice"], name, K)
    length = restart_length(method, K, setting)
    most, timed = (
        max(1, int(affordable(method, K, length, s)))
        for s in (budget, min(budget, 1) * _TIMED_SHARE)
    )
    pieces, restarts, seconds = [], [], []
    for n, instance in enumerate(instances):
        search = HitSearch(method, instance, setting, job.seed, "fresh")
        first = np.concatenate(list(search.batches(most, _ENOUGH_HITS)))
        hit = np.flatnonzero(first != NEVER)
        pieces.append({"instance": np.full(len(hit), n), "restart": hit, "step": first[hit]})
        restarts.append(len(first))
        # The sampler overlaps eight chains, so time no fewer if the budget could afford them.
        seconds.append(search.seconds_a_restart(max(timed, min(8, most // 4))))
    details = {key: choice[key] for key in ("arm", "K", "pilot_hits", "on_edge")}
    header = job.header(**details, **setting._asdict(), length=length, restarts=restarts)
    columns = {key: np.concatenate([piece[key] for piece in pieces]) for key in pieces[0]}
    parquet.write(job.outputs["hits"], "first hits", header, [columns])
    times = {"arm": name, "K": K, "instance": range(len(instances)), "seconds_a_restart": seconds}
    write_table(job.outputs["timing"], pd.DataFrame(times))
