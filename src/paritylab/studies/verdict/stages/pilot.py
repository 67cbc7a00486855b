"""Choose one arm's setting at one size."""

import numpy as np

from paritylab.pipeline.job import Job
from paritylab.storage import parquet
from paritylab.studies.verdict.files import read_choice, read_instances
from paritylab.studies.verdict.methods import ARMS
from paritylab.studies.verdict.tuning import Tuner, edges


def run(job: Job) -> None:
    name, previous = job.settings["arm"], None
    for path, K in zip(job.inputs["previous"], job.settings["after"], strict=True):
        previous = read_choice(job, path, name, K)[0]
    tuner = Tuner(ARMS[name], read_instances(job, pilot=True), job.seed, job.settings["budget"])
    setting = tuner.choose(previous)
    header = job.header(
        arm=name, K=tuner.K, pilot_hits=tuner.hits, on_edge=edges(ARMS[name], setting)
    )
    columns = {key: np.array([value], float) for key, value in setting._asdict().items()}
    parquet.write(job.outputs["choice"], "choice", header, [columns])
