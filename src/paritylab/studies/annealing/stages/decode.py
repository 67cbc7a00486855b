"""Decode one instance's anneals into hits, for each setting and decoder."""

from collections.abc import Iterator

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.headers import stored_encoding
from paritylab.io.stored.problems import read_stored_problem, read_target
from paritylab.pipeline.job import Job
from paritylab.studies.annealing.decoding import decoded_energies, with_own_decoders, with_restarts
from paritylab.studies.annealing.settings import CONTROL, PARITY, AnnealDecoding, AnnealSetting
from paritylab.studies.landscape.hits import chosen
from paritylab.support.seeds import generator_for

_COLUMNS = {"encoding": str, "qubits": int, "decoder": str, "help": str, "seconds": float}
_COLUMNS |= {"run": int, "hits": int, "shortfall": float}


def _outcomes(job: Job, settings: AnnealDecoding) -> Iterator[parquet.Columns]:
    problem = read_stored_problem(job.inputs["problem"])
    annealing = settings.annealing
    target = read_target(job.inputs["target"], problem).energy
    files = dict(zip(annealing.encodings, job.inputs.all("readouts"), strict=True))
    on_parity = {choice.label: (chosen(choice), choice.options) for choice in settings.decoders}
    for name in settings.encodings:
        wanted = {"problem": problem.digest, "reads": annealing.reads, "seed": job.seed}
        reader = parquet.Reader(files[name], "readouts").expect(wanted)
        places = {one: n for n, one in enumerate(annealing.plan.runs(name))}
        runs = [places.get(AnnealSetting(*one), -1) for one in reader.header["runs"]]
        if -1 in runs:
            raise reader.fault("does not belong here: it has other settings")
        if not runs:
            continue
        encoded = stored_encoding(reader, problem)
        words = reader.columns()["readout"]
        decoded = list(
            decoded_energies(encoded, words, on_parity)
            if name in (PARITY, CONTROL)
            else with_own_decoders(name, encoded, words)
        )
        if settings.at_equal_work:
            generator = generator_for(job.seed, f"restarts {annealing.instance.name} {name}")
            decoded += with_restarts(name, encoded, words, generator)
        for label, kind, energies, seconds in decoded:
            by_run = energies.reshape(-1, annealing.reads)
            # A readout with no logical state counts like a random one, whose mean is the offset.
            shortfalls = (by_run.clip(max=problem.offset) - target) / (problem.offset - target or 1)
            hits = (by_run <= target + problem.tolerance).sum(axis=1)
            shared = name, reader.header["qubits"], label, kind, seconds
            values = np.broadcast_arrays(*shared, runs, hits, shortfalls.mean(axis=1))
            yield dict(zip(_COLUMNS, values, strict=True))


def run(job: Job, settings: AnnealDecoding) -> None:
    pieces = list(_outcomes(job, settings))
    columns = {
        name: np.concatenate([np.empty(0, kind), *(piece[name] for piece in pieces)])
        for name, kind in _COLUMNS.items()
    }
    header = job.header(instance=settings.annealing.instance.name, reads=settings.annealing.reads)
    parquet.write(job.outputs["outcomes"], "anneal outcomes", header, [columns])
