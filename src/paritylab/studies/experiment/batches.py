"""The batches of a simulated run. Each has a fixed size and seed, and is sampled only once."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from pkgutil import resolve_name

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.packed_shots import PackedShots, rows_at_once
from paritylab.io.stored.shots import write_shots
from paritylab.pipeline.job import Job
from paritylab.studies.experiment.files import Inputs
from paritylab.studies.experiment.settings import Simulation
from paritylab.support.seeds import derived_seed

# Batches grow, so that a long run has few files and overshoots by at most an eighth.
_BATCHES_OF_ONE_SIZE = 8
_LARGEST_GROWN_BATCH = 1 << 20


class ShotSource(ABC):
    """A way to simulate shots. ``encoding`` is theirs, at the latest once a block was drawn."""

    encoding: Encoding

    @abstractmethod
    def blocks(self, seed: int, count: int) -> Iterator[PackedShots]:
        """Simulate ``count`` shots, in the blocks in which ``compare`` would take an array."""


def source_of(simulation: Simulation, inputs: Inputs) -> ShotSource:
    return resolve_name(simulation.import_path)(simulation, inputs)


def block_ranges(count: int, width: int) -> Iterator[range]:
    """Split ``count`` shots of ``width`` spins into blocks."""
    size = rows_at_once(width)
    return (range(first, min(first + size, count)) for first in range(0, count, size))


def single_shots(words: np.ndarray) -> PackedShots:
    return PackedShots(words, None, np.ones(len(words), np.int64))


def batch_path(first_batch: str | Path, index: int) -> Path:
    return Path(first_batch).with_name(f"{index}.parquet")


def batch_size(reads: int, index: int) -> int:
    doublings = min(index // _BATCHES_OF_ONE_SIZE, (_LARGEST_GROWN_BATCH // reads).bit_length())
    return reads << doublings


def store_batch(
    job: Job,
    source: ShotSource,
    simulation: Simulation,
    path: str | Path,
    index: int,
    notes: list[str],
) -> None:
    """Sample and store a batch. The first has the run's own seed, as a call of the library has."""
    seed = derived_seed(simulation.seed, "batch", index) if index else simulation.seed
    blocks = source.blocks(seed, batch_size(simulation.reads, index))
    first = next(blocks)
    header = job.header(batch=index, batch_seed=seed)
    write_shots(path, source.encoding, header, chain([first], blocks), notes)
