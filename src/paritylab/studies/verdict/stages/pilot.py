"""Tune one method at one size, several times over, each time on pilots of its own."""

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.studies.verdict.files import as_columns, read_choices, read_instances
from paritylab.studies.verdict.methods import METHODS
from paritylab.studies.verdict.settings import Pilot
from paritylab.studies.verdict.tuning import Tuner, edges


def run(job: Job, settings: Pilot) -> None:
    method = METHODS[settings.method]
    pilots = read_instances(job, pilot=True)
    before = []
    if settings.size_before is not None:
        before = read_choices(job, job.inputs["previous"], method.name, settings.size_before)
    rows = []
    for tuning in range(settings.tunings):
        tuner = Tuner(method, pilots[tuning :: settings.tunings], job.seed, settings.budget)
        for objective, setting in tuner.choose(before[tuning] if before else None).items():
            values = {name: float(value) for name, value in setting._asdict().items()}
            details = {"pilot_hits": tuner.hits, "on_edge": edges(method, setting)}
            rows.append({"tuning": tuning, "objective": objective, **values, **details})
    header = job.header(arm=method.name, K=pilots[0].problem.K)
    parquet.write(job.outputs["choice"], "choice", header, [as_columns(rows)])
