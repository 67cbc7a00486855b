"""Reduce a problem of any order to pair terms, for a chip that couples only pairs."""

from collections import defaultdict
from dataclasses import replace
from heapq import heappop, heappush
from itertools import combinations, count

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.pair_form import pair_form, product_penalty
from paritylab.encodings.replicas import unencoded
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term
from paritylab.support.errors import InputError

MAX_HIGHER_TERMS = 2000


class _PairUses:
    """The higher terms that hold each pair, in the order in which they were added."""

    def __init__(self) -> None:
        self._terms = defaultdict[Term, dict[Term, None]](dict)
        self._queue: list[tuple[int, Term]] = []  # An entry whose count is out of date is skipped.

    def update(self, term: Term, is_present: bool) -> None:
        for pair in combinations(term, 2):
            if is_present:
                self._terms[pair][term] = None
            else:
                del self._terms[pair][term]
            heappush(self._queue, (-len(self._terms[pair]), pair))

    def commonest(self) -> tuple[Term, list[Term]]:
        """Give the lowest of the pairs that most terms hold, and those terms."""
        while True:
            rank, pair = heappop(self._queue)
            if -rank == len(self._terms[pair]):
                return pair, list(self._terms[pair])


def with_products(problem: Problem, strength: float = 1) -> Encoding:
    """Reduce as dimod does: a new spin replaces the commonest pair, until only pairs remain.

    A penalty with one more ancilla ties the new spin to that product. At a ``strength`` of 1, the
    penalty has the least weight that is always enough, which is the sum of |J| over the terms that
    use the product. Ties go to the lowest pair. dimod leaves ties to the order of a set, which can
    differ between processes.
    """
    plain = unencoded(problem)
    ancillas = count(problem.K)
    higher: dict[Term, float] = dict(problem.higher)
    sums = defaultdict[Term, float](float, {(): problem.offset})
    sums |= {term: value for term, value in problem.terms.items() if len(term) <= 2}
    uses = _PairUses()
    for term in higher:
        uses.update(term, is_present=True)
    while higher:
        pair, terms = uses.commonest()
        product = next(ancillas)
        weight = 0.0
        for term in terms:
            value = higher.pop(term)
            shorter = (*(v for v in term if v not in pair), product)
            uses.update(term, is_present=False)
            if len(shorter) > 2:
                higher[shorter] = value
                uses.update(shorter, is_present=True)
            else:
                sums[shorter] = value
            weight += abs(value)
        for term, share in product_penalty([*pair, product], 1, next(ancillas)):
            sums[term] += share * weight * strength
    offset = sums.pop(())
    hamiltonian = replace(
        plain.hamiltonian,
        size=next(ancillas),
        terms=Rows.of(sums),
        local=np.array(list(sums.values())),
        penalty=np.zeros(len(sums)),
        local_offset=offset,
        name=f"products {strength!r} {plain.hamiltonian.name}",
    )
    return Encoding(plain.layout, problem, hamiltonian)


def with_gadgets(problem: Problem) -> Encoding:
    """Reduce with one ancilla for each term of three or four spins."""
    return pair_form(unencoded(problem))


def in_pairs(problem: Problem) -> Encoding:
    """Choose the reduction with fewer spins. Products win where many terms share a pair."""
    if not problem.higher:
        return unencoded(problem)
    if (size := sum(len(term) - 2 for term in problem.higher)) > MAX_HIGHER_TERMS:
        raise InputError(
            f"the higher terms amount to {size:,} triples, and no chip holds over "
            f"{MAX_HIGHER_TERMS:,}; use a smaller problem, or another encoding"
        )
    return min(with_gadgets(problem), with_products(problem), key=lambda own: own.size)
