"""The tables of the figures of layouts."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.paper.drawings import parity_drawing, qac_drawing, qac_matrix_drawing


def run(job: Job) -> None:
    write_table(job.outputs["fig02"], parity_drawing())
    write_table(job.outputs["fig03"], qac_drawing("star"))
    write_table(job.outputs["fig04"], qac_drawing("chain"))
    write_table(job.outputs["fig06"], qac_matrix_drawing())
