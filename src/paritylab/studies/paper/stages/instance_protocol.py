"""Follow the paper's protocol on one instance of the ensemble, and on the same with J reversed."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.studies.landscape.instances import nth_instance
from paritylab.studies.landscape.settings import Point
from paritylab.studies.paper import readout_measures
from paritylab.studies.paper.best_points import Cost
from paritylab.studies.paper.protocol import SCOUTED, Experiment, regions, target_of
from paritylab.studies.paper.settings import PaperInstance
from paritylab.support.seeds import generator_for


def _described(name: str, point: Point, cost: Cost) -> dict[str, float]:
    return {
        f"{name}_beta": point.beta,
        f"{name}_gamma": point.gamma,
        f"{name}_success": cost.success,
        f"{name}_median_steps": float(cost.median.low),
        f"{name}_flips_a_hit": float(cost.mean.low),
    }


def _measures(
    experiment: Experiment, settings: PaperInstance, starts: dict[str, Point], is_drawn: bool
) -> dict[str, float]:
    """Measure one sign of J. The speed-up, regions and trees are measured only on J as drawn."""
    tuned = {n: experiment.tune(n, starts[n]) for n in SCOUTED if is_drawn or n != "none"}
    if settings.signs:  # Each starts where a cheaper decoder did best on this very instance.
        for name, before in (("bit-flip", "two-vote"), ("iterated", "bit-flip")):
            tuned[name] = experiment.tune(name, tuned[before].point)
    found: dict[str, float] = {}
    for name, own in tuned.items():
        found |= _described(name, own.point, own.cost)
        found[f"{name}_on_edge"] = experiment.axes.widened().on_edge(own.point)
        found[f"{name}_choosing_flips_a_hit"] = own.choosing.flips_a_hit
    for name in SCOUTED if is_drawn else ():
        found |= _described(f"{name}_single", starts[name], experiment.cost(name, starts[name]))
    if not settings.signs:
        return found
    rounds = settings.protocol.rounds
    chains = (settings.series_chains, settings.burn_in)
    at_b = experiment.series(tuned["two-vote"].point, *chains)
    found |= readout_measures.iteration_measures(at_b, rounds)
    if settings.patterns:
        found |= readout_measures.line_measures(at_b)
    if settings.patterns and is_drawn:
        found |= regions(experiment, tuned["none"], tuned["two-vote"])
        at_a = experiment.series(tuned["none"].point, *chains)
        found["gains_at_a"] = readout_measures.gains_from_decoding(at_a)
        generator = generator_for(experiment.seed, "trees", settings.index)
        found |= readout_measures.tree_measures(at_b, rounds, generator)
    return found


def run(job: Job, settings: PaperInstance) -> None:
    spins = settings.protocol.spins
    (scouts,) = job.open_all("scouts", "instance measures", [{"K": spins}])
    chosen = {name: float(column[0]) for name, column in scouts.columns().items()}
    starts = {n: Point(chosen[f"{n}_beta"], chosen[f"{n}_gamma"]) for n in SCOUTED}
    drawn = nth_instance(spins, job.seed, settings.index)
    problems = {"J": drawn, "minus-J": Problem(-drawn.J)} if settings.signs else {"J": drawn}
    values: parquet.Columns = {}
    for sign, problem in problems.items():
        experiment = Experiment(problem, target_of(problem, job.seed), settings.protocol, job.seed)
        found = _measures(experiment, settings, starts, problem is drawn)
        values |= {f"{sign}_{name}": np.array([value], float) for name, value in found.items()}
    header = job.header(index=settings.index, K=spins)
    parquet.write(job.outputs["measures"], "instance measures", header, [values])
