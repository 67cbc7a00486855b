"""Anneal one small triangle twice at each penalty: exactly, and by the path integral."""

from dataclasses import asdict

import numpy as np

from paritylab.annealing.schroedinger import Evolution
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_stored_problem
from paritylab.pipeline.job import Job
from paritylab.studies.annealing import device
from paritylab.studies.annealing.settings import FREE, IN_STEP, AnnealSetting, ExactPair
from paritylab.support.seeds import generator_for

_TOLERANCE = 0.01  # Half of what drawing the reads leaves uncertain.


def run(job: Job, pair: ExactPair) -> None:
    problem = read_stored_problem(job.inputs["problem"])
    triangle = parity_encoding(problem)
    schedule = device.schedule_of("dwave")
    pieces = []
    H = device.on_the_device(triangle)
    for penalty in pair.penalties:
        one = AnnealSetting("dwave", pair.millikelvin, pair.sweeps, FREE, IN_STEP, penalty)
        held = device.programmed(H, one, np.empty(0))
        name = f"{job.seed} {pair.instance.name} {penalty}"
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
                "readout": parquet.as_bytes(words, H.size),
            }
            for method, words in methods.items()
        ]
    header = job.header(
        **asdict(pair), **layout_header(triangle), spins=H.size, problem=problem.digest
    )
    parquet.write(job.outputs["readouts"], "readouts", header, pieces)
