"""Decode one instance's anneals into hits, for each setting and decoder."""

from collections.abc import Iterator

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.headers import stored_encoding
from paritylab.io.stored.problems import read_stored_problem, read_target
from paritylab.pipeline.job import Job
from paritylab.studies.annealing.decoding import decoded_energies, own_decoders
from paritylab.studies.annealing.settings import CONTROL, PARITY, AnnealDecoding
from paritylab.studies.landscape.hits import chosen


def _outcomes(job: Job, settings: AnnealDecoding) -> Iterator[parquet.Columns]:
    problem, plan = read_stored_problem(job.inputs["problem"]), settings.annealing.plan
    target = read_target(job.inputs["target"], problem).energy
    files = dict(zip(plan.encodings, job.inputs.all("readouts"), strict=True))
    on_parity = {choice.label: (chosen(choice), choice.options) for choice in settings.decoders}
    for encoding in settings.encodings:
        wanted = {"problem": problem.digest, "runs": plan.runs(encoding), "reads": plan.reads}
        reader = parquet.Reader(files[encoding], "readouts").expect({**wanted, "seed": job.seed})
        encoded, words = stored_encoding(reader, problem), reader.columns()["readout"]
        decoders = on_parity if encoding in (PARITY, CONTROL) else own_decoders(encoding)
        for label, kind, energies in decoded_energies(encoded, words, decoders):
            by_run = energies.reshape(-1, plan.reads)
            names = {"encoding": encoding, "qubits": encoded.size, "decoder": label, "help": kind}
            # A readout with no logical state counts like a random one, whose mean is the offset.
            shortfalls = (by_run.clip(max=problem.offset) - target) / (problem.offset - target or 1)
            yield {
                **{name: np.full(len(by_run), value) for name, value in names.items()},
                "run": np.arange(len(by_run)),
                "hits": (by_run <= target + problem.tolerance).sum(axis=1),
                "shortfall": shortfalls.mean(axis=1),
            }


def run(job: Job, settings: AnnealDecoding) -> None:
    pieces = list(_outcomes(job, settings))
    columns = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
    header = job.header(
        instance=settings.annealing.instance.name, reads=settings.annealing.plan.reads
    )
    parquet.write(job.outputs["outcomes"], "anneal outcomes", header, [columns])
