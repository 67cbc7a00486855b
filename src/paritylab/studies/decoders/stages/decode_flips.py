"""Decode stored independent flips."""

from dataclasses import asdict

from paritylab.io.stored import parquet
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.analysis import flip_failures
from paritylab.studies.decoders.settings import FlipDecoding


def run(job: Job, settings: FlipDecoding) -> None:
    flips = asdict(settings.flips)
    reader = parquet.Reader(job.inputs["readouts"], "readouts").expect({**flips, "seed": job.seed})
    failures, times = flip_failures(reader, settings.decoders)
    columns = {name: column.to_numpy() for name, column in failures.items()}
    parquet.write(job.outputs["failures"], "failures", job.header(**flips), [columns])
    write_table(job.outputs["timing"], times)
