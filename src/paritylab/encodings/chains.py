"""Any encoding of pair terms on a chip: each of its spins becomes a chain of qubits."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Assembled, Layout
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError


@dataclass(frozen=True)
class Embedding:
    """The chip's ``qubits``, chain after chain, and as ``owners`` the spin that each one copies.

    ``bonds`` join places in that list within one chain. ``couplers`` has those between two chains.
    """

    qubits: list[int]
    owners: list[int]
    bonds: list[Term]
    couplers: dict[Term, list[Term]]


def usual_chain_strength(problem: Problem) -> float:
    """Ocean's default, uniform torque compensation: 1.414 · rms(J) · √(mean degree)."""
    return 1.414 * float(np.sqrt((problem.J**2).sum() / problem.K)) or 1.0


def broken_chains(layout: Layout, words: np.ndarray) -> np.ndarray:
    """For each packed readout of a layout of chains, in how many of them the qubits disagree."""
    planes = to_planes(words, layout.size)
    planes[layout.signs < 0] ^= ~np.uint64(0)
    chains = layout.term_rows.transposed(layout.K)
    broken = chains.combined(planes, np.bitwise_or) & ~chains.combined(planes, np.bitwise_and)
    return np.bitwise_count(from_planes(broken, len(words))).sum(axis=1)


def _chain_layout(inner: Layout, embedding: Embedding) -> Layout:
    """Its checks are the bonds, and then the inner checks on each chain's first qubit."""
    owners = [owner for owner in embedding.owners if owner < inner.size]
    bonds = Rows.of(bond for bond in embedding.bonds if max(bond) < len(owners))
    checks = inner.check_rows.renumbered(np.searchsorted(owners, np.arange(inner.size)))
    terms, labels = Rows.of(inner.terms[n] for n in owners), embedding.qubits[: len(owners)]
    return Assembled(terms, inner.variables, bonds.followed_by(checks), inner.signs[owners], labels)


def in_chains(inner: Encoding, embedding: Embedding, bond: float = 1) -> Encoding:
    """A field is shared among its chain's qubits, and a coupling among its couplers.

    Each broken bond adds ``bond`` to H_pen, which must outweigh any inner penalty for the chains to
    hold. The chains of ancillas are ancillas.
    """
    H, carriers = inner.hamiltonian, defaultdict[Term, list[Term]](list)
    for place, owner in enumerate(embedding.owners):
        carriers[owner,].append((place,))
    carriers |= embedding.couplers
    weights = defaultdict[Term, np.ndarray](lambda: np.zeros(2))
    for term, *both in zip(H.terms.tuples(), H.local, H.penalty, strict=True):
        if tuple(sorted(term)) not in carriers:
            raise InputError(
                f"no qubit or coupler of the chip can hold the term of the spins {term}; give the "
                "encoding's pair form, and an embedding that couples all of its pairs"
            )
        weights[tuple(sorted(term))] += both
    shares = {
        carrier: weights[term] / len(own)
        for term, own in carriers.items()
        if term in weights
        for carrier in own
    }
    shares |= dict.fromkeys(embedding.bonds, np.array([0, -bond / 2]))
    local, penalty = np.reshape(list(shares.values()), (-1, 2)).T.copy()
    layout = _chain_layout(inner.layout, embedding)
    hamiltonian = Hamiltonian(
        layout,
        len(embedding.qubits),
        Rows.of(shares),
        local,
        penalty,
        H.local_offset,
        H.penalty_offset + len(embedding.bonds) * bond / 2,
        f"chains {short_hash(repr((embedding, bond)))} {H.digest} {{beta!r}} {{gamma!r}}",
    )
    return Encoding(layout, inner.problem, hamiltonian)
