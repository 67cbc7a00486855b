"""Decode −sign(J), and measure the effect of n, on the fresh instances of one size."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.studies.verdict.files import read_choices, read_instances
from paritylab.studies.verdict.methods import DECODERS
from paritylab.studies.verdict.probes import effect_of_rounds, solved_without_sampling


def run(job: Job) -> None:
    instances = read_instances(job, pilot=False)
    K = instances[0].problem.K
    solved = np.array([solved_without_sampling(instance) for instance in instances])
    columns = dict(zip(DECODERS, solved.T.copy(), strict=True))
    parquet.write(job.outputs["unsampled"], "unsampled", job.header(K=K), [columns])
    setting = read_choices(job, job.inputs["choice"], "iterated", K)[0]["flips"]
    effects = [effect_of_rounds(instance, setting, job.seed) for instance in instances]
    columns = {key: np.array([effect[key] for effect in effects]) for key in effects[0]}
    parquet.write(job.outputs["rounds"], "rounds", job.header(K=K), [columns])
