"""One HTML file with the claims, the figures, their tables, the config and the provenance."""

import base64
import gzip
from dataclasses import asdict
from pathlib import Path
from typing import Any

import jinja2
import yaml

from paritylab.pipeline.description import stage_module
from paritylab.pipeline.job import Job
from paritylab.report.settings import Caption, Page
from paritylab.storage.problems import read_problem, read_target
from paritylab.storage.tables import read_table
from paritylab.support.atomic import write_bytes
from paritylab.support.digest import code_digest

_PREVIEW_ROWS = 12
_TEMPLATE = Path(__file__).parents[1] / "page.html.j2"


def _figure(results: str, caption: Caption) -> dict[str, Any]:
    name = caption.name
    picture, source = f"{results}/figures/{name}.png", f"{results}/tables/{name}.csv"
    table, png = read_table(source), Path(picture).read_bytes()
    return {
        **asdict(caption),
        "png": base64.b64encode(png).decode(),
        "width": int.from_bytes(png[16:20]) * 2 // 3,
        "csv": base64.b64encode(gzip.compress(Path(source).read_bytes(), 6, mtime=0)).decode(),
        "rows": len(table),
        "preview": table.head(_PREVIEW_ROWS)
        .dropna(axis=1, how="all")
        .to_html(index=False, na_rep="", border=0),
    }


def run(job: Job, settings: Page) -> None:
    problem = read_problem(job.inputs["problem"])
    target = read_target(job.inputs["target"], problem)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.from_string(_TEMPLATE.read_text("utf-8")).render(
        claims=read_table(job.inputs["claims"]).to_dict("records"),
        studies={
            section.title: [_figure(job.results, caption) for caption in section.figures]
            for section in settings.sections
        },
        problem=problem,
        problem_file=settings.problem_file,
        left_out=settings.left_out.values(),
        objective=-target.energy if problem.maximize else target.energy,
        status=target.status,
        config=yaml.safe_dump(
            settings.config, sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
        provenance=job.provenance,
        digests={stage: code_digest(stage_module(stage)) for stage in settings.stages},
    )
    write_bytes(job.outputs["html"], page.encode())
