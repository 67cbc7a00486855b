"""Sample QAC replicas at one (β, γ)."""

from paritylab.encodings.layout import Layout
from paritylab.encodings.replicas import qac_hamiltonian
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.general import GeneralEngine
from paritylab.studies.landscape.chain_sets import ChainSet, Point, Sampling
from paritylab.studies.landscape.readout_files import write_readouts


def _sampler(problem: Problem, layout: Layout | None, point: Point, chains: ChainSet) -> Sampler:
    assert chains.replicas and chains.penalty
    hamiltonian = qac_hamiltonian(problem, point.beta, point.gamma, chains.replicas, chains.penalty)
    return Sampler(hamiltonian, GeneralEngine)


def run(job: Job, settings: Sampling) -> None:
    write_readouts(job, settings, _sampler)
