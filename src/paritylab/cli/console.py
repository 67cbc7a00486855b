"""What a run shows: progress, warnings and errors. Snakemake's log file still gets everything."""

import logging
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

from paritylab.cli.run_progress import RunProgress
from paritylab.pipeline.this_run import ThisRun

# Snakemake's own notes that are worth a line, and its remarks on failures that say nothing new.
_NOTES = ("Nothing to be done", "Creating conda environment", "Trying to restart", "Terminating")
_REPEATS = ("Exiting because a job", "WorkflowError:\nAt least one job", "Removing output files")
_OUR_COMMAND = "execution/submit.py"


def _job_error(record: Any) -> str:
    """The job has printed its cause itself, unless the scheduler ended it or it met a bug."""
    lines = [f"Error in rule {record.rule_name}. {record.rule_msg or ''}".strip()]
    for log in record.log:
        lines.append(f"    log: {log}")
        with suppress(OSError):
            _, start, rest = Path(log).read_text("utf-8", "replace").partition("\nTraceback")
            lines += (start + rest).strip().splitlines()
    return "\n".join(lines)


class Console:
    """While it is open and ``brief``, it stands between Snakemake's log and the screen.

    Whatever runs no job, such as a dry run, keeps Snakemake's own output, unless ``silent``.
    """

    def __init__(
        self, brief: bool, silent: bool = False, interrupted: Callable[[], bool] = lambda: False
    ) -> None:
        self._brief, self._silent, self._interrupted = brief, silent, interrupted
        self._running = False
        self._warned: set[str] = set()
        self._progress: RunProgress | None = None

    def __enter__(self) -> Self:
        if self._brief:
            logger.addFilter(self._watch)
        return self

    def __exit__(self, *error: object) -> None:
        logger.removeFilter(self._watch)
        if self._progress:
            self._progress.close()

    def _watch(self, record: Any) -> bool:
        """Sees every record before any handler does."""
        for handler in logger.handlers:
            if type(handler).__name__ == "ColorizingTextHandler":
                handler.addFilter(self._is_shown)
        event = getattr(record, "event", None)
        if event == LogEvent.WORKFLOW_STARTED and ThisRun.current:
            self._running = True
        elif event == LogEvent.RUN_INFO and not self._progress and self._runs_jobs():
            self._start_progress()
        elif event == LogEvent.JOB_INFO and self._progress:
            self._progress.started(record.jobid)
        elif event == LogEvent.JOB_FINISHED and self._progress:
            self._progress.finished(record.job_id)
        return True

    def _runs_jobs(self) -> bool:
        return self._running and not (ThisRun.current and ThisRun.current.workflow.dryrun)

    def _start_progress(self) -> None:
        assert ThisRun.current
        workflow = ThisRun.current.workflow
        if not workflow.output_settings.quiet:
            logs = ", ".join(map(os.path.relpath, workflow.logger_manager.get_logfile()))
            print(f"Running {len(workflow.dag):,} jobs. Snakemake's log is {logs}", file=sys.stderr)
            self._progress = RunProgress(workflow.dag)

    def _is_shown(self, record: Any) -> bool:
        event, text = getattr(record, "event", None), str(record.msg)
        if text.startswith("Assuming unrestricted") or event == LogEvent.WORKFLOW_STARTED:
            return False
        if self._silent:
            return record.levelno >= logging.ERROR
        if not self._runs_jobs():
            return True
        if record.levelno < logging.WARNING:
            wanted = event == LogEvent.SHELLCMD or text.startswith(_NOTES)
        else:
            wanted = not (self._interrupted() or text.startswith(_REPEATS) or _OUR_COMMAND in text)
        if record.levelno == logging.WARNING:  # A plugin may warn at each of many submissions.
            wanted &= text not in self._warned
            self._warned.add(text)
        if wanted and event == LogEvent.JOB_ERROR:
            if not record.indent:  # A group's error stands for those of all its jobs.
                tqdm.write(_job_error(record), sys.stderr)
            return False
        if wanted and event == LogEvent.GROUP_ERROR:
            lines = [f"Error in a submission of the group {record.groupid}."]
            tqdm.write("\n    log: ".join([*lines, *map(str, record.aux_logs)]), sys.stderr)
            return False
        if wanted and self._progress:
            self._progress.clear()
        return wanted
