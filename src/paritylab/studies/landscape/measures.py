"""Gather the measurements on each instance of an ensemble into one table."""

import pandas as pd

from paritylab.pipeline.job import Job


def instance_table(job: Job, indices: range, spins: int) -> pd.DataFrame:
    """Make a row from each of the job's files of ``measures``."""
    wanted = [{"index": index, "K": spins} for index in indices]
    readers = job.open_all("measures", "instance measures", wanted)
    rows = [
        pd.DataFrame({"instance": reader.header["index"], **reader.columns()}) for reader in readers
    ]
    return pd.concat(rows, ignore_index=True)
