"""Sample a user's own layout at one (β, γ).

It is a stage of its own, so that the triangle's readouts do not rest on this engine.
"""

from paritylab.encodings.fitting import layout_hamiltonian
from paritylab.encodings.layout import Layout
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import Sampler
from paritylab.sampling.general import GeneralEngine
from paritylab.studies.landscape.chain_sets import ChainSet, Point, Sampling
from paritylab.studies.landscape.readout_files import write_readouts


def _sampler(problem: Problem, layout: Layout | None, point: Point, chains: ChainSet) -> Sampler:
    assert layout
    return Sampler(layout_hamiltonian(problem, layout, point.beta, point.gamma), GeneralEngine)


def run(job: Job, settings: Sampling) -> None:
    write_readouts(job, settings, _sampler)
