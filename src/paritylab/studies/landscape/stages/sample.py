"""Sample one (β, γ), for each of a list of runs, into readout files."""

from collections.abc import Iterator

from paritylab.codes.hamiltonian import Hamiltonian
from paritylab.codes.parity import parity_hamiltonian
from paritylab.codes.qac import qac_hamiltonian
from paritylab.pipeline.job import Job
from paritylab.problems.scaling import beta_unit, normalised
from paritylab.sampling.chains import Sampler
from paritylab.sampling.keeping import Plan, Readouts, kept_readouts
from paritylab.storage import parquet
from paritylab.storage.problems import read_problem


def _columns(pieces: Iterator[Readouts], spins: int) -> Iterator[parquet.Columns]:
    for piece in pieces:
        readout = parquet.as_bytes(piece.words, spins)
        escapes = {"log_escape": piece.log_escape} if len(piece.log_escape) else {}
        yield {"chain": piece.chain, "step": piece.step, "readout": readout, **escapes}


def run(job: Job) -> None:
    point = {key: job.settings[key] for key in ("beta", "gamma")}
    files = job.inputs["problems"], job.outputs["readouts"]
    for spec, source, out in zip(job.settings["runs"], *files, strict=True):
        problem = read_problem(source)
        sampled = normalised(problem) if spec["normalise"] else problem
        H: Hamiltonian
        if spec["encoding"] == "parity":
            H = parity_hamiltonian(sampled, **point)
        else:
            H = qac_hamiltonian(
                sampled, **point, replicas=spec["replicas"], penalty=spec["penalty"]
            )
        plan = Plan(
            **{key: spec[key] for key in ("chains", "steps", "window", "stride", "escapes")}
        )
        pieces = kept_readouts(Sampler(H), job.seed, spec["purpose"], plan)
        unit = beta_unit(problem) if spec["normalise"] else 1.0
        header = job.header(
            **point, **spec, problem=problem._digest, K=problem.K, spins=H.size, beta_unit=unit
        )
        parquet.write(out, "readouts", header, _columns(pieces, H.size))
