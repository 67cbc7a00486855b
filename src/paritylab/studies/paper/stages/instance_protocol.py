"""Follow the paper's protocol on one instance of the ensemble, and on the same with J reversed."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.problems import Target
from paritylab.pipeline.job import Job
from paritylab.problems.ground import MAX_EXACT, ground_state
from paritylab.problems.problem import Problem
from paritylab.solving.interface import solve
from paritylab.studies.landscape.instances import nth_instance
from paritylab.studies.paper import readout_measures
from paritylab.studies.paper.protocol import DECODERS, Experiment, TunedPoint, regions
from paritylab.studies.paper.settings import PaperInstance
from paritylab.support.seeds import generator_for


def _target(problem: Problem, seed: int) -> Target:
    exact = problem.K <= MAX_EXACT
    spins = (ground_state(problem) if exact else solve(problem, seed=seed)).spins
    return Target(float(problem.energy(spins)), spins, "exact" if exact else "best found")


def _described(experiment: Experiment, tuned: TunedPoint) -> dict[str, float]:
    cost = tuned.cost
    return {
        "beta": tuned.point.beta,
        "gamma": tuned.point.gamma,
        "on_edge": experiment.axes.on_edge(tuned.point),
        "choosing_flips_a_hit": tuned.choosing.flips_a_hit,
        "success": cost.success,
        "median_steps": float(cost.median.low),
        "flips_a_hit": float(cost.mean.low),
    }


def run(job: Job, settings: PaperInstance) -> None:
    drawn = nth_instance(settings.spins, job.seed, settings.index)
    values: parquet.Columns = {}
    for sign, problem in (("J", drawn), ("minus-J", Problem(-drawn.J))):
        experiment = Experiment(problem, _target(problem, job.seed), settings, job.seed)
        decoders = [name for name in DECODERS if sign == "J" or name != "none"]
        tuned = {name: experiment.tune(name) for name in decoders}
        found = {f"{n}_{k}": v for n in tuned for k, v in _described(experiment, tuned[n]).items()}
        at_b = experiment.series(tuned["two-vote"].point)
        found |= readout_measures.line_measures(at_b)
        found |= readout_measures.iteration_measures(at_b, settings.rounds)
        if sign == "J":
            found |= regions(experiment, tuned["none"], tuned["two-vote"])
            at_a, generator = (
                experiment.series(tuned["none"].point),
                generator_for(job.seed, "trees", settings.index),
            )
            found["gains_at_a"] = readout_measures.gains_from_decoding(at_a)
            found |= readout_measures.tree_measures(at_b, settings.rounds, generator)
        values |= {f"{sign}_{name}": np.array([value], float) for name, value in found.items()}
    header = job.header(index=settings.index, K=settings.spins)
    parquet.write(job.outputs["measures"], "instance measures", header, [values])
