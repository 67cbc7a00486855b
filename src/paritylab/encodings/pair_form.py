"""Rewrite any encoding with pair terms and ancillas, for hardware that couples only pairs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, count

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.problems.terms import Rows, Term

Terms = Iterator[tuple[Term, float]]


def product_penalty(spins: Sequence[int], product: int, ancilla: int) -> Terms:
    """Yield the terms of (−product·z₁ + z₂ + z₃ + z₄ + 2a)²/2, where a missing z₄ is 1.

    The four spin terms sum to ±2 if the spins have the given product, and otherwise to 0 or ±4. So
    the minimum over the ancilla a is 0 in the first case and 2 in the second.
    """
    parts = [((spin,), 1 if n else -product) for n, spin in enumerate(spins)]
    summands: list[tuple[Term, int]] = [*parts, *[((), 1)] * (4 - len(spins)), ((ancilla,), 2)]
    yield (), sum(weight**2 for _, weight in summands) / 2
    for (u, a), (v, b) in combinations(summands, 2):
        yield tuple(sorted(u + v)), a * b


def _as_pairs(spins: Term, sign: int, ancillas: Iterator[int]) -> Terms:
    """Yield pair terms whose minimum over the ancillas equals sign·Πz."""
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
    """Build the pair form. Minimised over the ancillas, its Hamiltonian equals the original."""
    H = encoding.hamiltonian
    ancillas = count(H.size)
    sums = defaultdict[Term, list[float]](lambda: [0.0, 0.0])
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
