"""Anneal one instance in every encoding: a pilot at every short setting, others at a few."""

from functools import cache

import numpy as np

from paritylab.annealing.classical_recipes import ClassicalRecipe, classical_shots
from paritylab.encodings.encoding import Encoding
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_encoding
from paritylab.kernels.bits import pack, unpack, word_count
from paritylab.pipeline.job import Job
from paritylab.problems.problem import checked_problem
from paritylab.studies.annealing import device
from paritylab.studies.annealing.placements import Placements
from paritylab.studies.annealing.settings import CONTROLS, Annealing, AnnealSetting
from paritylab.support.seeds import generator_for

_schedule_of = cache(device.schedule_of)


def _runs(job: Job, settings: Annealing, encoding: str) -> list[AnnealSetting]:
    every = settings.plan.runs(encoding)
    if not job.inputs.paths.get("shortlist"):
        return [one for one in every if one.sweeps <= settings.plan.screened]
    chosen = parquet.Reader(job.inputs["shortlist"], "shortlist").columns()
    return [every[n] for n in chosen["run"][chosen["encoding"] == encoding]]


def _readouts(
    job: Job, settings: Annealing, name: str, encoded: Encoding, runs: list[AnnealSetting]
) -> np.ndarray:
    """Anneal at each setting. Return packed readouts without the ancillas of a pair form."""
    H = device.on_the_device(encoded)
    reads = settings.reads
    start = f"{job.seed} anneal {settings.instance.name} {name}"
    errors = generator_for(job.seed, start).standard_normal(len(H.local))
    words = [np.empty((0, word_count(H.size)), np.uint64)]
    for one in runs:
        own = f"{start} {one.name}"
        if name in CONTROLS:
            recipe = ClassicalRecipe(one.shape, one.penalty)
            words.append(classical_shots(encoded, recipe, reads, generator_for(job.seed, own)))
        else:
            held = device.programmed(H, one, errors)
            schedule = _schedule_of(one.schedule, one.shape)
            words.append(device.anneal(held, schedule, one, reads, own))
    return pack(unpack(np.concatenate(words), H.size)[:, : encoded.layout.size])


def run(job: Job, settings: Annealing) -> None:
    parity = read_encoding(job.inputs["problem"])
    placements = Placements()
    digest = checked_problem(parity.problem).digest
    for path in job.inputs.paths.get("placements", ()):
        placements = Placements.read(parquet.Reader(path, "placements").expect({"problem": digest}))
    for name, out in zip(settings.encodings, job.outputs.all("readouts"), strict=True):
        placed = placements.encoded(parity, name)
        encoded, runs = (placed, _runs(job, settings, name)) if placed else (parity, [])
        words = _readouts(job, settings, name, encoded, runs)
        spins = encoded.layout.size
        columns = {
            "run": np.arange(len(runs)).repeat(settings.reads),
            "readout": parquet.as_bytes(words, spins),
        }
        details = {"encoding": name, "runs": runs, "reads": settings.reads, "qubits": encoded.size}
        header = job.header(**details, spins=spins, **layout_header(encoded), problem=digest)
        parquet.write(out, "readouts", header, [columns])
