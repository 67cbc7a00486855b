"""One run of the workflow: what the Snakefile sets up, and what it does around its jobs."""

import csv
import os
import re
import shlex
import sys
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any, ClassVar

from paritylab.pipeline import wiring
from paritylab.pipeline.adapter.call import refuse
from paritylab.pipeline.adapter.log import warn
from paritylab.pipeline.adapter.workflow import Workflow, WorkflowError, leave_job_steps
from paritylab.pipeline.config.files import with_numbers_as_typed
from paritylab.pipeline.config.loading import SharedKeys, load_config
from paritylab.pipeline.config.own_problem import with_default_layout
from paritylab.pipeline.execution import cluster, failures, workers
from paritylab.pipeline.execution.costs import JOB_MEGABYTES, JOBS_PER_SUBMISSION
from paritylab.pipeline.execution.lock import RunLock, remove_scratch_files
from paritylab.pipeline.freshness.file_times import undo_touches
from paritylab.pipeline.freshness.reads import listed_files
from paritylab.pipeline.freshness.staleness import Jobs
from paritylab.pipeline.project import PACKAGE, STATE
from paritylab.pipeline.studies import Studies
from paritylab.support.errors import InputError
from paritylab.support.garbage import collect_rarely

_TALLIES = {
    "the paper": "Distinct claims of the paper",
    "another publication": "Claims of other publications",
    "our own question": "Our own questions",
}


def _tally(rows: list[dict[str, str]]) -> str:
    """Count the verdicts of distinct claims. An earlier release's table has no groups."""
    by_group = {
        row.get("group", row["id"]): row.get("group_verdict", row["verdict"]) for row in rows
    }
    counts = Counter(by_group.values())
    words = ("partly reproduced", "not reproduced", "inconclusive")
    others = [f"{counts[word]} {word}" for word in words if counts[word]]
    return ", ".join([f"{counts['reproduced']} of {counts.total()} reproduced", *others])


def _importable_here() -> str:
    """Make a folder that holds only this package, for the PYTHONPATH of another environment."""
    link = (STATE / "path" / "paritylab").absolute()
    if link.resolve() != PACKAGE:
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(PACKAGE)
    return str(link.parent)


@cache
def _lock_in(folder: str) -> RunLock:
    """Take the lock once. Each `use rule` of a module reads the Snakefile again."""
    lock = RunLock()
    if lock.cleared:
        warn("Cleared the lock of a run that is no longer alive.")
    return lock


def _check_folder() -> None:
    if re.search("[{}]", folder := os.getcwd()):
        raise InputError(
            f"Snakemake reads the braces in {folder} as a placeholder; rename that folder, or run "
            "from another"
        )


class ThisRun:
    """The state of one run. The command around Snakemake finds it as ``current``."""

    current: ClassVar["ThisRun | None"] = None
    prints_closing_lines: ClassVar[bool] = True

    def __init__(self, snakemakes: Any, overrides: Mapping[str, Any]) -> None:
        workflow = Workflow(snakemakes)
        if workflow.is_on_a_node:
            leave_job_steps()
            collect_rarely()
        try:
            _check_folder()
            given = with_numbers_as_typed(overrides, workflow.settings_as_typed)
            self.config = load_config(with_default_layout(given))
            decoder_files = listed_files(self.config.section(SharedKeys).decoder_files or ())
        except (InputError, OSError) as error:
            refuse(error)
        self.workflow = workflow
        self.jobs = Jobs(self.config.results, self.config.seed, decoder_files)
        self.studies = Studies(self.config, self.jobs, workflow.is_target)
        self._lock: RunLock | None = None
        self._started = False
        ThisRun.current = self

    def connect_rules(self) -> None:
        """Call this after the last rule."""
        workflow = self.workflow
        python = shlex.quote(sys.executable)
        if self.workflow.uses_conda:
            python = f"PYTHONPATH={shlex.quote(_importable_here())} python"
        workflow.use_all_cores_by_default()
        if workflow.is_on_a_node:  # There onstart does not fire.
            self._start_workers()
        elif not workflow.is_module:  # A module's user may take only some of its rules.
            self.studies.check_tables(workflow.can_make)
        stamp = cache(self._before_the_first_job_is_planned)
        for rule in workflow.own_rules():
            if "stage" in rule.params:
                wiring.add_command(rule, self.jobs, python)
                if workflow.is_main:  # A node runs what it is told to.
                    wiring.add_stamp(rule, self.jobs, stamp)

    def _before_the_first_job_is_planned(self) -> str:
        """Take the lock and return its stamp. Snakemake has all its settings only by now."""
        self._lock = _lock_in(os.getcwd())
        if self.workflow.is_module:
            self.workflow.add_handlers(self.start, self.end)
        undo_touches(self.config.results, self.jobs.makers)
        self.workflow.set_submission_defaults(JOBS_PER_SUBMISSION)
        self.workflow.check_each_group_once()
        return self._lock.stamp

    def _start_workers(self) -> None:
        if not self.workflow.uses_conda:
            workers.start(self.workflow.most_jobs_at_once(JOB_MEGABYTES))

    def start(self) -> None:
        self._started = True
        if self._lock and self._lock.alone:
            failures.forget()
            remove_scratch_files(self.config.results)
        if not self.workflow.is_local:
            cluster.add_scheduler_commands(self.workflow.plugin_settings)
        elif not self.workflow.only_touches:
            self._start_workers()

    def _accept_touched(self) -> None:
        refused: list[str] = []
        for job in self.workflow.finished():
            if job.rule in self.jobs.rules:
                described = self.jobs.describe(job.rule, job.wildcards, *job.files)
                refused += [f"{job.rule}: {reason}" for reason in self.jobs.accept(described)]
        if refused:
            raise WorkflowError(
                "--touch accepts changes to the code only, and these need a run without it: "
                + "; ".join(list(dict.fromkeys(refused))[:5])
            )

    def end(self, succeeded: bool) -> None:
        if succeeded and self.workflow.only_touches:
            self._accept_touched()
        if self.prints_closing_lines:
            for line in self.closing_lines() if succeeded else self.failure_lines():
                print(line, file=sys.stderr)

    def failure_lines(self) -> list[str]:
        """List the complaints of this run's jobs, or what may have kept it from starting."""
        if self._started:
            return [f"Failed: {line}" for line in failures.noted()[:10]]
        if self._lock and self._lock.other_host:
            return [
                f"A run on the host {self._lock.other_host} holds a lock on this folder. If it is "
                "no longer alive, run again from there, or pass --unlock once."
            ]
        return []

    def closing_lines(self) -> list[str]:
        """Say where the report is and how many claims held, if the run made a report."""
        workflow = self.workflow
        results = self.config.results
        if workflow.runs_jobs and workflow.is_target("figures") and not workflow.includes("report"):
            return [f"Figures: {results}/figures"]
        has_report = any(rule.stage == "report.page" for rule in self.jobs.rules.values())
        if not (workflow.runs_jobs and has_report and workflow.includes("report")):
            return []
        lines = [line for study in self.studies.asked_for() for line in study.closing_lines()]
        lines += [*self.studies.left_out().values(), f"Report: {results}/report.html"]
        with suppress(OSError), open(f"{results}/claims.csv", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
            for source, heading in _TALLIES.items():
                if own := [row for row in rows if row.get("source") == source]:
                    lines.append(f"{heading}: {_tally(own)}")
                if central := [row for row in own if row.get("role") == "central"]:
                    lines[-1] += f". Of the central ones: {_tally(central)}"
        return lines
