"""Measure QAC on one spin glass of the ensemble, and on a glass and a chain with fields."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.problems.ground import ground_state
from paritylab.studies.landscape.instances import nth_instance
from paritylab.studies.qac.ensemble import best_gammas, chain_with_fields, vote_and_first_replica
from paritylab.studies.qac.settings import QacInstance
from paritylab.support.seeds import generator_for


def run(job: Job, settings: QacInstance) -> None:
    seed = job.seed
    index = settings.index
    glass, fielded = (nth_instance(settings.spins, seed, index, fields) for fields in (False, True))
    chain = chain_with_fields(settings.chain_length, generator_for(seed, "chain", index))
    parts = {
        "best_gamma": best_gammas(glass, ground_state(glass).energy, settings, seed),
        "glass": vote_and_first_replica(fielded, ground_state(fielded).energy, settings, seed),
        "chain": vote_and_first_replica(*chain, settings, seed),
    }
    values = {
        f"{p}_{k}": np.array([v], float) for p, found in parts.items() for k, v in found.items()
    }
    header = job.header(index=index, K=settings.spins)
    parquet.write(job.outputs["measures"], "instance measures", header, [values])
