"""Any encoding with pair terms alone, and with ancillas, for hardware that has only pairs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, count

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.problems.terms import Rows, Term

Terms = Iterator[tuple[Term, float]]


def product_penalty(spins: Sequence[int], product: int, ancilla: int) -> Terms:
    """(−product·z₁ + z₂ + z₃ + z₄ + 2a)²/2, where a missing z₄ is 1.

    The four sum to ±2 if the spins have that product, and else to 0 or ±4. So at its lowest over
    the ancilla it is 0 or 2.
    """
    parts = [((spin,), 1 if n else -product) for n, spin in enumerate(spins)]
    summands: list[tuple[Term, int]] = [*parts, *[((), 1)] * (4 - len(spins)), ((ancilla,), 2)]
    yield (), sum(weight**2 for _, weight in summands) / 2
    for (u, a), (v, b) in combinations(summands, 2):
        yield tuple(sorted(u + v)), a * b


def _as_pairs(spins: Term, sign: int, ancillas: Iterator[int]) -> Terms:
    """sign·Πz, which is −1, and 2 more where the product has that sign."""
    if len(spins) <= 2:
        yield tuple(sorted(spins)), sign
        return
    yield (), -1
    while len(spins) > 4:  # A further ancilla stands for the product of three.
        product = next(ancillas)
        yield from product_penalty([*spins[:3], product], 1, next(ancillas))
        spins = (*spins[3:], product)
    yield from product_penalty(spins, -sign, next(ancillas))


def pair_form(encoding: Encoding) -> Encoding:
    """At its lowest over the ancillas, its Hamiltonian is the encoding's, on every state."""
    H = encoding.hamiltonian
    ancillas, sums = count(H.size), defaultdict[Term, list[float]](lambda: [0.0, 0.0])
    sums[()] = [H.local_offset, H.penalty_offset]
    for spins, *values in zip(H.terms.tuples(), H.local.tolist(), H.penalty.tolist(), strict=True):
        for part, value in enumerate(values):
            for term, share in _as_pairs(spins, 1 if value > 0 else -1, ancillas) if value else ():
                sums[term][part] += share * abs(value)
    local_offset, penalty_offset = sums.pop(())
    local, penalty = np.reshape(list(sums.values()), (-1, 2)).T.copy()
    paired = replace(
        H,
        size=next(ancillas),
        terms=Rows.of(sums),
        local=local,
        penalty=penalty,
        local_offset=local_offset,
        penalty_offset=penalty_offset,
        name=f"pairs {H.name}",
    )
    return Encoding(encoding.layout, encoding.problem, paired)
