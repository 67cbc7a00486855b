"""The command ``paritylab decode``."""

import csv
import io
import sys
import warnings
from contextlib import ExitStack, redirect_stdout
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from paritylab.cli.outputs import save_figure
from paritylab.cli.progress import progress_bar
from paritylab.cli.readout_summary import ReadoutSummary
from paritylab.cli.state_summary import StateSummary
from paritylab.decoding.registry import build_decoder, canonical_name, default_name
from paritylab.encodings.noise import ReadoutNoise
from paritylab.encodings.packed_shots import sample_of
from paritylab.io.shots.shots import Shots
from paritylab.kernels.bits import unpack
from paritylab.problems.costs import objective_energies
from paritylab.problems.energy import packed_energies
from paritylab.problems.problem import Problem
from paritylab.support.atomic import atomic_path


def _column(values: np.ndarray, present: np.ndarray | None = None) -> pa.Array:
    """Make an Arrow column without ``pa.array``, which would spend long on loading pandas."""
    flags = None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))
    data = np.packbits(values, bitorder="little") if values.dtype == bool else values
    buffers = [flags, pa.py_buffer(np.ascontiguousarray(data))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def _write_rows(file: IO[bytes], columns: list[tuple[str, pa.Array]], with_header: bool) -> None:
    if with_header:
        header = io.StringIO()
        csv.writer(header, lineterminator="\n").writerow(name for name, _ in columns)
        file.write(header.getvalue().encode())
    table = pa.table([values for _, values in columns], [name for name, _ in columns])
    pyarrow.csv.write_csv(
        table, file, pyarrow.csv.WriteOptions(include_header=False, batch_size=8192)
    )


def _scores(
    problem: Problem, states: np.ndarray, logical: np.ndarray
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """Compute the columns that judge the states, and the states' costs."""
    energies = packed_energies(problem, states)
    costs = objective_energies(problem, states) if problem.model else energies
    scores = {"energy": energies, "objective": 0 - costs if problem.maximize else costs}
    if problem.constraints:
        scores["feasible"] = problem.feasible(logical)
        costs = np.where(scores["feasible"], costs, np.inf)
    return scores, costs


def _estimated(shots: Shots) -> ReadoutNoise:
    """Learn the noise from a sample of the shots, which are then all decoded."""
    from paritylab.calibration.learning import Learner

    noise = Learner(shots.encoding, sample_of(lambda: (b.packed() for b in shots))).best_noise()
    for note in noise.notes:
        warnings.warn(note, stacklevel=1)
    return noise


def run(
    shots: Shots,
    decoder: str | None,
    options: dict[str, Any],
    noise: ReadoutNoise | str | None,
    out: Path | None,
    plot: Path | None,
) -> None:
    encoding = shots.encoding
    layout = shots.encoding.layout
    problem = shots.encoding.problem
    name = canonical_name(decoder or default_name(encoding, noise is not None))
    if isinstance(noise, str):
        noise = _estimated(shots)
    if noise is not None:
        options = options | {"noise": noise}
    with redirect_stdout(sys.stderr):  # A user's decoder may print, and the results go to stdout.
        built = build_decoder(name, encoding, shots.may_lose, **options)
    is_counted = not shots.form.has_probabilities
    tally = ReadoutSummary(layout, is_counted, bool(plot))
    decoded = StateSummary(encoding, is_counted)
    # The prefix also keeps a spreadsheet from taking a label for a formula.
    prefix = "x_" if problem and problem.binary else "Z_"
    weights_name = "probability" if shots.form.has_probabilities else "num_occurrences"
    with ExitStack() as stack:
        file = (
            stack.enter_context(stack.enter_context(atomic_path(out)).open("wb"))
            if out
            else sys.stdout.buffer
        )
        stack.enter_context(redirect_stdout(sys.stderr))
        bar = stack.enter_context(progress_bar("rows"))
        for n, block in enumerate(shots):
            words, lost, counts, _ = block.packed()
            physical, states, valid = built.decode(words, lost, physical=bool(plot))
            logical = unpack(states, layout.K)
            tally.add_readouts(words, lost, counts)
            decoded.add_validity(valid, counts)
            if plot:
                tally.add_corrections(words, lost, counts, physical)
            values = (
                problem.columns(logical).items()
                if problem
                else zip(layout.variables, logical.T, strict=True)
            )
            named = [(f"{prefix}{label}", own) for label, own in values]
            plain = [*block.extras.items(), *named, ("valid", valid)]
            if block.counts is not None:
                plain.append((weights_name, counts))
            columns = [(title, _column(own)) for title, own in plain]
            if problem:
                scores, costs = _scores(problem, states, logical)
                decoded.add_costs(logical[valid], costs[valid], counts[valid])
                columns += [(title, _column(own, valid)) for title, own in scores.items()]
            _write_rows(file, columns, with_header=n == 0)
            bar.update(len(valid))
        file.flush()
    how = f"decoder: {name}" if decoder else f"decoder: {name}, the default for these readouts"
    told = [f"noise: {repr(noise).strip('<>')}"] if noise else []
    summary = *shots.description(), *tally.lines(), how, *told, *decoded.lines()
    print(*summary, sep="\n", file=sys.stderr)
    if plot:
        from paritylab.plotting.layouts import Errors
        from paritylab.plotting.readouts import readout_summary

        shares, label = tally.marginals(decoded.optimal_state)
        save_figure(plot, lambda: readout_summary(layout, shares, Errors(*tally.errors()), label))
