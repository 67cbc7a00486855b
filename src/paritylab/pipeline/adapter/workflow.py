"""Thin wrappers around Snakemake's workflow, rules and jobs."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake.exceptions import IncompleteCheckpointException, WorkflowError
from snakemake.io import ancient, is_flagged
from snakemake.settings.types import DeploymentMethod
from snakemake.utils import available_cpu_count

__all__ = ["IncompleteCheckpointException", "WorkflowError"]


def awaited_file(unknown: IncompleteCheckpointException) -> str:
    return unknown.targetfile


def locks() -> Iterator[tuple[Path, Path]]:
    """Yield the two lock files of each run in this folder. The first lists the jobs' inputs."""
    for inputs in Path(".snakemake/locks").glob("*.input.lock"):
        yield inputs, inputs.with_name(inputs.name.replace("input", "output"))


def leave_job_steps() -> None:
    """Make a Slurm node run the submission's jobs itself, and not as job steps.

    The plugin would start Snakemake again for each job, which costs ten times a grid point's work.
    This function replaces the process by the same command with the local executor. Job arrays still
    need the plugin.
    """
    command = list(sys.orig_argv)
    if "slurm-jobstep" not in command or "SLURM_ARRAY_TASK_ID" in os.environ:
        return
    command[command.index("slurm-jobstep")] = "local"
    at = command.index("--jobs")
    del command[at : at + 2]
    os.execv(sys.executable, command)


class Rule:
    def __init__(self, rule: Any) -> None:
        self._rule = rule
        self.name = rule.name
        self.params = dict(rule.params.items())
        self.ancient_inputs = {
            key for key, file in rule.input.items() if is_flagged(file, "ancient")
        }

    def outputs_for(self, wildcards: dict[str, str]) -> list[str]:
        return [str(pattern.apply_wildcards(wildcards)) for pattern in self._rule.output]

    def set_command(self, command: Callable[..., str]) -> None:
        """Set ``params.command`` to a function of a job's wildcards, inputs and outputs."""
        self._rule.set_params(
            command=lambda wildcards, input, output: command(dict(wildcards.items()), input, output)
        )

    def add_input(self, key: str, file_for: Callable[[dict[str, str]], tuple[str, bool]]) -> None:
        """Add an input. ``file_for`` maps wildcards to a file, and to whether its time counts."""

        def file(wildcards: Any) -> Any:
            path, counts = file_for(dict(wildcards.items()))
            return path if counts else ancient(path)

        self._rule.set_input(**{key: file})


class PlannedJob:
    def __init__(self, dag: Any, job: Any) -> None:
        self._dag = dag
        self._job = job
        self.rule = job.rule.name
        self.wildcards, self.is_checkpoint = job.wildcards_dict, job.is_checkpoint

    @property
    def files(self) -> tuple[Any, Any]:
        """The job's inputs and outputs, under their names in the rule."""
        return self._job.input, self._job.output

    @property
    def guessed_seconds(self) -> float:
        return (self._job.rule.resources.get("work_ms").value or 0) / 1000

    @property
    def group_size(self) -> int:
        """The number of jobs in this job's submission, which start and end together."""
        return len(self._dag.get_job_group(self._job) or [self])

    def snakemakes_reasons(self) -> list[str]:
        dag = self._dag
        reason = self._dag.reason(self._job)
        if reason.forced:
            return ["forced"]
        if before := {job.rule.name for job in dag.dependencies[self._job] if dag.needrun(job)}:
            return [f"follows {', '.join(sorted(before))}"]
        return [f"{file} is newer" for file in reason.updated_input] or [str(reason)]


