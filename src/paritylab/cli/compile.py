"""The command ``paritylab compile``, and the same work for the option ``--layout grid``."""

import re
import sys
from pathlib import Path
from typing import Any

from paritylab.cli.outputs import save_figure
from paritylab.cli.progress import progress
from paritylab.encodings.fitting import GRID
from paritylab.encodings.layout import Layout
from paritylab.io.layouts import writing
from paritylab.io.layouts.formats import named_layout
from paritylab.io.layouts.summary import headline
from paritylab.problems.problem import Problem
from paritylab.support.errors import InputError


def _placed(problem: Problem, **options: Any) -> Layout:
    with progress("placing", "steps") as report:
        return Layout.on_grid(problem, progress=report, **options)


def layout_for(name: str | None, problem: Problem | None) -> Layout | None:
    is_grid = name is not None and name.lower() == GRID
    return _placed(problem) if is_grid and problem else named_layout(name, problem)


def shape_of(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (found := re.fullmatch(r"\W*+(\d{1,9})\s*+[xX×,*]\s*+(\d{1,9})\W*+", text)):
        raise InputError(f"--shape takes the chip's rows and columns, such as 8x8; not {text!r}")
    return int(found[1]), int(found[2])


def run(problem: Problem, out: Path | None, plot: Path | None, **options: Any) -> None:
    layout = _placed(problem, **options)
    if out:
        layout.save(out)
    else:
        print(writing.text(layout), end="")
    print(f"{len(problem.terms):,} terms take {headline(layout)}", file=sys.stderr)
    if plot:
        from paritylab.plotting.layouts import figure_of

        save_figure(plot, lambda: figure_of(layout))
