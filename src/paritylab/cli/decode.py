"""``paritylab decode``."""

import csv
import io
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from paritylab.cli.progress import progress_bar
from paritylab.cli.tally import Tally
from paritylab.decoding.packed import decode_packed
from paritylab.decoding.table import build_decoder
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.energy import packed_energies
from paritylab.problems.problem import Problem
from paritylab.readouts.shots import Shots
from paritylab.support.atomic import atomic_path

_PICTURES = (".png", ".pdf", ".svg")


def check_outputs(inputs: list[Path], out: Path | None, plot: Path | None) -> None:
    if plot and plot.suffix.lower() not in _PICTURES:
        raise ValueError(f"--plot {plot}: the name must end in {', '.join(_PICTURES)}")
    taken = [path.resolve() for path in inputs]
    for path in filter(None, (out, plot)):
        if path.resolve() in taken:
            raise ValueError(f"{path} is already an input or an output; choose another name")
        if path.exists() and not path.is_file():
            raise ValueError(f"{path} is not a regular file; name a file, or leave --out off")
        taken.append(path.resolve())


def _write_rows(file: IO[bytes], columns: list[tuple[str, Any]], with_header: bool) -> None:
    if with_header:
        header = io.StringIO()
        csv.writer(header, lineterminator="\n").writerow(name for name, _ in columns)
        file.write(header.getvalue().encode())
    table = pa.table([values for _, values in columns], [name for name, _ in columns])
    pyarrow.csv.write_csv(
        table, file, pyarrow.csv.WriteOptions(include_header=False, batch_size=8192)
    )


def run(
    shots: Shots,
    problem: Problem | None,
    decoder: str,
    options: dict[str, Any],
    out: Path | None,
    plot: Path | None,
) -> None:
    layout = shots.layout
    decode, tally = (
        build_decoder(decoder, layout, problem, **options),
        Tally(layout, problem, shots.form.has_probabilities, bool(plot)),
    )
    # The prefix also keeps a spreadsheet from taking a label for a formula.
    prefix = "x_" if problem and problem.binary else "Z_"
    names = [f"{prefix}{label}" for label in (problem.labels if problem else range(layout.nodes))]
    weights_name = "probability" if shots.form.has_probabilities else "num_occurrences"
    with ExitStack() as stack:
        file = (
            stack.enter_context(stack.enter_context(atomic_path(out)).open("wb"))
            if out
            else sys.stdout.buffer
        )
        bar = stack.enter_context(progress_bar("rows"))
        for n, block in enumerate(shots):
            words = pack(block.values)
            estimate = decode_packed(decode, layout, words, physical=False)
            logical, valid = (
                unpack(estimate.logical, layout.nodes)[:, -len(names) :],
                estimate.valid,
            )
            counts = np.ones(len(valid), np.int64) if block.counts is None else block.counts
            tally.add_readouts(words, counts, valid)
            values = problem.own_values(logical) if problem else logical
            columns = [
                *block.extras.items(),
                *zip(names, values.T.copy(), strict=True),
                ("valid", valid),
            ]
            if block.counts is not None:
                columns.append((weights_name, counts))
            if problem:
                energies = packed_energies(problem, estimate.logical)
                tally.add_states(logical[valid], energies[valid], counts[valid])
                objectives = 0 - energies if problem.maximize else energies
                columns += [
                    (k, pa.array(v, mask=~valid))
                    for k, v in (("energy", energies), ("objective", objectives))
                ]
            _write_rows(file, columns, with_header=n == 0)
            bar.update(len(valid))
        file.flush()
    print(*shots.description(), *tally.summary(), sep="\n", file=sys.stderr)
    if plot:
        from paritylab.plotting.readouts import readout_summary
        from paritylab.plotting.style import journal_style

        with journal_style(), atomic_path(plot) as scratch:
            readout_summary(*tally.maps()).savefig(
                scratch, format=plot.suffix[1:].lower(), bbox_inches="tight"
            )
