"""Put an encoding of pair terms on a chip, where each of its spins becomes a chain of qubits."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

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
    """A minor embedding.

    ``qubits`` lists the chip's qubits, chain after chain.

    ``owners`` gives the spin that each qubit copies. ``bonds`` are the couplers within chains, and
    ``couplers`` are those between two chains. Both refer to positions in ``qubits``.
    """

    qubits: list[int]
    owners: list[int]
    bonds: list[Term]
    couplers: dict[Term, list[Term]]
    chip_size: int = field(repr=False)  # The rest enters the seeds of a sampler.


def broken_planes(chains: Rows, planes: np.ndarray) -> np.ndarray:
    """Return a bit plane for each chain, which is set where its qubits disagree."""
    return chains.combined(planes, np.bitwise_or) & ~chains.combined(planes, np.bitwise_and)


def broken_share(layout: Layout, chains: Rows, words: np.ndarray) -> np.ndarray:
    """For each packed readout, compute the share of chains whose qubits disagree."""
    planes = to_planes(words, layout.size)
    planes[layout.signs < 0] ^= ~np.uint64(0)
    broken = from_planes(broken_planes(chains, planes), len(words))
    return np.bitwise_count(broken).sum(axis=1) / len(chains.lengths)


def _inherited(source: Layout, places: np.ndarray) -> dict[str, Any]:
    """Return a compiler's additions to ``source``, for a layout with its spin n at places[n]."""
    return {
        "conditions": source.conditions,
        "decoding_map": source.decoding_map,
        "joint_spins": [tuple(places[list(spins)].tolist()) for spins in source.joint_spins],
    }


def _chain_layout(inner: Layout, embedding: Embedding) -> Layout:
    """Build the layout of the qubits.

    Its checks are the bonds, and then the inner checks.

    Each inner check acts on the first qubit of its chains.
    """
    owners = [owner for owner in embedding.owners if owner < inner.size]
    bonds = Rows.of(bond for bond in embedding.bonds if max(bond) < len(owners))
    firsts = np.searchsorted(owners, np.arange(inner.size))
    checks = bonds.followed_by(inner.check_rows.renumbered(firsts))
    terms = Rows.of(inner.terms[n] for n in owners)
    labels = embedding.qubits[: len(owners)]
    return Assembled(
        terms,
        inner.variables,
        checks,
        inner.signs[owners],
        labels,
        # Without an inner encoding, the terms themselves say what the chains are.
        chains=() if inner.is_unencoded else np.bincount(owners).tolist(),
        trailing_qubits=len(embedding.qubits) - len(owners),
        **_inherited(inner, firsts),
    )


@lru_cache(maxsize=8)
def without_chains(layout: Layout) -> Layout:
    """Recover the layout that went onto the chip, with one spin for each chain."""
    owners = np.arange(len(layout.chains)).repeat(layout.chains)
    firsts = np.cumsum([0, *layout.chains[:-1]])
    checks = [c for c in layout.check_rows.renumbered(owners).tuples() if len(set(c)) == len(c)]
    terms = Rows.of(layout.terms[n] for n in firsts)
    additions = _inherited(layout, owners)
    return Assembled(terms, layout.variables, Rows.of(checks), layout.signs[firsts], **additions)


def in_chains(
    inner: Encoding, embedding: Embedding, bond: float = 1, coupling: float | None = None
) -> Encoding:
    """Put an encoding in chains.

    A field is shared among qubits, and a coupling among couplers.

    Each broken bond adds ``bond`` to H_pen. For the chains to hold, that must outweigh any inner
    penalty. If a ``coupling`` is given, a broken bond instead adds twice the coupling to H_loc,
    whatever the weight of the inner penalty. The chain of an ancilla consists of ancillas.
    """
    H = inner.hamiltonian
    carriers = defaultdict[Term, list[Term]](list)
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
