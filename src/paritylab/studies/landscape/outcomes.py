"""Read outcome files, refusing those that do not belong together."""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from paritylab.storage import parquet


class FirstHits(NamedTuple):
    """For each chain, whether it hit, and after how many steps; the ``budget`` if it never did."""

    instance: str
    beta: float
    gamma: float
    decoder: str
    budget: int
    hit: np.ndarray
    steps: np.ndarray


def first_hits(reader: parquet.Reader) -> Iterator[FirstHits]:
    header, columns = reader.header, reader.columns()
    place = header["model"], header["beta"], header["gamma"]
    for n, (label, budget) in enumerate(header["budgets"].items()):
        rows = slice(n * header["chains"], (n + 1) * header["chains"])
        yield FirstHits(*place, label, budget, columns["hit"][rows], columns["steps"][rows])


def grid_outcomes(paths: list[str], grid: dict[str, Any], seed: int) -> Iterator[FirstHits]:
    """``paths`` follow the grid's ``groups`` of decoders, ``runs``, ``betas`` and ``gammas``."""
    places = product(grid["groups"].items(), grid["runs"], grid["betas"], grid["gammas"])
    shared: dict[str, parquet.Reader] = {}
    for path, ((_, decoders), run, beta, gamma) in zip(paths, places, strict=True):
        reader = parquet.Reader(path, "outcomes")
        reader.expect({**run, "beta": beta, "gamma": gamma, "seed": seed})
        made = reader.header["provenance"]
        reader.header |= {"decoders": made["settings"]["decoders"], "decoding code": made["code"]}
        reader.expect({"decoders": decoders})
        first = shared.setdefault(run["instance"], reader)
        for key in ("problem", "target", "sampler", "decoding code"):
            if reader.header[key] != first.header[key]:
                raise ValueError(
                    f"{path} and {first.path} do not belong together: they differ in their {key}; "
                    "delete both with their readouts, and run the workflow again"
                )
        yield from first_hits(reader)
