"""Anneal one instance in every encoding, at every setting."""

from functools import cache

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_encoding
from paritylab.pipeline.job import Job
from paritylab.problems.problem import checked_problem
from paritylab.studies.annealing import device
from paritylab.studies.annealing.settings import CONTROL, Annealing
from paritylab.support.seeds import generator_for


def run(job: Job, settings: Annealing) -> None:
    parity, plan = read_encoding(job.inputs["problem"]), settings.plan
    problem, schedule_of = checked_problem(parity.problem), cache(device.schedule_of)
    for encoding, out in zip(plan.encodings, job.outputs.all("readouts"), strict=True):
        encoded = device.encoded(parity, encoding)
        H, runs, words = device.on_the_device(encoded), plan.runs(encoding), []
        name = f"{job.seed} anneal {settings.instance.name} {encoding}"
        errors = generator_for(job.seed, name).standard_normal(len(H.local))
        for one in runs:
            own = f"{name} {tuple(one)}"
            if encoding == CONTROL:
                generator = generator_for(job.seed, own)
                words.append(device.without_annealer(H, one, plan.reads, generator))
            else:
                held, schedule = (
                    device.programmed(H, one, errors),
                    schedule_of(one.schedule, one.shape),
                )
                words.append(device.anneal(held, schedule, one, plan.reads, own))
        columns = {
            "run": np.arange(len(runs)).repeat(plan.reads),
            "readout": parquet.as_bytes(np.concatenate(words), H.size),
        }
        details = {"encoding": encoding, "runs": runs, "reads": plan.reads, "spins": H.size}
        header = job.header(**details, **layout_header(encoded), problem=problem.digest)
        parquet.write(out, "readouts", header, [columns])
