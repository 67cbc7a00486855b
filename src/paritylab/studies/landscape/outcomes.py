"""Read outcome files, refusing those that do not belong together."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from paritylab.io.stored import parquet
from paritylab.io.stored.receipts import accepted_code
from paritylab.pipeline.job import Job
from paritylab.studies.landscape.settings import Grid, Point
from paritylab.support.errors import InputError


class FirstHits(NamedTuple):
    """Each chain's first hit.

    ``steps`` equals the ``budget`` for a chain that never hit.

    Undecoded chains are followed for longer. ``window`` is the budget that every decoder has.
    """

    instance: str
    beta: float
    gamma: float
    decoder: str
    budget: int
    hit: np.ndarray
    steps: np.ndarray
    window: int

    def within_window(self) -> "FirstHits":
        hit = self.hit & (self.steps <= self.window)
        steps = self.steps.clip(max=self.window)
        return self._replace(budget=self.window, hit=hit, steps=steps)


def first_hits(reader: parquet.Reader) -> Iterator[FirstHits]:
    header = reader.header
    columns = reader.columns()
    place = header["model"], header["beta"], header["gamma"]
    window = min(header["steps"], header["window"] * header["stride"])
    for n, (label, budget) in enumerate(header["budgets"].items()):
        rows = slice(n * header["chains"], (n + 1) * header["chains"])
        yield FirstHits(*place, label, budget, columns["hit"][rows], columns["steps"][rows], window)


def grid_outcomes(job: Job, grid: Grid) -> Iterator[FirstHits]:
    """Read the job's ``outcomes``, which are in the order of groups, sets, βs and γs."""
    places = product(grid.groups.items(), grid.sets, grid.betas, grid.gammas)
    accepted = cache(lambda: accepted_code(job.results))
    alike: dict[tuple[str, ...], list[parquet.Reader]] = {}

    def compare(reader: parquet.Reader, key: str, *among: str) -> None:
        """Check that files agree on a key. Code that ``--touch`` has accepted may differ."""
        readers = alike.setdefault((key, *among), [])
        if any(other.header[key] == reader.header[key] for other in readers):
            return
        for other in readers:
            if not {other.header[key], reader.header[key]} & accepted():
                raise InputError(
                    f"{reader.path} and {other.path} do not belong together: they differ in their "
                    f"{key}; delete both with their readouts, and run the workflow again"
                )
        readers.append(reader)

    for path, ((group, decoders), chains, beta, gamma) in zip(
        job.inputs.all("outcomes"), places, strict=True
    ):
        reader = parquet.Reader(path, "outcomes")
        reader.expect({**chains.header(Point(beta, gamma)), "seed": job.seed})
        made = reader.header["provenance"]
        reader.header |= {"decoders": made["settings"]["decoders"], "decoding code": made["code"]}
        reader.expect({"decoders": [asdict(decoder) for decoder in decoders]})
        for key in ("problem", "target", "sampler"):
            compare(reader, key, chains.instance)
        compare(reader, "decoding code", group)
        yield from first_hits(reader)
