"""Anneal one instance in every encoding, at every setting."""

from functools import cache

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import layout_header
from paritylab.io.stored.problems import read_layout_of, read_problem
from paritylab.pipeline.job import Job
from paritylab.studies.annealing import device
from paritylab.studies.annealing.plans import CONTROL, Annealing
from paritylab.support.seeds import generator_for


def run(job: Job, settings: Annealing) -> None:
    problem, plan = read_problem(job.inputs["problem"]), settings.plan
    layout, schedule_of = read_layout_of(job.inputs["problem"], problem), cache(device.schedule_of)
    for encoding, out in zip(plan.encodings, job.outputs.all("readouts"), strict=True):
        model, runs, words = device.model_of(problem, layout, encoding), plan.runs(encoding), []
        name = f"{job.seed} anneal {settings.instance.name} {encoding}"
        errors = generator_for(job.seed, name).standard_normal(len(model.local))
        for one in runs:
            own = f"{name} {tuple(one)}"
            if encoding == CONTROL:
                generator = generator_for(job.seed, own)
                words.append(device.without_annealer(model, one, plan.reads, generator))
            else:
                held, schedule = (
                    device.programmed(model, one, errors),
                    schedule_of(one.schedule, one.shape),
                )
                words.append(device.anneal(held, schedule, one, plan.reads, own))
        columns = {
            "run": np.arange(len(runs)).repeat(plan.reads),
            "readout": parquet.as_bytes(np.concatenate(words), model.size),
        }
        details = {"encoding": encoding, "runs": runs, "reads": plan.reads, "spins": model.size}
        header = job.header(**details, **layout_header(model.layout), problem=problem.digest)
        parquet.write(out, "readouts", header, [columns])
