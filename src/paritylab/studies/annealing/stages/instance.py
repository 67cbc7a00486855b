"""Draw one of the study's random problems, with coefficients uniform from −1 to 1."""

import numpy as np
from networkx import Graph, is_connected

from paritylab.encodings.encoding import parity_encoding
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Term
from paritylab.studies.annealing.settings import CUBIC, DENSE, AnnealInstance, ProblemFamily
from paritylab.support.seeds import derived_seed, generator_for


def _terms(family: ProblemFamily, generator: np.random.Generator) -> list[Term]:
    """Draw sets of terms until one connects all the variables."""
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


def run(job: Job, instance: AnnealInstance) -> None:
    if instance.family.kind == DENSE:
        drawn = Problem.random(instance.family.K, derived_seed(job.seed, "anneal", instance.name))
        write_problem(job.outputs["problem"], Problem(4 * drawn.J), job.header())
        return
    generator = generator_for(job.seed, f"anneal {instance.name}")
    terms = {term: generator.uniform(-1, 1) for term in _terms(instance.family, generator)}
    problem = Problem.over_spins(terms, range(instance.family.K), False, False)
    header = job.header(**layout_header(parity_encoding(problem, "derived")))
    write_problem(job.outputs["problem"], problem, header)
