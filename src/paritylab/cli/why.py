"""The command ``paritylab why``, which explains from a silent dry run what would be run."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterator

from paritylab.cli.console import Console
from paritylab.cli.snakemake_arguments import command_line
from paritylab.pipeline.adapter.call import Call
from paritylab.pipeline.adapter.workflow import IncompleteCheckpointException, PlannedJob
from paritylab.pipeline.this_run import ThisRun
from paritylab.support.printing import counted

_MOST_REASONS = 6


def _reasons(this_run: ThisRun, job: PlannedJob) -> list[str]:
    """List the job's own reasons to run, or else the earlier rules that run."""
    outputs = list(map(str, job.files[1]))
    try:
        own = [*this_run.jobs.staleness(job.rule, job.wildcards, outputs).reasons]
    except IncompleteCheckpointException:
        own = this_run.jobs.changed_code(job.rule, job.wildcards, outputs)
    return own or job.snakemakes_reasons()


def _lines(this_run: ThisRun) -> Iterator[str]:
    jobs = [job for job in this_run.workflow.waiting_in_order() if job.rule in this_run.jobs.rules]
    counts = Counter(job.rule for job in jobs)
    reasons: dict[str, Counter[str]] = defaultdict(Counter)
    for job in jobs:
        reasons[job.rule].update(_reasons(this_run, job))
    yield (
        f"{counted(len(jobs), 'job')} would run."
        if jobs
        else "Nothing would run: all is up to date."
    )
    last_place = {job.rule: place for place, job in enumerate(jobs)}
    for rule in sorted(last_place, key=last_place.__getitem__):
        yield f"{rule}, {counted(counts[rule], 'job')}:"
        for reason, count in reasons[rule].most_common(_MOST_REASONS):
            scope = f" ({counted(count, 'job')})" if count < counts[rule] else ""
            yield f"    {reason}{scope}"
        if len(reasons[rule]) > _MOST_REASONS:
            yield f"    and {len(reasons[rule]) - _MOST_REASONS:,} more reasons"
    if any(job.is_checkpoint for job in jobs):
        yield "The chains at A, B and B′ are planned only once the rule points has chosen them."
    yield from this_run.studies.left_out().values()


def run(arguments: list[str], quick: bool) -> None:
    # When it is this quiet, a dry run stops as soon as it knows its jobs.
    silence = ["--quiet", "rules", "progress", "--dry-run"]
    call = Call([*silence, *command_line(arguments, quick)])
    with Console(brief=True, silent=True).opened():
        succeeded = call.succeeds()
    if not succeeded:
        sys.exit(130 if call.interrupted.is_set() else 1)
    if ThisRun.current and ThisRun.current.workflow.has_executor:
        print(*_lines(ThisRun.current), sep="\n")
