"""Sample the triangle at one (β, γ)."""

from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import parity_hamiltonian
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.studies.landscape.chain_sets import ChainSet, Point, Sampling
from paritylab.studies.landscape.readout_files import write_readouts


def _sampler(problem: Problem, layout: Layout | None, point: Point, chains: ChainSet) -> Sampler:
    return Sampler(parity_hamiltonian(problem, point.beta, point.gamma), LatticeEngine)


def run(job: Job, settings: Sampling) -> None:
    write_readouts(job, settings, _sampler)
