"""Draw one table as PNG and PDF."""

import json
from pkgutil import resolve_name

from paritylab.io.stored.tables import read_table
from paritylab.pipeline.job import Job
from paritylab.plotting.style import journal_style
from paritylab.report.settings import Drawing
from paritylab.support.atomic import atomic_path


def run(job: Job, drawing: Drawing) -> None:
    draw = resolve_name(drawing.import_path)
    provenance = json.dumps(job.provenance)
    metadata = {
        "png": {"Description": provenance},
        "pdf": {"Subject": provenance, "CreationDate": None},
    }
    with journal_style():
        figure = draw(read_table(job.inputs["table"]))
        # Lay out once: both formats then agree, and neither pays for a second pass.
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        for kind in ("png", "pdf"):
            with atomic_path(job.outputs[kind]) as scratch:
                dpi = 600 if kind == "pdf" else None  # For the matrices, which viewers would blur.
                figure.savefig(scratch, format=kind, dpi=dpi, metadata=metadata[kind])
