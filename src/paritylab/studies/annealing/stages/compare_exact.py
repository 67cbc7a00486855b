"""Decode both methods' anneals of the small triangles, and compare their orders."""

from collections.abc import Iterator
from dataclasses import asdict

import pandas as pd

from paritylab.encodings.triangle import layout_of
from paritylab.io.stored.problems import read_problem, read_target
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.annealing.agreement import agreement_claims
from paritylab.studies.annealing.decoding import decoded_energies
from paritylab.studies.annealing.settings import ExactFiles
from paritylab.studies.landscape.settings import Decoder

_DECODERS = ("none", "spanning-tree", "bit-flip", "iterated", "nearest", "best-line")


def _successes(job: Job, files: ExactFiles) -> Iterator[pd.DataFrame]:
    readers = job.open_all("readouts", "readouts", list(map(asdict, files.pairs)))
    inputs = job.inputs.all("problems"), job.inputs.all("targets")
    for pair, reader, source, target in zip(files.pairs, readers, *inputs, strict=True):
        problem, columns = read_problem(source), reader.columns()
        bar, words = read_target(target, problem).energy + problem.tolerance, columns.pop("readout")
        decoders = [Decoder(name, name) for name in _DECODERS]
        for label, _, energies in decoded_energies(problem, layout_of(problem), words, decoders):
            hits = pd.DataFrame({**columns, "hit": energies <= bar})
            shares = hits.pivot_table("hit", "penalty", "method").reset_index()
            yield shares.assign(
                K=problem.K, instance=pair.instance.index, decoder=label, reads=pair.reads
            )


def run(job: Job, files: ExactFiles) -> None:
    table = pd.concat(_successes(job, files), ignore_index=True)
    write_table(
        job.outputs["table"],
        table[["K", "instance", "decoder", "penalty", "exact", "path-integral", "reads"]],
    )
    write_table(job.outputs["claims"], claims_table(agreement_claims(table)))
