"""Show a run's progress, warnings and errors. Snakemake's log file still gets everything."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from threading import Event

from tqdm import tqdm

from paritylab.cli.compiling import say_compiling
from paritylab.cli.run_progress import RunProgress
from paritylab.kernels import cache
from paritylab.pipeline.adapter.log import Entry, Kind, log_files, watched
from paritylab.pipeline.this_run import ThisRun

_OUR_COMMAND = "execution/submit.py"
# After Ctrl-C, a job's thread can report its failure before the main thread handles the signal.
_SECONDS_TO_NOTICE_CTRL_C = 0.5


def _failure(entry: Entry) -> str:
    """Describe a failed job by its log, and by its traceback if it met a bug."""
    lines = [entry.text]
    for log in entry.logs:
        lines.append(f"    log: {log}")
        with suppress(OSError):
            _, start, rest = Path(log).read_text("utf-8", "replace").partition("\nTraceback")
            lines += (start + rest).strip().splitlines()
    return "\n".join(lines)


class Console:
    """A filter between Snakemake's log and the screen, which acts while open and ``brief``.

    A call that runs no job, such as a dry run, keeps Snakemake's own output unless ``silent``.
    """

    def __init__(self, brief: bool, silent: bool = False, interrupted: Event | None = None) -> None:
        self._brief = brief
        self._silent = silent
        self._interrupted = interrupted or Event()
        self._has_seen_failure = False
        self._running = False
        self._warned: set[str] = set()
        self._progress: RunProgress | None = None

    @contextmanager
    def opened(self) -> Iterator[None]:
        try:
            with watched(self._watch, self._is_shown) if self._brief else nullcontext():
                yield
        finally:
            if self._progress:
                self._progress.close()

    def _watch(self, entry: Entry) -> None:
        workflow = ThisRun.current.workflow if ThisRun.current else None
        if entry.kind is Kind.RUN_STARTED and workflow:
            self._running = True
        elif entry.kind is Kind.PLANNED and self._runs_jobs() and workflow and not self._progress:
            if not workflow.is_quiet:
                logs = ", ".join(map(os.path.relpath, log_files()))
                jobs = workflow.job_count()
                print(f"Running {jobs:,} jobs. Snakemake's log is {logs}", file=sys.stderr)
                if cache.is_empty():
                    say_compiling()
                self._progress = RunProgress(workflow)
        elif entry.kind is Kind.JOB_STARTED and self._progress:
            self._progress.started(entry.job)
        elif entry.kind is Kind.JOB_FINISHED and self._progress:
            self._progress.finished(entry.job)

    def _runs_jobs(self) -> bool:
        return self._running and not (ThisRun.current and ThisRun.current.workflow.is_dry)

    def _is_shown(self, entry: Entry) -> bool:
        if entry.kind in (Kind.BANNER, Kind.RUN_STARTED):
            return False
        if self._silent:
            return entry.level >= logging.ERROR
        if not self._runs_jobs():
            return True
        if entry.level < logging.WARNING:
            wanted = entry.kind is Kind.NOTE
        else:
            is_repeat = entry.kind is Kind.REPEAT or _OUR_COMMAND in entry.text
            if entry.kind is Kind.FAILURE and not self._has_seen_failure:
                self._interrupted.wait(_SECONDS_TO_NOTICE_CTRL_C)
                self._has_seen_failure = True
            wanted = not (self._interrupted.is_set() or is_repeat)
        if entry.level == logging.WARNING:  # A plugin may warn at each of many submissions.
            wanted &= entry.text not in self._warned
            self._warned.add(entry.text)
        if wanted and entry.kind is Kind.FAILURE:
            tqdm.write(_failure(entry), sys.stderr)
            return False
        if wanted and self._progress:
            self._progress.clear()
        return wanted
