"""The command ``paritylab compare``."""

import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import pandas as pd

from paritylab.cli.progress import progress_bar
from paritylab.cli.readout_summary import ReadoutSummary
from paritylab.comparing.comparison import Comparison
from paritylab.comparing.formatting import as_text
from paritylab.comparing.interface import blocks_of, compared
from paritylab.comparing.targets import target_state
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding
from paritylab.io.shots.block import PackedShots
from paritylab.io.shots.shots import Shots
from paritylab.kernels.bits import pack
from paritylab.support.atomic import write_bytes
from paritylab.support.errors import InputError

Target = float | np.ndarray | None
_VALUE = r"([^=]++)=([+-]?\d{1,15})(?:[,\s]++|$)"


def _target(text: str | None, encoding: Encoding) -> Target:
    """Parse the option --target into an objective or a logical state."""
    if text is None:
        return None
    word = text.strip().replace("−", "-")
    known = (encoding.restricted_problem, encoding.layout.K)
    lengths = encoding.layout.K, encoding.layout.K - (known[0].slack if known[0] else 0)
    if word and set(word) <= set("+-"):
        return target_state(*known, [1 if sign == "+" else -1 for sign in word])
    if len(word) in lengths and set(word) <= set("01"):
        if word.startswith("0") or not encoding.problem:
            return target_state(*known, [1 - 2 * int(bit) for bit in word])
        signs = word.translate(str.maketrans("01", "+-"))
        warnings.warn(
            f"the target {word} is taken as an objective; for the state with these bits, pass "
            f"--target={signs}, and for the objective write {word}.0",
            stacklevel=1,
        )
    elif re.fullmatch(r"0[01]++", word):
        raise InputError(f"the target has {len(word)} bits, and {min(lengths)} are needed; mend it")
    if re.fullmatch(f"(?:{_VALUE})++", word):
        return target_state(*known, {name: int(value) for name, value in re.findall(_VALUE, word)})
    try:
        return float(word)
    except ValueError:
        raise InputError(
            "--target takes an objective, a logical state such as +--+, or the values of the "
            f"variables such as a=1,b=0; not {text[:40]!r}"
        ) from None


def _tallied(
    shots: Shots, tally: ReadoutSummary, target: Target, is_drawn: bool
) -> Iterator[PackedShots]:
    """Yield the blocks of shots, and add each to the summary on the way.

    Errors are counted against the target if that is a state, and otherwise against the nearest code
    state.
    """
    layout = shots.encoding.layout
    reference = None
    if is_drawn and not isinstance(target, np.ndarray):
        reference = nearest.build(Encoding(layout), shots.may_lose)
    with progress_bar("rows") as bar:
        for block in blocks_of(shots):
            tally.add_readouts(*block)
            if reference:
                tally.add_corrections(*block, reference.decode(block.words, block.lost).physical)
            elif is_drawn:
                tally.add_corrections(*block, pack(layout.encode(np.atleast_2d(target))))  # type: ignore[arg-type]
            yield block
            bar.update(len(block.words))


def _csv(table: pd.DataFrame) -> bytes:
    """Write the table as CSV, so that a spreadsheet cannot take a decoder's name for a formula."""
    names = [f"'{name}" if name.startswith(tuple("=+-@")) else name for name in table.index]
    plain = table.set_axis(pd.Index(names, name=table.index.name))
    return plain.to_csv(float_format="%.15g", lineterminator="\n").encode()


def _page(
    comparison: Comparison, shots: Shots, tally: ReadoutSummary, target: Target, reading: list[str]
) -> bytes:
    from paritylab.plotting.layouts import Errors
    from paritylab.plotting.readouts import readout_summary
    from paritylab.report.comparison import comparison_page

    layout = shots.encoding.layout
    shares, label = tally.marginals(None)
    known = [own for own in (layout, shots.encoding.problem) if own is not None]
    page = comparison_page(
        comparison,
        Path(shots.path).name,
        [*reading, *(repr(own).strip("<>") for own in known)],
        lambda: readout_summary(layout, shares, Errors(*tally.errors()), label),
        "the target" if isinstance(target, np.ndarray) else "the nearest code state",
    )
    return page.encode(errors="replace")


def run(
    shots: Shots,
    decoders: list[str],
    goal: str | None,
    gauge: bool,
    out: Path | None,
    report: Path | None,
) -> None:
    encoding = shots.encoding
    is_counted = not shots.form.has_probabilities
    names = [name for own in decoders for name in own.split(",") if name.strip()] or None
    target = _target(goal, encoding)
    tally = ReadoutSummary(encoding.layout, is_counted, bool(report))
    # A user's decoder may print, and the results go to standard output.
    with warnings.catch_warnings(record=True) as caught, redirect_stdout(sys.stderr):
        blocks = _tallied(shots, tally, target, bool(report))
        comparison = compared(encoding, blocks, names, target, shots.may_lose, is_counted, gauge)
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
