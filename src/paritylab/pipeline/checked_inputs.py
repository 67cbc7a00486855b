"""Open a job's list of input files, refusing any that is not the one it needs."""

from typing import Any

from paritylab.pipeline.job import Job
from paritylab.storage import parquet


def open_all(job: Job, name: str, kind: str, wanted: list[dict[str, Any]]) -> list[parquet.Reader]:
    return [
        parquet.Reader(path, kind).expect({**header, "seed": job.seed})
        for path, header in zip(job.inputs[name], wanted, strict=True)
    ]
