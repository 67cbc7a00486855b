"""The command ``paritylab compile``, and the same work for the option ``--layout grid``."""

import sys
from pathlib import Path
from typing import Any

from paritylab.cli.outputs import save_figure
from paritylab.cli.progress import progress
from paritylab.encodings.fitting import GRID
from paritylab.encodings.layout import Layout
from paritylab.io.conditions import read_conditions
from paritylab.io.layouts import writing
from paritylab.io.layouts.formats import named_layout
from paritylab.io.layouts.summary import headline
from paritylab.io.sites import read_sites, shape_of
from paritylab.problems.problem import Problem


def _placed(problem: Problem, **options: Any) -> Layout:
    with progress("placing", "steps") as report:
        return Layout.on_grid(problem, progress=report, **options)


def layout_for(name: str | None, problem: Problem | None, typed: str | None) -> Layout | None:
    """Make the layout of the options ``--layout`` and ``--conditions``."""
    conditions = None if typed is None else read_conditions(typed)
    if problem and name is not None and name.lower() == GRID:
        return _placed(problem, conditions=conditions)
    return named_layout(name, problem, conditions)


def chip_options(shape: str | None, dead: Path | None, conditions: str | None) -> dict[str, Any]:
    """Read the options of ``paritylab compile`` that are no plain numbers."""
    return {
        "shape": None if shape is None else shape_of(shape),
        "dead": dead and read_sites(dead),
        "conditions": None if conditions is None else read_conditions(conditions),
    }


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
