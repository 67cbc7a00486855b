"""Give every rule that names a stage its command, and an input that tells when it is stale."""

import json
import shlex
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from paritylab.pipeline.adapter.workflow import Rule
from paritylab.pipeline.freshness.staleness import Jobs, StageRule
from paritylab.pipeline.project import PACKAGE

_STAMP = "stamp"
_SUBMIT = shlex.quote(str(PACKAGE / "pipeline/execution/submit.py"))


def _fields(instance: Any) -> dict[str, Any]:
    """Give a dataclass's fields without copying them, as ``asdict`` would for every job."""
    return {field.name: getattr(instance, field.name) for field in fields(instance)}


def add_command(rule: Rule, jobs: Jobs, python: str) -> None:
    """Note the rule in ``jobs``, and set its ``params.command``."""
    params = rule.params
    skipped = {_STAMP, *rule.ancient_inputs}
    settings, more_code = params.get("settings", {}), params.get("more_code", {})
    jobs.rules[rule.name] = StageRule(params["stage"], settings, more_code, frozenset(skipped))

    def command(wildcards: dict[str, str], inputs: Any, outputs: Any) -> str:
        """Make the job's command. The job goes by standard input, which has no limit on length."""
        job = json.dumps(jobs.describe(rule.name, wildcards, inputs, outputs), default=_fields)
        return f"trap '' INT; printf %s {shlex.quote(job)} | {python} -P -S {_SUBMIT}"

    rule.set_command(command)


def add_stamp(rule: Rule, jobs: Jobs, stamp: Callable[[], str]) -> None:
    """Add an input that is newer than every output, and that counts only for stale outputs."""

    def counting_if_stale(wildcards: dict[str, str]) -> tuple[str, bool]:
        file = stamp()
        outputs = rule.outputs_for(wildcards)
        return file, bool(jobs.staleness(rule.name, wildcards, outputs).reasons)

    rule.add_input(_STAMP, counting_if_stale)
