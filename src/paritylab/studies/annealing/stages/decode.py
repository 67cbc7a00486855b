"""Decode one instance's anneals into hits, for each setting and decoder."""

from collections.abc import Iterator

import numpy as np

from paritylab.encodings.fitting import fitted
from paritylab.encodings.triangle import layout_of
from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import stored_layout
from paritylab.io.stored.problems import read_problem, read_target
from paritylab.pipeline.job import Job
from paritylab.studies.annealing.decoding import decoded_energies, own_decoders
from paritylab.studies.annealing.plans import CONTROL, PARITY
from paritylab.studies.annealing.settings import Decoding


def _outcomes(job: Job, settings: Decoding) -> Iterator[parquet.Columns]:
    problem, plan = read_problem(job.inputs["problem"]), settings.annealing.plan
    target = read_target(job.inputs["target"], problem).energy
    files = dict(zip(plan.encodings, job.inputs.all("readouts"), strict=True))
    for encoding in settings.encodings:
        wanted = {"problem": problem.digest, "runs": plan.runs(encoding), "reads": plan.reads}
        reader = parquet.Reader(files[encoding], "readouts").expect({**wanted, "seed": job.seed})
        layout = stored_layout(reader)
        code = fitted(layout, problem) if layout else layout_of(problem)
        decoders = settings.decoders if encoding in (PARITY, CONTROL) else own_decoders(encoding)
        for label, kind, energies in decoded_energies(
            problem, code, reader.columns()["readout"], decoders
        ):
            by_run = energies.reshape(-1, plan.reads)
            names = {"encoding": encoding, "qubits": code.size, "decoder": label, "help": kind}
            # A readout with no logical state counts like a random one, whose mean is the offset.
            shortfalls = (by_run.clip(max=problem.offset) - target) / (problem.offset - target or 1)
            yield {
                **{name: np.full(len(by_run), value) for name, value in names.items()},
                "run": np.arange(len(by_run)),
                "hits": (by_run <= target + problem.tolerance).sum(axis=1),
                "shortfall": shortfalls.mean(axis=1),
            }


def run(job: Job, settings: Decoding) -> None:
    pieces = list(_outcomes(job, settings))
    columns = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
    header = job.header(
        instance=settings.annealing.instance.name, reads=settings.annealing.plan.reads
    )
    parquet.write(job.outputs["outcomes"], "anneal outcomes", header, [columns])
