"""A problem of any order as one of pairs, for a chip that has only those."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations, count

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.pair_form import pair_form, product_penalty
from paritylab.encodings.replicas import unencoded
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Rows, Term
from paritylab.support.errors import InputError

MAX_HIGHER_TERMS = 2000


def with_products(problem: Problem, strength: float = 1) -> Encoding:
    """dimod's reduction: a new spin stands for the commonest pair in the higher terms, and so on.

    A penalty with one more ancilla ties it to that product. At a ``strength`` of 1 its weight is
    the least that is always enough: the sum of |J| over the terms that use it. Ties go to the
    lowest pair. dimod leaves them to the order of a set, which can differ between processes.
    """
    plain, ancillas = unencoded(problem), count(problem.K)
    higher: dict[Term, float] = dict(problem.higher)
    sums = defaultdict[Term, float](float, {(): problem.offset})
    sums |= {term: value for term, value in problem.terms.items() if len(term) <= 2}
    while higher:
        uses = Counter(pair for term in higher for pair in combinations(term, 2))
        pair, product, weight = max(sorted(uses), key=uses.__getitem__), next(ancillas), 0.0
        for term in [term for term in higher if set(pair) <= set(term)]:
            value, shorter = higher.pop(term), (*(v for v in term if v not in pair), product)
            (higher if len(shorter) > 2 else sums)[shorter] = value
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
    """One ancilla for each term of three or four spins."""
    return pair_form(unencoded(problem))


def in_pairs(problem: Problem) -> Encoding:
    """Whichever of the two takes fewer spins. Products win where many terms share a pair."""
    if not problem.higher:
        return unencoded(problem)
    if (size := sum(len(term) - 2 for term in problem.higher)) > MAX_HIGHER_TERMS:
        raise InputError(
            f"the higher terms amount to {size:,} triples, and no chip holds over "
            f"{MAX_HIGHER_TERMS:,}; use a smaller problem, or another encoding"
        )
    return min(with_gadgets(problem), with_products(problem), key=lambda own: own.size)
