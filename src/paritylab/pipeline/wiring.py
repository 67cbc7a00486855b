"""Give every rule that names a stage its command, and an input that tells when it is stale."""

import json
import shlex
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from snakemake.io import ancient, is_flagged

from paritylab.pipeline.freshness.staleness import Jobs, StageRule
from paritylab.pipeline.project import PACKAGE

_STAMP = "stamp"
_SUBMIT = shlex.quote(str(PACKAGE / "pipeline/execution/submit.py"))


def add_command(rule: Any, jobs: Jobs, python: str) -> None:
    """Note the rule in ``jobs``, and set its ``params.command``."""
    params = dict(rule.params.items())
    skipped = {_STAMP, *(key for key, file in rule.input.items() if is_flagged(file, "ancient"))}
    settings, more_code = params.get("settings", {}), params.get("more_code", {})
    jobs.rules[rule.name] = StageRule(params["stage"], settings, more_code, frozenset(skipped))

    def command(wildcards: Any, input: Any, output: Any) -> str:
        """The job goes by standard input, which has no limit on its length."""
        job = json.dumps(asdict(jobs.describe(rule.name, dict(wildcards.items()), input, output)))
        return f"trap '' INT; printf %s {shlex.quote(job)} | {python} -P -S {_SUBMIT}"

    rule.set_params(command=command)


def add_stamp(rule: Any, jobs: Jobs, stamp: Callable[[], str]) -> None:
    """``stamp`` gives a file that is newer than every output. It counts only for stale ones."""

    def newer_if_stale(wildcards: Any) -> Any:
        file, values = stamp(), dict(wildcards.items())
        outputs = [str(pattern.apply_wildcards(values)) for pattern in rule.output]
        return file if jobs.staleness(rule.name, values, outputs).reasons else ancient(file)

    rule.set_input(**{_STAMP: newer_if_stale})
