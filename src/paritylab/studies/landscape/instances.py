"""The seed's ensemble of random problems, and what was measured on each."""

import pandas as pd

from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.support.seeds import derived_seed


def nth_instance(spins: int, seed: int, index: int, fields: bool = False) -> Problem:
    """Instance 0 is ``Problem.random(spins, seed)``."""
    return Problem.random(
        spins, derived_seed(seed, "instance", index) if index else seed, fields=fields
    )


def instance_table(job: Job, instances: int, spins: int) -> pd.DataFrame:
    """A row for each of the job's ``measures``."""
    wanted = [{"index": index, "K": spins} for index in range(instances)]
    readers = job.open_all("measures", "instance measures", wanted)
    rows = [
        pd.DataFrame({"instance": reader.header["index"], **reader.columns()}) for reader in readers
    ]
    return pd.concat(rows, ignore_index=True)
