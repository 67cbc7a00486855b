"""Read Snakemake's log as entries, through Python's ``logging`` alone."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum, auto
from typing import Any

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

# Snakemake's own notes that are worth a line, and its remarks on failures that say nothing new.
_NOTES = ("Nothing to be done", "Creating conda environment", "Trying to restart", "Terminating")
_REPEATS = ("Exiting because a job", "WorkflowError:\nAt least one job", "Removing output files")


class Kind(Enum):
    RUN_STARTED = auto()
    PLANNED = auto()
    JOB_STARTED = auto()
    JOB_FINISHED = auto()
    FAILURE = auto()
    NOTE = auto()
    BANNER = auto()
    REPEAT = auto()
    OTHER = auto()


_KINDS = {
    LogEvent.WORKFLOW_STARTED: Kind.RUN_STARTED,
    LogEvent.RUN_INFO: Kind.PLANNED,
    LogEvent.JOB_INFO: Kind.JOB_STARTED,
    LogEvent.JOB_FINISHED: Kind.JOB_FINISHED,
    LogEvent.JOB_ERROR: Kind.FAILURE,
    LogEvent.GROUP_ERROR: Kind.FAILURE,
    LogEvent.SHELLCMD: Kind.NOTE,
}
_BY_START = {Kind.NOTE: _NOTES, Kind.REPEAT: _REPEATS, Kind.BANNER: ("Assuming unrestricted",)}


class Entry:
    """One entry of the log.

    ``job`` numbers a job that starts or ends, and a failure has ``logs``.
    """

    def __init__(self, record: Any) -> None:
        fields = vars(record)
        self.level = record.levelno
        self.text = str(record.msg)
        by_start = (kind for kind, starts in _BY_START.items() if self.text.startswith(starts))
        self.kind = _KINDS.get(fields.get("event")) or next(by_start, Kind.OTHER)  # type: ignore[arg-type]
        self.job = fields.get("jobid", fields.get("job_id", -1))
        self.logs = list[str]()
        if fields.get("event") == LogEvent.GROUP_ERROR:
            self.text = f"Error in a submission of the group {fields.get('groupid')}."
            self.logs = list(map(str, fields.get("aux_logs", ())))
        elif self.kind is Kind.FAILURE and fields.get("indent"):
            self.kind = Kind.REPEAT  # A group's error stands for those of all its jobs.
        elif self.kind is Kind.FAILURE:
            cause = fields.get("rule_msg") or ""
            self.text = f"Error in rule {fields.get('rule_name')}. {cause}".strip()
            self.logs = list(map(str, fields.get("log", ())))


def log_files() -> list[str]:
    return [h.baseFilename for h in logger.handlers if isinstance(h, logging.FileHandler)]


def warn(message: str) -> None:
    logger.warning(message)


@contextmanager
def watched(on_entry: Callable[[Entry], None], is_shown: Callable[[Entry], bool]) -> Iterator[None]:
    """Pass each entry to ``on_entry``, and let ``is_shown`` filter the screen but not the file."""

    def on_screen(record: logging.LogRecord) -> bool:
        return is_shown(Entry(record))

    def watch(record: logging.LogRecord) -> bool:
        for handler in logger.handlers:  # Snakemake makes them only once it has started.
            is_stream = isinstance(handler, logging.StreamHandler)
            if is_stream and not isinstance(handler, logging.FileHandler):
                handler.addFilter(on_screen)
        on_entry(Entry(record))
        return True

    logger.addFilter(watch)
    try:
        yield
    finally:
        logger.removeFilter(watch)
