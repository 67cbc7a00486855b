"""Families of random problems, with coefficients uniform from −1 to 1."""

from dataclasses import dataclass

import numpy as np

from paritylab.problems.problem import Problem
from paritylab.problems.terms import Term
from paritylab.support.seeds import derived_seed, generator_for

DENSE, CUBIC, REGULAR = "dense", "cubic", "regular"


@dataclass(frozen=True)
class ProblemFamily:
    """A kind of problem on ``K`` variables: all pairs, a 3-regular graph, or random triples."""

    kind: str
    K: int
    triples: int = 0

    @property
    def name(self) -> str:
        names = {DENSE: f"K{self.K}", CUBIC: f"{CUBIC}{self.K}x{self.triples}"}
        return names.get(self.kind, f"{REGULAR}{self.K}")

    @property
    def terms(self) -> int:
        return {DENSE: self.K * (self.K - 1) // 2, CUBIC: self.triples}.get(
            self.kind, 3 * self.K // 2
        )


def _terms(family: ProblemFamily, generator: np.random.Generator) -> list[Term]:
    """Draw sets of terms until one connects all the variables."""
    from networkx import Graph, is_connected  # Planning a run does not wait for this import.

    while True:
        if family.kind == CUBIC:
            terms: set[Term] = set()
            while len(terms) < family.triples:
                terms.add(tuple(sorted(generator.permutation(family.K)[:3].tolist())))
        else:
            ends = np.sort(generator.permutation(3 * family.K).reshape(-1, 2) // 3).tolist()
            terms = {(i, j) for i, j in ends if i != j}
        graph = Graph((term[0], other) for term in terms for other in term[1:])
        if (len(terms), len(graph)) == (family.terms, family.K) and is_connected(graph):
            return sorted(terms)


def draw_problem(family: ProblemFamily, seed: int, purpose: str, name: str) -> Problem:
    """Draw one problem. Another ``purpose`` or ``name`` gives an independent one."""
    if family.kind == DENSE:
        return Problem(4 * Problem.random(family.K, derived_seed(seed, purpose, name)).J)
    generator = generator_for(seed, f"{purpose} {name}")
    terms = {term: generator.uniform(-1, 1) for term in _terms(family, generator)}
    return Problem.over_spins(terms, range(family.K), False, False)
