"""Decode stored readouts into each chain's first hit, for each decoder."""

from itertools import pairwise

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.problems import matching_encoding, read_stored_problem, read_target
from paritylab.pipeline.job import Job
from paritylab.statistics.first_hits import (
    NEVER,
    is_repeat,
)
from paritylab.studies.landscape.hits import FirstHitTally
from paritylab.studies.landscape.settings import CODE_STATE, ChainSet, Decoding


def _decode(job: Job, settings: Decoding, chains: ChainSet, files: list[str]) -> None:
    problem_file, target_file, readout_file, out = files
    problem = read_stored_problem(problem_file)
    target = read_target(target_file, problem)
    wanted = {**chains.header(settings.point), "problem": problem.digest}
    reader = parquet.Reader(readout_file, "readouts").expect({**wanted, "seed": job.seed})
    encoding = matching_encoding(reader, problem_file)

    end = min(chains.steps, chains.window * chains.stride)
    tally = FirstHitTally(encoding, target.energy, settings.decoders, chains.chains)
    # Code states are kept from the whole chain, so undecoded success is judged on all of it.
    undecoded = {CODE_STATE, *(d.label for d in settings.decoders if d.name == "none")}
    first = tally.first
    budgets = {label: chains.steps if label in undecoded else end for label in first}
    for piece in reader.pieces():
        chain, step, words = piece["chain"], piece["step"], piece["readout"]
        fresh = ~is_repeat(chain, words)
        # Early steps go first, so that a chain which hits soon costs little.
        edges = sorted({0, end // 16, end // 4, end // 2, end, chains.steps})
        for low, high in pairwise(edges):
            rows = np.flatnonzero(fresh & (step > low) & (step <= high))
            labels = [label for label, budget in budgets.items() if high <= budget]
            tally.note(chain[rows], step[rows], words.take(rows, axis=0), labels)

    columns = {
        "decoder": np.repeat(list(first), chains.chains),
        "chain": np.tile(np.arange(chains.chains, dtype=np.int32), len(first)),
        "hit": np.concatenate([steps != NEVER for steps in first.values()]),
        "steps": np.concatenate([np.minimum(first[label], budgets[label]) for label in first]),
    }
    sampler = reader.header["provenance"]["code"]
    header = job.header(**wanted, budgets=budgets, target=target.energy, sampler=sampler)
    parquet.write(out, "outcomes", header, [columns])


def run(job: Job, settings: Decoding) -> None:
    names = ("problems", "targets", "readouts")
    lists = [*(job.inputs.all(name) for name in names), job.outputs.all("outcomes")]
    for chains, *files in zip(settings.sets, *lists, strict=True):
        _decode(job, settings, chains, files)
