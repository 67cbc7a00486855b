"""Read whole series of readouts at one point in pieces, and compare them with the target."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from paritylab.decoding.codes import Needs
from paritylab.decoding.decoder import Decoder, Sees
from paritylab.decoding.packed import PackedEstimate
from paritylab.decoding.triangle.mvd import mvd, second_vote
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.triangle import Triangle, triangle_of
from paritylab.io.stored import parquet
from paritylab.io.stored.problems import Target, matching_encoding, read_stored_problem, read_target
from paritylab.kernels.bits import pack, unpack
from paritylab.pipeline.job import Job
from paritylab.problems.costs import cost_tolerance, packed_costs
from paritylab.problems.problem import Problem, checked_problem
from paritylab.studies.landscape.settings import WholeSeries

# The paper's three classes of readouts, by the two-vote strategy's z* and Z*, and the rest.
CLASSES = ("z* is the target", "z* is another code state", "only Z* is the target", "other")
_SPINS_AT_ONCE = 1 << 22


@dataclass(frozen=True)
class Piece:
    chain: np.ndarray
    step: np.ndarray
    words: np.ndarray

    def take(self, rows: np.ndarray) -> "Piece":
        return Piece(self.chain[rows], self.step[rows], self.words[rows])

    def lots(self) -> np.ndarray:
        """Give each readout a fixed pseudo-random number: SplitMix64's hash of (chain, step)."""
        x = (self.chain.astype(np.uint64) << np.uint64(40)) + self.step.astype(np.uint64)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
            x = (x ^ (x >> np.uint64(shift))) * np.uint64(factor)
        return x ^ (x >> np.uint64(31))


def joined(pieces: list[Piece]) -> Piece:
    return Piece(
        *(np.concatenate([getattr(p, n) for p in pieces]) for n in ("chain", "step", "words"))
    )


class ReadoutSource(Protocol):
    """A stored file of readouts, or the like in memory."""

    header: parquet.Header

    def pieces(self) -> Iterator[parquet.Columns]: ...


@dataclass(frozen=True)
class Series:
    encoding: Encoding
    target: Target
    reader: ReadoutSource
    burn_in: int

    @property
    def problem(self) -> Problem:
        return checked_problem(self.encoding.problem)

    @property
    def layout(self) -> Triangle:
        """The triangle, on which the paper's measures are defined."""
        return triangle_of(self.problem)

    @cached_property
    def ground(self) -> np.ndarray:
        """The code state of the target, z_g in the paper."""
        return self.encoding.layout.encode(self.target.spins)

    @property
    def chains(self) -> int:
        return self.reader.header["chains"]

    def pieces(self) -> Iterator[Piece]:
        """Yield the regularly spaced readouts after the burn-in."""
        size = max(1, _SPINS_AT_ONCE // self.encoding.size)
        stride = self.reader.header["stride"]
        for columns in self.reader.pieces():
            whole = Piece(columns["chain"], columns["step"], columns["readout"])
            rows = np.flatnonzero((whole.step > self.burn_in) & (whole.step % stride == 0))
            for first in range(0, len(rows), size):
                yield whole.take(rows[first : first + size])

    def thinned(self, each: int) -> Piece:
        """Keep about ``each`` readouts of each chain. The gap is odd, since the period is 2."""
        header = self.reader.header
        gap = header["stride"] * ((header["steps"] - self.burn_in) // header["stride"] // each | 1)
        return joined([piece.take(piece.step % gap == 0) for piece in self.pieces()])

    def errors(self, words: np.ndarray) -> np.ndarray:
        """Compute the error patterns e(z) = z ∘ z_g."""
        return unpack(words ^ pack(self.ground[None]), self.encoding.size)

    def is_target(self, estimate: PackedEstimate) -> np.ndarray:
        costs = packed_costs(self.problem, estimate.logical)
        return estimate.valid & (costs <= self.target.energy + cost_tolerance(self.problem))

    def two_vote(self, words: np.ndarray, row: int = 0) -> PackedEstimate:
        by_row = Decoder(
            "", lambda code: second_vote(code.triangle, row), Needs.TRIANGLE, Sees.READOUT
        )
        return by_row.build(self.encoding).decode(words)

    def classes(self, words: np.ndarray) -> np.ndarray:
        """Return each readout's index in ``CLASSES``."""
        coded = mvd.build(self.encoding).is_valid(words)
        hit = self.is_target(self.two_vote(words))
        return np.select([coded & hit, coded, hit], [0, 1, 2], 3)

    def chain_means(self, measure: Callable[[np.ndarray], np.ndarray]) -> tuple[np.ndarray, int]:
        """Average a measure (n, M) over each chain. Also return the number of readouts."""
        sums: dict[int, np.ndarray] = {}
        counts = np.zeros(self.chains)
        for piece in self.pieces():
            values = measure(piece.words)
            chains, starts, sizes = np.unique(piece.chain, return_index=True, return_counts=True)
            for chain, start, size in zip(chains, starts, sizes, strict=True):
                sums[chain] = sums.get(chain, 0) + values[start : start + size].sum(0, np.int64)
            counts[chains] += sizes
        return np.array(list(sums.values())) / counts[:, None], int(counts.sum())

    def agreement(self) -> tuple[np.ndarray, int]:
        """Return how often each spin agrees with z_g, (chains, N), and the readouts' number."""
        return self.chain_means(lambda words: self.errors(words) > 0)

    def with_independent_errors(self, piece: Piece, generator: np.random.Generator) -> np.ndarray:
        """Draw as many packed readouts from z_g, with independent flips at each spin's rate."""
        rates = 1 - self.agreement()[0].mean(axis=0)
        draws = (
            generator.random((len(p), len(rates))) for p in np.array_split(piece.chain, self.chains)
        )
        return np.concatenate([pack(np.where(d < rates, -self.ground, self.ground)) for d in draws])

    def examples(self, groups: list[tuple[int, ...]], count: int) -> list[Piece]:
        """Choose for each group of classes the ``count`` readouts with the smallest lots."""
        best: list[list[Piece]] = [[] for _ in groups]
        for piece in self.pieces():
            classes = self.classes(piece.words)
            for kept, group in zip(best, groups, strict=True):
                pool = joined([*kept, piece.take(np.isin(classes, group))])
                lots = pool.lots()
                rows = (
                    np.argpartition(lots, count)[:count]
                    if len(lots) > count
                    else np.arange(len(lots))
                )
                kept[:] = [pool.take(rows[np.argsort(lots[rows])])]
        return [kept[0] for kept in best]


def open_series(job: Job, settings: WholeSeries) -> dict[str, Series]:
    """Open each point's series, and check it against the chains in the settings."""
    opened = {}
    files = zip(*(job.inputs.all(name) for name in ("problems", "targets", "series")), strict=True)
    for (name, at), (source, target, path) in zip(settings.at.items(), files, strict=True):
        problem = read_stored_problem(source)
        wanted = {**at.chains.header(at.point), "problem": problem.digest, "seed": job.seed}
        reader = parquet.Reader(path, "readouts").expect(wanted)
        encoding = matching_encoding(reader, source)
        opened[name] = Series(encoding, read_target(target, problem), reader, settings.burn_in)
    return opened
