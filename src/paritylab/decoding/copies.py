"""Decoders for layouts that only copy each logical spin: a minor embedding's chains, or replicas.

A tie always goes to the first copy that was read, so that no sign is favoured.
"""

import numpy as np

from paritylab.decoding.general.bases import is_fixed
from paritylab.decoding.general.graph import Graph
from paritylab.decoding.packed import PackedEstimate, WordDecoder
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import Problem
from paritylab.support.errors import InputError


def has_only_copies(graph: Graph) -> bool:
    return bool((graph.structure.terms.lengths == 1).all())


def _count(graph: Graph, words: np.ndarray, lost: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each logical spin's vote (n, K), and whether its copies that were read agree."""
    spins = unpack(words, graph.size) * (unpack(lost, graph.size) > 0)
    total, read, first = np.zeros((3, len(words), graph.structure.K), np.int32)
    for copies in graph.structure.lines.padded().T:
        values = spins[:, copies] * (copies >= 0)
        total, read, first = total + values, read + np.abs(values), np.where(first, first, values)
    return np.where(2 * total + first < 0, -1, 1).astype(np.int8), (np.abs(total) == read) & (
        read > 0
    )


def _estimate(graph: Graph, logical: np.ndarray, lost: np.ndarray) -> PackedEstimate:
    words = pack(logical)
    return PackedEstimate(graph.encode(words), words, is_fixed(graph, lost))


def majority_vote(graph: Graph) -> WordDecoder:
    return lambda words, lost: _estimate(graph, _count(graph, words, lost)[0], lost)


def lowest_energy(graph: Graph, *, problem: Problem) -> WordDecoder:
    """Unbroken chains keep their value. Broken ones follow the field of those that have one, the
    one in the strongest field first, as in D-Wave's ``MinimizeEnergy``."""

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        votes, is_whole = _count(graph, words, lost)
        logical = votes * is_whole
        fields = logical @ problem.J + problem.h
        while len(rows := np.flatnonzero((logical == 0).any(axis=1))):
            own = fields[rows] + _higher_fields(problem, logical[rows])
            chosen = np.where(logical[rows] == 0, np.abs(own), -1).argmax(axis=1)
            field = own[np.arange(len(rows)), chosen]
            values = np.where(
                np.abs(field) > problem.tolerance, -np.sign(field), votes[rows, chosen]
            )
            logical[rows, chosen] = values
            fields[rows] += values[:, None] * problem.J[chosen]
        return _estimate(graph, logical, lost)

    return decode


def _higher_fields(problem: Problem, logical: np.ndarray) -> np.ndarray:
    """The field of each higher term whose other spins have a value. Those without one are 0."""
    fields = np.zeros(logical.shape)
    for term, value in problem.higher.items():
        for v in term:
            fields[:, v] += value * logical[:, [u for u in term if u != v]].prod(axis=1)
    return fields


def best_replica(graph: Graph, *, problem: Problem) -> WordDecoder:
    """The first replica of lowest energy. A lost spin takes the vote of its other copies."""
    K, owners = graph.structure.K, graph.structure.terms.entries
    if graph.size % K or (owners != np.arange(graph.size) % K).any():
        raise InputError(
            "the decoder best-replica needs whole replicas; for chains use lowest-energy"
        )

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        spins, is_read = (
            unpack(bits, graph.size).reshape(len(words), -1, K) for bits in (words, lost)
        )
        copies = np.where(is_read > 0, spins, _count(graph, words, lost)[0][:, None])
        energies = problem.energy(copies)
        lowest = energies <= energies.min(axis=1, keepdims=True) + problem.tolerance
        return _estimate(graph, copies[np.arange(len(words)), lowest.argmax(axis=1)], lost)

    return decode
