"""Choose one method's setting at one size."""

import numpy as np

from paritylab.pipeline.job import Job
from paritylab.storage import parquet
from paritylab.studies.verdict.files import read_choice, read_instances
from paritylab.studies.verdict.methods import METHODS
from paritylab.studies.verdict.settings import Pilot
from paritylab.studies.verdict.tuning import Tuner, edges


def run(job: Job, settings: Pilot) -> None:
    name, previous = settings.method, None
    if settings.size_before is not None:
        previous = read_choice(job, job.inputs["previous"], name, settings.size_before)[0]
    tuner = Tuner(METHODS[name], read_instances(job, pilot=True), job.seed, settings.budget)
    setting = tuner.choose(previous)
    header = job.header(
        arm=name, K=tuner.K, pilot_hits=tuner.hits, on_edge=edges(METHODS[name], setting)
    )
    columns = {key: np.array([value], float) for key, value in setting._asdict().items()}
    parquet.write(job.outputs["choice"], "choice", header, [columns])
