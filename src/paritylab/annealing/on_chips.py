"""Put an encoding on a D-Wave chip, with the embedding that a user has asked for."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from paritylab.annealing.schedules import Curves
from paritylab.encodings.chains import Embedding, broken_planes, in_chains
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.names import spin_names, with_ancillas
from paritylab.kernels.bits import unpack
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.placing.chips import clique_embedding, clique_in
from paritylab.placing.minors import given_embedding, sparse_embedding
from paritylab.placing.working_graphs import WorkingGraph
from paritylab.problems.terms import Rows, Term
from paritylab.support.checks import one_of, weight
from paritylab.support.errors import InputError

Request = str | Mapping[Any, Any]  # "clique", "sparse", or each spin's chain.


class OnChip(Encoding):
    """An encoding on a chip. Each spin of ``inner`` has a name, and is a chain of qubits."""

    def __init__(
        self,
        inner: Encoding,
        embedding: Embedding,
        names: Sequence[Hashable],
        coupling: float | None,
    ) -> None:
        chained = in_chains(inner, embedding, coupling=coupling)
        super().__init__(chained.layout, chained.problem, chained.hamiltonian)
        self.inner = inner
        self.embedding = embedding
        self.chip_size = embedding.chip_size
        self._places = Rows.of_table(np.c_[embedding.owners]).transposed(len(names))
        qubits = self._places.renumbered(embedding.qubits).tuples()
        self.chains = dict(zip(names, map(list, qubits), strict=True))

    @property
    def qubit_names(self) -> Sequence[Hashable]:
        return self.embedding.qubits

    def broken(self, words: np.ndarray) -> np.ndarray:
        planes = broken_planes(self._places, to_planes(words, self.size))
        return unpack(from_planes(planes, len(words)), len(planes)) < 0


def _names(inner: Encoding) -> list[Hashable]:
    """Name the spins. A problem's own keep their labels, and others are as in ``to_quadratic``."""
    layout = inner.layout
    names = layout.variables if layout.is_unencoded else spin_names(layout)
    return with_ancillas(names, inner.size)


def coupled_pairs(inner: Encoding) -> tuple[Term, ...]:
    terms = inner.hamiltonian.terms.tuples()
    return tuple(sorted({tuple(sorted(term)) for term in terms if len(term) == 2}))


def _clique(K: int, working: WorkingGraph) -> Embedding:
    if embedding := clique_in(K, working.graph):
        return embedding
    raise InputError(
        f"a clique of {K} variables was not found in the working graph of {len(working.graph):,} "
        'qubits; use a smaller problem, or embedding="sparse"'
    )


def on_chip(
    inner: Encoding,
    chip: str,
    size: int | None,
    request: Request,
    coupling: float | None = None,
    working: WorkingGraph | None = None,
) -> OnChip:
    """Embed an encoding of pair terms. ``in_chains`` explains the ``coupling``."""
    names = _names(inner)
    if isinstance(request, Mapping):
        embedding = given_embedding(request, names, coupled_pairs(inner), chip, size, working)
    elif not isinstance(request, str):
        raise InputError('embedding must be "clique", "sparse", or a dictionary of chains')
    elif one_of("embedding", request, ("clique", "sparse")) == "clique":
        embedding = (
            _clique(inner.size, working) if working else clique_embedding(inner.size, chip, size)
        )
    else:
        embedding = sparse_embedding(inner.size, coupled_pairs(inner), chip, size, working=working)
    return OnChip(inner, embedding, names, coupling)


def usual_strength(paired: Encoding, schedule: Curves) -> float:
    """Compute Ocean's default chain strength, with the checks as strong as the schedule says."""
    B, C = (float(np.abs(curve).max()) for curve in (schedule.B, schedule.C))
    H = paired.hamiltonian.at(1, C / (B or 1))
    couplings = H.coefficients[H.terms.lengths == 2]
    return 1.414 * float(np.sqrt(2 * (couplings**2).sum() / H.size)) or 1.0


def chain_strength(given: Any, usual: float) -> float:
    if isinstance(given, str) and given.strip().lower() == "auto":
        return usual
    if isinstance(given, str | bool) or not isinstance(given, Real):
        raise InputError(f'chain_strength must be "auto" or a number, not {given!r}')
    return weight("chain_strength", given)
