"""Estimate the memory and time to ask a scheduler for. docs/cluster.md has the measurements."""

import math
from typing import Any

JOB_MEGABYTES = 800
# The number of jobs of a rule's `group` in one submission. Jobs that follow them do not count.
JOBS_PER_SUBMISSION = 50
_SAFETY = 4  # For slower nodes.
# For imports, and compilation on a cold cache. The jobs of a group share that, and their times add.
_START_UP_SECONDS, _GROUPED_START_UP_SECONDS = 240, 30


def flip_seconds(spins: int) -> float:
    return 1e-9 * (30 + 0.7 * math.sqrt(spins))


def decode_seconds(spins: int, decoders: int) -> float:
    """Estimate the time of one readout through several decoders, each as dear as ``iterated``."""
    return 1e-9 * decoders * (50 + 0.3 * spins**1.5)


def layout_decode_seconds(spins: int) -> float:
    """Estimate the time of one readout on a general layout, where the searches dominate."""
    return 1e-6 * spins


def takes(seconds: float, megabytes: float = 0, grouped: bool = False) -> dict[str, Any]:
    """Make the ``resources`` of a job that should take this long.

    Each retry adds as much again.

    Jobs stream their data, so few need extra ``megabytes``. The progress bar reads ``work_ms``.
    """
    return {
        "mem_mb": lambda wildcards, attempt: attempt * (JOB_MEGABYTES + int(megabytes)),
        "runtime": lambda wildcards, attempt: runtime(seconds, grouped, attempt),
        "work_ms": math.ceil(1000 * seconds),
    }


def runtime(seconds: float, grouped: bool, attempt: int) -> int:
    """Give the minutes to ask for, on this attempt at a job that should take ``seconds``."""
    limit = (_GROUPED_START_UP_SECONDS if grouped else _START_UP_SECONDS) + _SAFETY * seconds
    return math.ceil(attempt * limit / 60)
