"""Convert one of the user's files to our parquet. No other stage imports the readers."""

from itertools import chain
from typing import Any

from paritylab.io.embeddings import given_working_graph, read_embedding
from paritylab.io.labels import plain_label
from paritylab.io.layouts.formats import read_layout
from paritylab.io.noise.interface import read_noise
from paritylab.io.problems.formats import read_problem
from paritylab.io.schedules import Schedule
from paritylab.io.shots.comparable import comparable_blocks
from paritylab.io.shots.initial_states import read_initial_states
from paritylab.io.shots.shots import Shots
from paritylab.io.stored import parquet
from paritylab.io.stored.noise import write_noise
from paritylab.io.stored.receipts import content_digest
from paritylab.io.stored.shots import is_stored_shots, problem_beside, write_shots
from paritylab.kernels.bits import pack
from paritylab.pipeline.job import Job
from paritylab.studies.experiment import settings as s
from paritylab.studies.experiment.batches import source_of
from paritylab.studies.experiment.files import (
    Inputs,
    store_layout,
    store_problem,
    tolerating_failure,
    write_header,
)
from paritylab.support.errors import InputError


def _import_shots(job: Job, inputs: Inputs, path: str, options: dict[str, Any]) -> None:
    name = options.pop("layout", None)
    # One of our own files knows its layout, so it gets no default.
    layout = inputs.layout(name or ("triangle" if is_stored_shots(path) else None))
    shots = Shots(path, inputs.problem or problem_beside(path), layout=layout, **options)
    blocks = comparable_blocks(shots)
    first = next(blocks)
    if shots.may_lose and first.lost is None:
        first = first._replace(lost=0 * first.words)
    header = job.header(source=path)
    write_shots(job.outputs["file"], shots.encoding, header, chain([first], blocks), inputs.notes)


def _import_initial_states(job: Job, inputs: Inputs, path: str, simulation: s.Simulation) -> None:
    source: Any = source_of(simulation, inputs)
    states = read_initial_states(path, source.anneal.encoding)
    source.anneal.reads = len(states)
    source.anneal.start_from(states)  # This checks them.
    columns = {"state": parquet.as_bytes(pack(states), states.shape[1])}
    parquet.write(job.outputs["file"], "initial states", job.header(), [columns], inputs.notes)


def _check_unchanged(path: str, digest: str) -> None:
    try:
        is_unchanged = content_digest(path) == digest
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; make the file readable") from None
    if not is_unchanged:
        raise InputError(f"{path} changed while the workflow was running; run it again")


def run(job: Job, file: s.FileImport) -> None:
    ((path, digest),) = file.content.items()
    out = job.outputs["file"]
    with tolerating_failure(job) as inputs:
        _check_unchanged(path, digest)
        if file.folder == s.SHOTS:
            _import_shots(job, inputs, path, dict(file.options))
        elif file.folder == s.PROBLEMS:
            store_problem(job, read_problem(path, **file.options), inputs.notes)
        elif file.folder == s.LAYOUTS:
            store_layout(job, read_layout(path), inputs.notes)
        elif file.folder == s.SCHEDULES:
            schedule = Schedule.read(path, columns=file.options.get("schedule_columns"))
            curves = {name: getattr(schedule, name) for name in "sABC"}
            parquet.write(out, "schedule", job.header(), [curves], inputs.notes)
        elif file.folder == s.WORKING_GRAPHS:
            header = job.header(properties=given_working_graph(path))
            write_header(out, "working graph", header, inputs.notes)
        elif file.folder == s.NOISE:
            write_noise(out, read_noise(path, **file.options), job.header(), inputs.notes)
        elif file.folder == s.EMBEDDINGS:
            chains = [[plain_label(name), own] for name, own in read_embedding(path).items()]
            write_header(out, "embedding", job.header(chains=chains), inputs.notes)
        else:
            assert file.simulation
            _import_initial_states(job, inputs, path, file.simulation)
