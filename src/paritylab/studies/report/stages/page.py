"""One HTML file with the answers, the claims, the figures, the config and the provenance."""

from pathlib import Path
from typing import Any

import jinja2
import yaml

from paritylab.io.stored.problems import read_stored_problem, read_target
from paritylab.io.stored.tables import read_table
from paritylab.pipeline.freshness.description import stage_module
from paritylab.pipeline.job import Job
from paritylab.report.contents import StudyOnPage, formatted
from paritylab.report.distinct import distinct_claims
from paritylab.report.settings import Page
from paritylab.support.atomic import write_bytes
from paritylab.support.digest import code_digest

_TEMPLATE = Path(__file__).parents[3] / "report/page.html.j2"


def _problem_and_target(job: Job) -> dict[str, Any]:
    if not job.inputs.paths.get("problem"):
        return {"problem": None}
    problem = read_stored_problem(job.inputs["problem"])
    target = read_target(job.inputs["target"], problem)
    objective = -target.energy if problem.maximize else target.energy
    return {"problem": problem, "objective": objective, "status": target.status}


def run(job: Job, settings: Page) -> None:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["formatted"] = formatted
    is_own = settings.problem_file is not None
    studies = [StudyOnPage(job.results, section, is_own) for section in settings.sections]
    answers = [answer for study in studies for answer in study.answers()]
    page = environment.from_string(_TEMPLATE.read_text("utf-8")).render(
        studies=studies,
        answers=answers,
        distinct=distinct_claims(read_table(job.inputs["claims"])),
        above=[figure for figure, _ in answers],
        **_problem_and_target(job),
        problem_file=settings.problem_file,
        left_out=settings.left_out.values(),
        config=yaml.safe_dump(
            settings.config, sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
        provenance=job.provenance,
        digests={stage: code_digest(stage_module(stage)) for stage in settings.stages},
    )
    write_bytes(job.outputs["html"], page.encode())
