"""Sample one point's sets of chains into readout files, on any encoding."""

from collections.abc import Callable, Iterator

from paritylab.encodings.layout import Layout
from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import layout_header
from paritylab.io.stored.problems import read_layout_of, read_problem
from paritylab.pipeline.job import Job
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import beta_unit, normalised
from paritylab.sampling.chains import Sampler
from paritylab.sampling.retention import Readouts, Retention, kept_readouts
from paritylab.studies.landscape.chain_sets import ChainSet, Point, Sampling


def _columns(pieces: Iterator[Readouts], spins: int) -> Iterator[parquet.Columns]:
    for piece in pieces:
        readout = parquet.as_bytes(piece.words, spins)
        escapes = {"log_escape": piece.log_escape} if len(piece.log_escape) else {}
        yield {"chain": piece.chain, "step": piece.step, "readout": readout, **escapes}


def write_readouts(
    job: Job,
    settings: Sampling,
    sampler_for: Callable[[Problem, Layout | None, Point, ChainSet], Sampler],
) -> None:
    files = job.inputs.all("problems"), job.outputs.all("readouts")
    for chains, source, out in zip(settings.sets, *files, strict=True):
        problem = read_problem(source)
        layout = read_layout_of(source, problem)
        sampled = normalised(problem) if chains.normalise else problem
        sampler = sampler_for(sampled, layout, settings.point, chains)
        keep = Retention(chains.chains, chains.steps, chains.window, chains.stride, chains.escapes)
        pieces, spins = (
            kept_readouts(sampler, job.seed, chains.purpose, keep),
            sampler.hamiltonian.size,
        )
        header = job.header(
            **chains.header(settings.point),
            **(layout_header(layout) if chains.encoding == "parity" else {}),
            problem=problem.digest,
            K=problem.K,
            spins=spins,
            beta_unit=beta_unit(problem) if chains.normalise else 1.0,
        )
        parquet.write(out, "readouts", header, _columns(pieces, spins))
