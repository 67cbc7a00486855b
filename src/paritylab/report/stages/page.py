"""One HTML file with the claims, the figures, their tables, the config and the provenance."""

import base64
import gzip
from pathlib import Path
from typing import Any

import jinja2
import yaml

from paritylab.pipeline.job import Job
from paritylab.pipeline.project import PROJECT
from paritylab.storage.problems import read_problem, read_target
from paritylab.storage.tables import read_table
from paritylab.support.atomic import write_bytes

_PREVIEW_ROWS = 12


def _figure(results: str, name: str, caption: dict[str, str]) -> dict[str, Any]:
    picture, source = f"{results}/figures/{name}.png", f"{results}/tables/{name}.csv"
    table, png = read_table(source), Path(picture).read_bytes()
    return {
        **caption,
        "name": name,
        "png": base64.b64encode(png).decode(),
        "width": int.from_bytes(png[16:20]) * 2 // 3,
        "csv": base64.b64encode(gzip.compress(Path(source).read_bytes(), 6, mtime=0)).decode(),
        "rows": len(table),
        "preview": table.head(_PREVIEW_ROWS)
        .dropna(axis=1, how="all")
        .to_html(index=False, na_rep="", border=0),
    }


def run(job: Job) -> None:
    folder, config = PROJECT / "workflow/report", job.settings["config"]
    results = str(Path(job.outputs["html"]).parent)
    captions = yaml.safe_load((folder / "captions.yaml").read_text("utf-8"))
    problem = read_problem(job.inputs["problem"])
    target = read_target(job.inputs["target"], problem)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.from_string((folder / "report.html.j2").read_text("utf-8")).render(
        claims=read_table(job.inputs["claims"]).to_dict("records"),
        studies={
            captions["studies"][study]: [_figure(results, n, captions["figures"][n]) for n in names]
            for study, names in job.settings["figures"].items()
        },
        problem=problem,
        own=config["problem"],
        objective=-target.energy if problem.maximize else target.energy,
        status=target.status,
        config=yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True),
        provenance=job.provenance,
        digests=job.settings["digests"],
    )
    write_bytes(job.outputs["html"], page.encode())
