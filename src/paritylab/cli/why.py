"""``paritylab why``: what ``reproduce`` would run, and the reasons, from a silent dry run."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from snakemake.exceptions import IncompleteCheckpointException

from paritylab.cli.console import Console
from paritylab.cli.snakemake_call import Call, command_line
from paritylab.pipeline.this_run import ThisRun

_MOST_REASONS = 6


def _reasons(this_run: ThisRun, job: Any) -> list[str]:
    """The job's own reasons, or else the rules before it that run."""
    dag, outputs = this_run.workflow.dag, [str(file) for file in job.output]
    try:
        own = [*this_run.jobs.staleness(job.rule.name, job.wildcards_dict, outputs).reasons]
    except IncompleteCheckpointException:
        own = this_run.jobs.changed_code(job.rule.name, job.wildcards_dict, outputs)
    if own:
        return own
    if dag.reason(job).forced:
        return ["forced"]
    before = sorted({other.rule.name for other in dag.dependencies[job] if dag.needrun(other)})
    if before:
        return [f"follows {', '.join(before)}"]
    return [f"{file} is newer" for file in dag.reason(job).updated_input] or [str(dag.reason(job))]


def _counted(count: int) -> str:
    return f"{count:,} job{'s' * (count != 1)}"


def _lines(this_run: ThisRun) -> Iterator[str]:
    dag = this_run.workflow.dag
    order = (job for level in dag.toposorted() for job in sorted(level, key=lambda j: j.rule.name))
    jobs = [job for job in order if dag.needrun(job) and job.rule.name in this_run.jobs.rules]
    counts = Counter(job.rule.name for job in jobs)
    reasons: dict[str, Counter[str]] = defaultdict(Counter)
    for job in jobs:
        reasons[job.rule.name].update(_reasons(this_run, job))
    yield f"{_counted(len(jobs))} would run." if jobs else "Nothing would run: all is up to date."
    last_place = {job.rule.name: place for place, job in enumerate(jobs)}
    for rule in sorted(last_place, key=last_place.__getitem__):
        yield f"{rule}, {_counted(counts[rule])}:"
        for reason, count in reasons[rule].most_common(_MOST_REASONS):
            yield f"    {reason}" + f" ({_counted(count)})" * (count < counts[rule])
        if len(reasons[rule]) > _MOST_REASONS:
            yield f"    and {len(reasons[rule]) - _MOST_REASONS:,} more reasons"
    if any(job.is_checkpoint for job in jobs):
        yield "The chains at A, B and B′ are planned only once the rule points has chosen them."
    yield from this_run.studies.left_out().values()


def run(arguments: list[str], quick: bool) -> None:
    # When it is this quiet, a dry run stops as soon as it knows its jobs.
    silence = ["--quiet", "rules", "progress", "--dry-run"]
    call = Call([*silence, *command_line(arguments, quick)])
    with Console(brief=True, silent=True):
        succeeded = call.succeeds()
    if not succeeded:
        sys.exit(130 if call.interrupted else 1)
    if ThisRun.current and ThisRun.current.workflow.executor_plugin:
        print(*_lines(ThisRun.current), sep="\n")
