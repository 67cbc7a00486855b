"""Anneal one small triangle twice at each penalty: exactly, and by the path integral."""

from dataclasses import asdict

import numpy as np

from paritylab.annealing.schroedinger import Evolution
from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import layout_header
from paritylab.io.stored.problems import read_problem
from paritylab.pipeline.job import Job
from paritylab.studies.annealing import device
from paritylab.studies.annealing.plans import FREE, IN_STEP, PARITY, ExactPair, Run
from paritylab.support.seeds import generator_for

_TOLERANCE = 0.01  # Half of what drawing the reads leaves uncertain.


def run(job: Job, pair: ExactPair) -> None:
    problem = read_problem(job.inputs["problem"])
    model, schedule, pieces = (
        device.model_of(problem, None, PARITY),
        device.schedule_of("dwave"),
        [],
    )
    for penalty in pair.penalties:
        one = Run("dwave", pair.millikelvin, pair.sweeps, FREE, IN_STEP, penalty)
        held, name = (
            device.programmed(model, one, np.empty(0)),
            f"{job.seed} {pair.instance.name} {penalty}",
        )
        law = Evolution(held, schedule, pair.nanoseconds, 1).probabilities(_TOLERANCE, None)
        drawn = generator_for(job.seed, name).choice(len(law), (pair.reads, 1), p=law)
        methods = {
            "exact": drawn.astype(np.uint64),
            "path-integral": device.anneal(held, schedule, one, pair.reads, name),
        }
        pieces += [
            {
                "method": np.full(pair.reads, method),
                "penalty": np.full(pair.reads, float(penalty)),
                "readout": parquet.as_bytes(words, model.size),
            }
            for method, words in methods.items()
        ]
    header = job.header(
        **asdict(pair), **layout_header(None), spins=model.size, problem=problem.digest
    )
    parquet.write(job.outputs["readouts"], "readouts", header, pieces)