class Workflow:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._modifier = workflow.modifier
        self.is_module = not self._modifier.is_main_snakefile()
        self._earlier_rules = list(workflow.rules)
        self.is_on_a_node, self.is_main = workflow.remote_exec, workflow.is_main_process
        self.uses_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method

    def is_target(self, rule: str) -> bool:
        """Tell whether the user has asked for this rule, under the name that a module gives it."""
        return self._modifier.modify_rulename(rule) in self._workflow.dag_settings.targets

    @property
    def settings_as_typed(self) -> list[str]:
        """The words `key=value` of --config. Snakemake itself reads 2026_01_05 as a number."""
        return list(self._workflow.config_settings.config_args or ())

    @property
    def has_executor(self) -> bool:
        """Whether jobs are planned. That is so in a dry run, but not for --unlock or --lint."""
        return self._workflow.executor_plugin is not None

    @property
    def runs_jobs(self) -> bool:
        return self.has_executor and not self.is_dry

    @property
    def is_dry(self) -> bool:
        return self._workflow.dryrun

    @property
    def only_touches(self) -> bool:
        return self._workflow.touch

    @property
    def is_local(self) -> bool:
        return self._workflow.local_exec

    @property
    def is_quiet(self) -> bool:
        return bool(self._workflow.output_settings.quiet)

    @property
    def plugin_settings(self) -> Any:
        return self._workflow.executor_settings

    def own_rules(self) -> list[Rule]:
        """List the rules defined since this object was made. Others may belong to a user."""
        earlier = set(map(id, self._earlier_rules))
        return [Rule(rule) for rule in self._workflow.rules if id(rule) not in earlier]

    def add_handlers(self, start: Callable[[], None], end: Callable[[bool], None]) -> None:
        """Run these before the main Snakefile's handlers. Snakemake ignores those of a module."""

        def before(ours: Callable[[], None], theirs: Callable[..., None]) -> Callable[..., None]:
            def both(log: Any) -> None:
                ours()
                theirs(log)

            return both

        workflow = self._workflow
        workflow._onstart = before(start, workflow._onstart)
        workflow._onsuccess = before(lambda: end(True), workflow._onsuccess)
        workflow._onerror = before(lambda: end(False), workflow._onerror)

    def is_free_name(self, name: str) -> bool:
        taken = {rule.name for rule in self._workflow.rules}
        return self._modifier.modify_rulename(name) not in taken

    def can_make(self, file: str) -> bool:
        return any(rule.is_producer(file) for rule in self._workflow.rules)

    def use_all_cores_by_default(self) -> None:
        """Default to all cores. A default in a profile would also override the user's -j."""
        if self._workflow.resource_settings.cores is None:
            self._workflow.resource_settings.cores = available_cpu_count()
            self._workflow.register_resource("_cores", available_cpu_count())

    def most_jobs_at_once(self, megabytes_each: int) -> int:
        limits = [self._workflow.cores, available_cpu_count()]
        if "mem_mb" in self._workflow.global_resources:
            limits.append(self._workflow.global_resources["mem_mb"].value // megabytes_each)
        return max(1, min(limits))

    def set_submission_defaults(self, jobs_a_submission: int) -> None:
        """Call this once planning has begun. Only then has Snakemake all its settings."""
        workflow = self._workflow
        if settings := workflow.group_settings:
            groups = {rule.group for rule in workflow.rules if isinstance(rule.group, str)}
            usual = dict.fromkeys(groups, jobs_a_submission)
            settings.group_components = usual | dict(settings.group_components)
        if self.has_executor and self.is_local:
            # A limit on submissions serves no local run, and every finished job would leave it one
            # more timer, which soon costs a third of a core. No option turns it off.
            workflow.scheduling_settings.max_jobs_per_timespan = None

    def check_each_group_once(self) -> None:
        """Shorten Snakemake's check that no submission depends on itself.

        Snakemake repeats the check of a whole submission for each of its jobs. With 200 jobs in a
        submission, that takes a quarter of the time of planning.
        """
        dag = self._workflow.dag
        check = dag._check_groups

        def check_distinct_groups() -> None:
            by_job = dag._group
            dag._group = {id(group): group for group in by_job.values()}
            try:
                check()
            finally:
                dag._group = by_job

        dag._check_groups = check_distinct_groups

    def job_count(self) -> int:
        return len(self._workflow.dag)

    def includes(self, rule: str) -> bool:
        name = self._modifier.modify_rulename(rule)
        return any(job.rule.name == name for job in self._workflow.dag.jobs)

    def waiting_by_number(self) -> dict[int, PlannedJob]:
        dag = self._workflow.dag
        return {dag.jobid(job): PlannedJob(dag, job) for job in dag.needrun_jobs()}

    def waiting_in_order(self) -> list[PlannedJob]:
        dag = self._workflow.dag
        levels = (sorted(level, key=lambda job: job.rule.name) for level in dag.toposorted())
        return [PlannedJob(dag, job) for level in levels for job in level if dag.needrun(job)]

    def finished(self) -> list[PlannedJob]:
        return [PlannedJob(self._workflow.dag, job) for job in self._workflow.dag.finished_jobs]

    def cancel_what_is_left(self) -> None:
        """Cancel the jobs that Snakemake overlooks if Ctrl-C comes during a status query."""
        if self._workflow.scheduler and self.runs_jobs and not self.is_local:
            executor = self._workflow.scheduler._executor
            if left := list(getattr(executor, "active_jobs", ())):
                with suppress(Exception):  # Jobs that were cancelled may be unknown by now.
                    executor.cancel_jobs(left)
