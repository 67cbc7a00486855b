"""Decode −sign(J), and measure the effect of n, on the fresh instances of one size."""

import numpy as np

from paritylab.analysis.arms import DECODERS
from paritylab.analysis.probes import effect_of_rounds, solved_without_sampling
from paritylab.stages.job import Job
from paritylab.stages.verdict_inputs import read_choice, read_instances
from paritylab.storage import parquet


def run(job: Job) -> None:
    instances = read_instances(job, pilot=False)
    K = instances[0].problem.K
    solved = np.array([solved_without_sampling(instance) for instance in instances])
    columns = dict(zip(DECODERS, solved.T.copy(), strict=True))
    parquet.write(job.outputs["unsampled"], "unsampled", job.header(K=K), [columns])
    setting = read_choice(job, job.inputs["choice"], "iterated", K)[0]
    effects = [effect_of_rounds(instance, setting, job.seed) for instance in instances]
    columns = {key: np.array([effect[key] for effect in effects]) for key in effects[0]}
    parquet.write(job.outputs["rounds"], "rounds", job.header(K=K), [columns])
