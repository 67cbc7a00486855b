"""Place an instance on hardware, and build the encodings that follow from that."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from paritylab.annealing.named_encodings import ENCODINGS
from paritylab.annealing.on_chips import coupled_pairs, usual_strength
from paritylab.annealing.schedules import Curves
from paritylab.encodings.chains import Embedding, in_chains
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.pair_form import pair_form
from paritylab.encodings.reduction import with_gadgets, with_products
from paritylab.io.layouts.descriptions import described, description
from paritylab.io.stored import parquet
from paritylab.placing.chips import CHIPS, chip_graph, embedding_of
from paritylab.placing.minors import sparse_embedding
from paritylab.problems.problem import checked_problem
from paritylab.studies.annealing import settings
from paritylab.support.errors import InputError

_CHIP = "zephyr"
_PATIENCE = 4
_PAIRS_A_TILE = 12  # A larger chip gives minorminer no shorter chains, and takes it longer.


def _paired(parity: Encoding, name: str) -> Encoding:
    """Build the encoding of pair terms that goes into chains."""
    problem = checked_problem(parity.problem)
    if name == settings.ON_CHIP:  # The triangle would waste qubits on the pairs that are missing.
        return pair_form(parity if parity.own_layout else parity_encoding(problem, "derived"))
    if name in (settings.MINOR, settings.GADGETS):
        return with_gadgets(problem)
    return with_products(problem, 0.5 if name == settings.WEAK_PRODUCTS else 1)


def embedded(parity: Encoding, name: str) -> Embedding | None:
    """Embed on a chip of suitable size, or else on the largest. Return None if neither works."""
    inner = _paired(parity, name)
    pairs = coupled_pairs(inner)
    suited = min(2 + math.isqrt(len(pairs) // _PAIRS_A_TILE), CHIPS[_CHIP])
    for size in sorted({suited, CHIPS[_CHIP]}):
        try:
            return sparse_embedding(inner.size, pairs, _CHIP, size, _PATIENCE)
        except InputError:
            continue
    return None


@dataclass(frozen=True)
class Placements:
    """The layout on a grid, and the embedding of each encoding on the chip."""

    grid: Layout | None = None
    embeddings: Mapping[str, Embedding] = field(default_factory=dict)

    def encoded(self, parity: Encoding, name: str) -> Encoding | None:
        """Encode the problem for the route of this name. Return None if it could not be placed."""
        problem = checked_problem(parity.problem)
        if name == settings.PARITY or name in settings.CONTROLS:
            return parity
        if name not in settings.PLACED:
            return ENCODINGS[name](problem)
        if name == settings.GRID:
            return parity_encoding(problem, self.grid) if self.grid else None
        if name not in self.embeddings:
            return None
        # The chains of a layout keep Ocean's default ratio to its checks, at every penalty.
        inner = _paired(parity, name)
        bond = 2 * usual_strength(inner, Curves.named("linear")) if name == settings.ON_CHIP else 1
        return in_chains(inner, self.embeddings[name], bond)

    def write(self, path: str, header: parquet.Header) -> None:
        own = self.embeddings
        columns = {
            "encoding": np.array([name for name in own for _ in own[name].qubits], str),
            "spin": np.array([spin for one in own.values() for spin in one.owners], int),
            "qubit": np.array([qubit for one in own.values() for qubit in one.qubits], int),
        }
        details = {
            "grid": self.grid and description(self.grid),
            "chip": _CHIP,
            "chip_sizes": {name: one.chip_size for name, one in own.items()},
        }
        parquet.write(path, "placements", header | details, [columns])

    @classmethod
    def read(cls, reader: parquet.Reader) -> "Placements":
        header = reader.header
        columns = reader.columns()
        embeddings = {}
        for name, size in header["chip_sizes"].items():
            spins, qubits = (columns[key][columns["encoding"] == name] for key in ("spin", "qubit"))
            chains = [qubits[spins == spin].tolist() for spin in range(spins.max() + 1)]
            embeddings[name] = embedding_of(chains, chip_graph(header["chip"], size))
        return cls(header["grid"] and described(header["grid"]), embeddings)
