"""The names that the adapter needs from Snakemake. A test compares this table with the code."""

import sys
from importlib import metadata
from inspect import isfunction
from pkgutil import resolve_name
from typing import Any

TESTED = "9.27"
_EXECUTORS = "snakemake_interface_executor_plugins.executors"
NEEDS = {
    "snakemake.cli": "args_to_api parse_args",
    "snakemake.exceptions": "WorkflowError print_exception",
    "snakemake.exceptions:IncompleteCheckpointException": "targetfile",
    "snakemake.io": "ancient is_flagged",
    "snakemake.io:_IOFile": "apply_wildcards",
    "snakemake.logging": "logger",
    "snakemake.utils": "available_cpu_count",
    "snakemake.settings.types:ConfigSettings": "config_args",
    "snakemake.settings.types:DAGSettings": "targets",
    "snakemake.settings.types:DeploymentMethod": "CONDA",
    "snakemake.settings.types:DeploymentSettings": "deployment_method",
    "snakemake.settings.types:GroupSettings": "group_components",
    "snakemake.settings.types:OutputSettings": "quiet",
    "snakemake.settings.types:ResourceSettings": "cores",
    "snakemake.settings.types:SchedulingSettings": "max_jobs_per_timespan",
    "snakemake.modules:WorkflowModifier": "is_main_snakefile modify_rulename",
    "snakemake.workflow:Workflow": "_onerror _onstart _onsuccess config_settings cores dag "
    "dag_settings deployment_settings dryrun executor_plugin executor_settings global_resources "
    "group_settings is_main_process local_exec modifier output_settings register_resource "
    "remote_exec resource_settings rules scheduler scheduling_settings touch",
    "snakemake.rules:Rule": "group input is_producer name output params resources set_input "
    "set_params",
    "snakemake.resources:Resource": "value",
    "snakemake.dag:DAG": "_check_groups _group dependencies finished_jobs get_job_group jobid "
    "jobs needrun needrun_jobs reason toposorted",
    "snakemake.jobs:Job": "input is_checkpoint output rule wildcards_dict",
    "snakemake.jobs:Reason": "forced updated_input",
    "snakemake.scheduling.job_scheduler:JobScheduler": "_executor",
    f"{_EXECUTORS}.remote:RemoteExecutor": "active_jobs cancel_jobs",
    "snakemake_interface_logger_plugins.common:LogEvent": "GROUP_ERROR JOB_ERROR JOB_FINISHED "
    "JOB_INFO RUN_INFO SHELLCMD WORKFLOW_STARTED",
}


def _has(owner: Any, name: str) -> bool:
    """Tell whether a class has the name, or gives it to its instances as a field or in __init__."""
    bases = getattr(owner, "__mro__", ())
    makers = (vars(base).get(maker) for base in bases for maker in ("__init__", "__post_init__"))
    return (
        name in dir(owner)
        or any(name in getattr(base, "__annotations__", ()) for base in bases)
        or any(name in maker.__code__.co_names for maker in makers if isfunction(maker))
    )


def missing_names() -> list[str]:
    missing = []
    for path, names in NEEDS.items():
        try:
            owner = resolve_name(path)
            missing += [f"{path}.{name}" for name in names.split() if not _has(owner, name)]
        except (ImportError, AttributeError):
            missing.append(path)
    return [name.replace(":", ".") for name in missing]


def check_snakemake() -> None:
    if missing := missing_names():
        try:
            lack = f"Snakemake {metadata.version('snakemake')} lacks {', '.join(missing[:3])}"
        except metadata.PackageNotFoundError:
            lack = "Snakemake is not installed"
        sys.exit(
            f"paritylab: {lack}; install the version that the workflow is tested with: "
            f"pip install 'snakemake=={TESTED}.*'"
        )
