import os
import shlex
import sys

from snakemake.exceptions import WorkflowError
from snakemake.settings.types import DeploymentMethod

from paritylab.pipeline import costs
from paritylab.pipeline.config import load_config
from paritylab.pipeline.jobs import Jobs, importable_here
from paritylab.pipeline.plan import Plan
from paritylab.pipeline.project import PROJECT
from paritylab.pipeline.this_run import THIS_RUN, STAMP
from paritylab.pipeline import workers

try:
    PLAN = Plan(load_config(config))
except (ValueError, OSError) as error:
    raise WorkflowError(str(error)) from None

CONFIG = PLAN.config
RESULTS = CONFIG["results"]
ENVIRONMENT = str(PROJECT / "envs" / "conda.yaml")
IN_CONDA = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
PYTHON = (
    f"PYTHONPATH={shlex.quote(importable_here())} python"
    if IN_CONDA
    else shlex.quote(sys.executable)
)
JOBS = Jobs(RESULTS, CONFIG["seed"], PYTHON)
POINT = "beta{beta}_gamma{gamma}"


if workflow.is_main_process:
    THIS_RUN.begin()


wildcard_constraints:
    beta=r"[0-9.e+-]+",
    gamma=r"[0-9.e+-]+",
    instance=r"[\w-]+",
    group=r"[\w-]+",
    name=r"[\w-]+",
    size=r"\d+",


def call(rule_name, stage, settings=None, **fixed):
    """The command that runs a stage. Its settings are fixed, or a function of the wildcards."""
    JOBS.register(rule_name, stage, settings or (lambda wildcards: fixed))
    return lambda wildcards, input, output: JOBS.command(rule_name, wildcards, input, output)


def changed(rule_name):
    """An input that is newer than the outputs exactly when they are stale."""

    def stamp(wildcards):
        patterns = getattr(rules, rule_name).output
        outputs = [str(pattern).format(**dict(wildcards.items())) for pattern in patterns]
        if workflow.is_main_process and JOBS.is_stale(rule_name, wildcards, outputs):
            return str(STAMP)
        return ancient(str(STAMP))

    return stamp


def needs(seconds, rows=0):
    """Resources for a job that is expected to take this long, and to hold this many rows."""
    return {
        "mem_mb": lambda wildcards, attempt: costs.megabytes(PLAN.spins, rows, attempt),
        "runtime": lambda wildcards, attempt: costs.minutes(seconds, attempt),
    }


def table(name):
    return f"{RESULTS}/tables/{name}.csv"


def log_file(name):
    return f"{RESULTS}/logs/{name}.log"


def problem_files(runs):
    return [f"{RESULTS}/instances/{run['instance']}.parquet" for run in runs]


def target_files(runs):
    return [f"{RESULTS}/targets/{run['instance']}.parquet" for run in runs]


def readout_files(runs, point=POINT):
    return [f"{RESULTS}/readouts/{run['purpose']}/{run['model']}/{point}.parquet" for run in runs]


def outcome_files(runs, group, point=POINT):
    return [
        f"{RESULTS}/outcomes/{run['purpose']}/{group}/{run['model']}/{point}.parquet"
        for run in runs
    ]


def point_name(beta, gamma):
    return POINT.format(beta=repr(beta).removesuffix(".0"), gamma=repr(gamma).removesuffix(".0"))


def at_point(wildcards, **settings):
    return {"beta": float(wildcards.beta), "gamma": float(wildcards.gamma), **settings}


def grid_outcomes(grid):
    return [
        outcome_files([run], group, point_name(beta, gamma))[0]
        for group in grid["groups"]
        for run in grid["runs"]
        for beta in grid["betas"]
        for gamma in grid["gammas"]
    ]


def prepare_run():
    THIS_RUN.start(RESULTS)
    if workflow.local_exec:
        # A limit on submissions serves no local run. In Snakemake 9.27 every finished job leaves
        # it one more timer, which soon costs a third of a core, and no option turns it off.
        workflow.scheduler.job_rate_limiter = None
    if workflow.local_exec and not IN_CONDA:
        workers.start(min(workflow.cores, os.cpu_count()))


def finish_run(lines):
    if not THIS_RUN.deferred:
        print(lines, end="", file=sys.stderr)


def instance_settings(wildcards):
    return PLAN.instances[wildcards.instance]


def chosen_point(point):
    """A, B or B′. Their files are named by value, so they are sampled again only if they move."""
    import pandas

    chosen = pandas.read_csv(checkpoints.points.get().output.points, index_col="point")
    return {key: PLAN.on_grid(key, point, chosen[key][point]) for key in ("beta", "gamma")}


def series_inputs(*points):
    """The inputs of a job that reads the series at these points."""
    runs = [PLAN.point_run("series", point) for point in points]
    return {
        # Brings the choice up to date first. Whether a point moved is in the job's settings.
        "choice": ancient(table("points")),
        "problems": problem_files(runs),
        "targets": target_files(runs),
        "series": lambda wildcards: [
            readout_files([run], point_name(**chosen_point(point)))[0]
            for point, run in zip(points, runs)
        ],
    }


def series_settings(*points, **more):
    series = {point: PLAN.point_run("series", point) | chosen_point(point) for point in points}
    return {"series": series, "burn_in": CONFIG["burn_in"], **more}


def fresh_outcomes(wildcards):
    return [
        outcome_files([PLAN.fresh_run(point)], "built-in", point_name(**chosen_point(point)))[0]
        for point in PLAN.points
    ]


def run_of(wildcards):
    return PLAN.point_runs[wildcards.purpose, wildcards.instance]


def studies():
    """The studies that this run asks for, and those that have been run before."""
    targets = {str(target) for target in workflow.dag_settings.targets}
    return PLAN.studies(targets)


def report_figures(wildcards):
    if not workflow.dryrun:
        THIS_RUN.results = RESULTS
    names = [name for study in studies() for name in PLAN.figures(study)]
    return expand(f"{RESULTS}/figures/{{name}}.{{kind}}", name=names, kind=["png", "pdf"])
