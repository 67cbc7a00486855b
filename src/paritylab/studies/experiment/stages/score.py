"""Compare the decoders on one run. Add batches until a simulated run has enough failures."""

import warnings
from collections.abc import Iterator
from functools import cache
from itertools import count

import numpy as np

from paritylab.comparing.compared_decoders import ComparedDecoder, is_usual
from paritylab.comparing.noise_choice import chosen_noise
from paritylab.comparing.scores import Scores
from paritylab.comparing.scoring import compared
from paritylab.comparing.typed_targets import parsed_target
from paritylab.decoding.decoder import Sees, UnsuitedError
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.fitting import given_layout, layout_of_width
from paritylab.encodings.noise import ESTIMATE, ReadoutNoise
from paritylab.encodings.packed_shots import PackedShots
from paritylab.io.stored import parquet
from paritylab.io.stored.embedded import embedded_problem
from paritylab.io.stored.headers import stored_layout
from paritylab.io.stored.noise import stored_noise
from paritylab.io.stored.shots import stored_shots
from paritylab.pipeline.job import Job
from paritylab.studies.experiment.batches import batch_path, source_of, store_batch
from paritylab.studies.experiment.files import Inputs, tolerating_failure
from paritylab.studies.experiment.run_scores import write_scores
from paritylab.studies.experiment.settings import BATCHES, NOISE, SHOTS, Scoring
from paritylab.studies.landscape.hits import chosen
from paritylab.support.errors import InputError


def _encoding(reader: parquet.Reader, inputs: Inputs) -> Encoding:
    """Rebuild the shots' encoding. Shots that were sent as code states have no problem."""
    problem = (inputs.problem or embedded_problem(reader)) if "problem" in reader.header else None
    stored = stored_layout(reader)
    layout = stored and given_layout(stored, problem)
    return Encoding(layout_of_width(reader.header["spins"], problem, layout), problem)


def _decoders(
    scoring: Scoring, encoding: Encoding, may_lose: bool, noise: ReadoutNoise | None, inputs: Inputs
) -> list[ComparedDecoder]:
    """Build the decoders that suit this run. A sweep of layouts may name some that do not."""
    built = []
    unsuited = []
    for choice in scoring.decoders:
        decoder = chosen(choice)
        if decoder.sees is Sees.PROBLEM and not encoding.problem:
            unsuited.append(f"the decoder {choice.label} needs a problem to score the shots on")
        elif scoring.are_named or is_usual(decoder, encoding):
            traits = encoding, may_lose, scoring.gauge, noise
            try:
                built.append(ComparedDecoder.of(choice.label, decoder, *traits, **choice.options))
            except UnsuitedError as error:
                unsuited.append(str(error))
    if not built:
        raise InputError(f"{unsuited[0]}; name a decoder that suits this run, such as nearest")
    for cause in unsuited if scoring.are_named else ():
        inputs.add_note(f"{cause}; it is left out")
    return built


class _Batches:
    """The shots of one run: those of its first file, and then those of any later batches."""

    def __init__(self, job: Job, scoring: Scoring, inputs: Inputs, first: parquet.Reader) -> None:
        self._job = job
        self._scoring = scoring
        self._inputs = inputs
        self._first = first
        self._left = self._most = scoring.stopping.max_shots if scoring.stopping else np.inf

    def first(self) -> Iterator[PackedShots]:
        """Yield the blocks of the first batch, which may be read more than once."""
        self._left = self._most
        yield from self.blocks(self._first)

    def blocks(self, reader: parquet.Reader) -> Iterator[PackedShots]:
        """Yield a batch's blocks, up to the row that reaches ``max_shots``."""
        for block in stored_shots(reader):
            if self._left <= 0:
                return
            rows = np.searchsorted(block.weights.cumsum(dtype=float), self._left) + 1
            self._left -= block.weights.sum(dtype=float)
            yield block.take(slice(rows))

    def later(self, scores: Scores) -> Iterator[PackedShots]:
        simulation, stopping = self._scoring.simulation, self._scoring.stopping
        if not (simulation and stopping) or "probability" in self._first.names:
            return
        source = cache(lambda: source_of(simulation, self._inputs))
        for index in count(1):
            if self._left <= 0 or scores.fewest_failures >= (stopping.max_failures or np.inf):
                return
            path = batch_path(self._first.path, index)
            self._job.claim(path)
            if not path.exists():
                # The first batch has given the warnings, whether or not this one is new.
                with warnings.catch_warnings(action="ignore"):
                    store_batch(self._job, source(), simulation, path, index, [])
            reader = parquet.Reader(path, "readouts")
            before = self._left
            if self._is_like_the_first(reader):
                yield from self.blocks(reader)
            if self._left == before:
                raise InputError(
                    "a later batch is empty, or differs from the first in its layout or in having "
                    "lost spins; make the function return the same kind of shots each time"
                )

    def _is_like_the_first(self, reader: parquet.Reader) -> bool:
        has_same_layout = all(
            reader.header[k] == self._first.header[k] for k in ("layout", "spins")
        )
        return has_same_layout and set(reader.names) <= set(self._first.names)


def run(job: Job, scoring: Scoring) -> None:
    with tolerating_failure(job) as inputs:
        first = inputs.open("readouts", SHOTS, BATCHES)
        assert first
        encoding = _encoding(first, inputs)
        may_lose = "lost" in first.names
        batches = _Batches(job, scoring, inputs, first)
        is_counted = "probability" not in first.names
        calibration = inputs.open("noise", NOISE)
        given = ESTIMATE if scoring.learns_noise else calibration and stored_noise(calibration)
        noise, blocks, origin = chosen_noise(given, encoding, batches.first, is_counted)
        comparison = compared(
            encoding,
            blocks,
            _decoders(scoring, encoding, may_lose, noise, inputs),
            parsed_target(scoring.target, encoding),
            may_lose,
            is_counted,
            batches.later,
            origin,
        )
        problem = encoding.problem or inputs.problem
        write_scores(job.outputs["file"], comparison, problem, job.header(), inputs.notes)
