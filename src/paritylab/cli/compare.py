"""The command ``paritylab compare``."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from paritylab.calibration.faults import qubit_table
from paritylab.calibration.learning import Learner, UnlearnableError
from paritylab.cli.compiling import compiling_ahead
from paritylab.cli.noise import faults_in_words
from paritylab.cli.progress import progress_bar
from paritylab.cli.readout_summary import ReadoutSummary
from paritylab.comparing.chosen_decoders import chosen_decoders
from paritylab.comparing.comparison import Comparison
from paritylab.comparing.formatting import as_text
from paritylab.comparing.noise_choice import chosen_noise
from paritylab.comparing.rehearsal import rehearsals
from paritylab.comparing.scoring import compared
from paritylab.comparing.targets import SENT
from paritylab.comparing.typed_targets import Target, parsed_target
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import ReadoutNoise
from paritylab.encodings.packed_shots import PackedShots, sample_of
from paritylab.io.shots.comparable import comparable_blocks
from paritylab.io.shots.shots import Shots
from paritylab.kernels.bits import pack
from paritylab.support.atomic import write_bytes
from paritylab.support.printing import as_cell

# The page fits each qubit's rates to a sample of the shots, which is small enough to take seconds.
_MOST_QUBITS_FITTED, _READS_FITTED = 1500, 150_000
_FEWEST_FITTED, _MOST_FITTED = 300, 4000


def _tallied(
    shots: Shots,
    blocks: Iterable[PackedShots],
    tally: ReadoutSummary,
    target: Target,
    is_drawn: bool,
) -> Iterator[PackedShots]:
    """Yield the ``blocks`` of the shots, and add each to the summary on the way.

    Errors are counted against the target if that is a state, or else against the state that was
    sent, or else against the nearest code state.
    """
    layout = shots.encoding.layout
    reference = None
    if is_drawn and not isinstance(target, np.ndarray):
        reference = nearest.build(Encoding(layout), shots.may_lose)
    with progress_bar("rows") as bar:
        for block in blocks:
            read = block.words, block.lost, block.weights
            tally.add_readouts(*read)
            if reference and block.sent is not None:
                tally.add_corrections(*read, block.sent)
            elif reference:
                tally.add_corrections(*read, reference.decode(block.words, block.lost).physical)
            elif is_drawn:
                tally.add_corrections(*read, pack(layout.encode(np.atleast_2d(target))))  # type: ignore[arg-type]
            yield block
            bar.update(len(block.words))


def _csv(table: pd.DataFrame) -> bytes:
    """Write the table as CSV, so that a spreadsheet cannot take a decoder's name for a formula."""
    plain = table.rename(index=as_cell)
    return plain.to_csv(float_format="%.15g", lineterminator="\n").encode()


def _qubit_errors(shots: Shots) -> tuple[pd.DataFrame | None, list[str]]:
    """Estimate each qubit's rates if the layout allows it, and say what they show."""
    size = shots.encoding.layout.size
    if size > _MOST_QUBITS_FITTED:
        return None, ["On so large a layout the fit takes long. Run it with pl.qubit_errors."]
    count = int(np.clip(_READS_FITTED // size, _FEWEST_FITTED, _MOST_FITTED))
    try:
        learner = Learner(shots.encoding, sample_of(partial(comparable_blocks, shots), count))
    except UnlearnableError:
        return None, ["The layout has no short checks, so the rates cannot be estimated."]
    table, doubt = qubit_table(learner)
    sentences = [
        f"The rates rest on {len(learner.spins):,} shots.",
        faults_in_words(shots.encoding.layout, table),
    ]
    return table, [*sentences, f"Take care: {doubt}."] if doubt else sentences


def _page(
    comparison: Comparison, shots: Shots, tally: ReadoutSummary, target: Target, reading: list[str]
) -> bytes:
    from paritylab.plotting.layouts import Errors
    from paritylab.plotting.qubit_errors import qubit_rates
    from paritylab.plotting.readouts import readout_summary
    from paritylab.report.comparison import comparison_page

    layout = shots.encoding.layout
    shares, label = tally.marginals(None)
    known = [own for own in (layout, shots.encoding.problem) if own is not None]
    goal = comparison.scores.goal
    reference = "the target" if isinstance(target, np.ndarray) else "the nearest code state"
    rates, on_rates = _qubit_errors(shots)
    page = comparison_page(
        comparison,
        Path(shots.path).name,
        [*reading, *(repr(own).strip("<>") for own in known)],
        lambda: readout_summary(layout, shares, Errors(*tally.errors()), label),
        goal.known_as if goal and goal.known_as == SENT else reference,
        None if rates is None else partial(qubit_rates, layout, rates),
        on_rates,
    )
    return page.encode(errors="replace")


def run(
    shots: Shots,
    decoders: list[str],
    goal: str | None,
    gauge: bool,
    noise: ReadoutNoise | str | None,
    out: Path | None,
    report: Path | None,
) -> None:
    encoding = shots.encoding
    is_counted = not shots.form.has_probabilities
    names = [name for own in decoders for name in own.split(",") if name.strip()] or None
    target = parsed_target(goal, encoding)
    tally = ReadoutSummary(encoding.layout, is_counted, bool(report))
    # A user's decoder may print, and the results go to standard output.
    with warnings.catch_warnings(record=True) as caught, redirect_stdout(sys.stderr):
        chosen = chosen_noise(noise, encoding, partial(comparable_blocks, shots), is_counted)
        blocks = _tallied(shots, chosen.blocks, tally, target, bool(report))
        built = chosen_decoders(names, encoding, shots.may_lose, gauge, chosen.noise)
        traits = shots.may_lose, is_counted
        with compiling_ahead(*rehearsals(encoding, built, shots.may_lose)):
            comparison = compared(encoding, blocks, built, target, *traits, None, chosen.origin)
    doubts = [f"warning: {one.message}" for one in caught]
    reading = [*shots.description(), *tally.lines()]
    if out:
        write_bytes(out, _csv(comparison.table))
    if report:
        write_bytes(report, _page(comparison, shots, tally, target, [*reading, *doubts]))
    print(*reading, sep="\n", file=sys.stderr)
    table = as_text(comparison.table, comparison.is_constrained)
    print(table, "", *comparison.conclusions(), sep="\n", flush=True)
    for one in caught:
        warnings.warn(one.message, stacklevel=1)
