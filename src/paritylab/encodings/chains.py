"""Any encoding of pair terms on a chip: each of its spins becomes a chain of qubits."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Assembled, Layout
from paritylab.kernels.planes import from_planes, to_planes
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
    chip_size: int = field(repr=False)  # The rest enters the seeds of a sampler.


def broken_planes(chains: Rows, planes: np.ndarray) -> np.ndarray:
    """A bit plane for each chain, set where its qubits disagree."""
    return chains.combined(planes, np.bitwise_or) & ~chains.combined(planes, np.bitwise_and)


def chains_of(layout: Layout) -> Rows | None:
    """The spins that copy one another, in a layout of chains or of replicas."""
    if layout.chains:
        return Rows(np.cumsum([0, *layout.chains]), np.arange(layout.size, dtype=np.int32))
    is_copies = (layout.term_rows.lengths == 1).all() and layout.size > layout.K
    return layout.term_rows.transposed(layout.K) if is_copies else None


def broken_share(layout: Layout, chains: Rows, words: np.ndarray) -> np.ndarray:
    """For each packed readout, the share of the layout's chains in which the qubits disagree."""
    planes = to_planes(words, layout.size)
    planes[layout.signs < 0] ^= ~np.uint64(0)
    broken = from_planes(broken_planes(chains, planes), len(words))
    return np.bitwise_count(broken).sum(axis=1) / len(chains.lengths)


def _with_meaning_of(source: Layout, places: np.ndarray, layout: Layout) -> Layout:
    """What a compiler has added to ``source``, whose spin n is the layout's ``places[n]``."""
    layout.conditions, layout.decoding_map = source.conditions, source.decoding_map
    layout.joint_spins = tuple(tuple(places[list(own)].tolist()) for own in source.joint_spins)
    return layout


def _chain_layout(inner: Layout, embedding: Embedding) -> Layout:
    """Its checks are the bonds, and then the inner checks on each chain's first qubit."""
    owners = [owner for owner in embedding.owners if owner < inner.size]
    bonds = Rows.of(bond for bond in embedding.bonds if max(bond) < len(owners))
    firsts = np.searchsorted(owners, np.arange(inner.size))
    checks = bonds.followed_by(inner.check_rows.renumbered(firsts))
    terms, labels = Rows.of(inner.terms[n] for n in owners), embedding.qubits[: len(owners)]
    layout = Assembled(terms, inner.variables, checks, inner.signs[owners], labels)
    layout.trailing_qubits = len(embedding.qubits) - layout.size
    if not is_unencoded(inner):  # Else the terms themselves say what the chains are.
        layout.chains = tuple(np.bincount(owners).tolist())
    return _with_meaning_of(inner, firsts, layout)


def is_unencoded(layout: Layout) -> bool:
    return layout.size == layout.K and layout.terms == tuple(zip(range(layout.K)))


@lru_cache(maxsize=8)
def without_chains(layout: Layout) -> Layout:
    """The layout that went onto the chip, with one spin for each of the ``chains``."""
    owners = np.arange(len(layout.chains)).repeat(layout.chains)
    firsts = np.cumsum([0, *layout.chains[:-1]])
    checks = [c for c in layout.check_rows.renumbered(owners).tuples() if len(set(c)) == len(c)]
    terms = Rows.of(layout.terms[n] for n in firsts)
    inner = Assembled(terms, layout.variables, Rows.of(checks), layout.signs[firsts])
    return _with_meaning_of(layout, owners, inner)


def in_chains(
    inner: Encoding, embedding: Embedding, bond: float = 1, coupling: float | None = None
) -> Encoding:
    """A field is shared among its chain's qubits, and a coupling among its couplers.

    Each broken bond adds ``bond`` to H_pen, which must outweigh any inner penalty for the chains to
    hold. With a ``coupling`` it adds twice that to H_loc instead, whatever the weight of the inner
    penalty. The chains of ancillas are ancillas.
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
    strengths = np.array([0, bond / 2] if coupling is None else [coupling, 0])
    shares |= dict.fromkeys(embedding.bonds, 0 - strengths)
    local, penalty = np.reshape(list(shares.values()), (-1, 2)).T.copy()
    layout = _chain_layout(inner.layout, embedding)
    bonding = bond if coupling is None else f"coupling {coupling!r}"
    hamiltonian = Hamiltonian(
        layout,
        len(embedding.qubits),
        Rows.of(shares),
        local,
        penalty,
        H.local_offset + len(embedding.bonds) * float(strengths[0]),
        H.penalty_offset + len(embedding.bonds) * float(strengths[1]),
        f"chains {short_hash(repr((embedding, bonding)))} {H.digest} {{beta!r}} {{gamma!r}}",
    )
    return Encoding(layout, inner.problem, hamiltonian)
