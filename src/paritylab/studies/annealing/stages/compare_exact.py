"""Decode both methods' anneals of the small triangles, and compare their orders."""

from collections.abc import Iterator
from dataclasses import asdict

import pandas as pd

from paritylab.decoding.general.bit_flip import bit_flip
from paritylab.decoding.general.nearest import nearest
from paritylab.decoding.general.none import none
from paritylab.decoding.general.spanning_tree import spanning_tree
from paritylab.decoding.triangle.best_line import best_line
from paritylab.decoding.triangle.iterated import iterated
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored.problems import read_stored_problem, read_target
from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.annealing.agreement import exact_claims
from paritylab.studies.annealing.decoding import Labelled, decoded_energies
from paritylab.studies.annealing.settings import ExactFiles

# The claim on their order was fixed for these.
_RANKED: Labelled = {
    d.name: (d, {}) for d in (none, spanning_tree, bit_flip, iterated, nearest, best_line)
}


def _successes(job: Job, files: ExactFiles) -> Iterator[pd.DataFrame]:
    readers = job.open_all("readouts", "readouts", list(map(asdict, files.pairs)))
    inputs = job.inputs.all("problems"), job.inputs.all("targets")
    for pair, reader, source, target in zip(files.pairs, readers, *inputs, strict=True):
        problem = read_stored_problem(source)
        columns = reader.columns()
        bar = read_target(target, problem).energy + problem.tolerance
        words = columns.pop("readout")
        for label, _, energies, _ in decoded_energies(parity_encoding(problem), words, _RANKED):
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
    write_table(job.outputs["claims"], claims_table(exact_claims(table)))
