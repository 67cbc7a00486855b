"""Sample one (β, γ) into a file of readouts for each set of chains, in any encoding."""

from collections.abc import Iterator
from pkgutil import resolve_name

from paritylab.encodings.encoding import Encoding
from paritylab.encodings.replicas import replicated
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.problems import read_encoding, read_stored_problem
from paritylab.pipeline.job import Job
from paritylab.problems.scaling import beta_unit, normalised
from paritylab.sampling.chains import Sampler
from paritylab.sampling.retention import Kept, Retention, kept_readouts
from paritylab.studies.landscape.settings import Sampling


def _columns(pieces: Iterator[Kept], spins: int) -> Iterator[parquet.Columns]:
    for piece in pieces:
        readout = parquet.as_bytes(piece.words, spins)
        escapes = {"log_escape": piece.log_escape} if len(piece.log_escape) else {}
        yield {"chain": piece.chain, "step": piece.step, "readout": readout, **escapes}


def run(job: Job, settings: Sampling) -> None:
    files = (job.inputs.all("problems"), job.outputs.all("readouts"))
    point = settings.point
    engine = resolve_name(settings.import_path)
    for chains, source, out in zip(settings.sets, *files, strict=True):
        problem = read_stored_problem(source)
        sampled = normalised(problem) if chains.normalise else problem
        if chains.replicas and chains.penalty:
            encoding = replicated(sampled, chains.replicas, chains.penalty)
            layout = {}
        else:
            encoding = Encoding(read_encoding(source).layout, sampled)
            layout = layout_header(encoding)
        sampler = Sampler(encoding.hamiltonian.at(point.beta, point.gamma), engine)
        keep = Retention(chains.chains, chains.steps, chains.window, chains.stride, chains.escapes)
        header = job.header(
            **chains.header(point),
            **layout,
            problem=problem.digest,
            K=problem.K,
            spins=encoding.size,
            beta_unit=beta_unit(problem) if chains.normalise else 1.0,
        )
        pieces = kept_readouts(sampler, job.seed, chains.purpose, keep)
        parquet.write(out, "readouts", header, _columns(pieces, encoding.size))
