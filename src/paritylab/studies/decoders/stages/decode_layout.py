"""Decode the stored flips on another layout."""

from dataclasses import asdict

from paritylab.io.stored import parquet
from paritylab.io.stored.headers import stored_layout
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.analysis import layout_failures
from paritylab.studies.decoders.settings import LayoutDecoding


def run(job: Job, settings: LayoutDecoding) -> None:
    reader = parquet.Reader(job.inputs["readouts"], "readouts")
    flips = asdict(settings.flips)
    layout = stored_layout(reader.expect({**flips, "seed": job.seed}))
    assert layout
    header = job.header(**flips, K=layout.K, spins=layout.size)
    columns = layout_failures(reader, layout, settings.decoders)
    parquet.write(job.outputs["failures"], "failures", header, [columns])
