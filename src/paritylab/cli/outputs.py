"""Check a command's outputs before any work is done, and save its figure."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from paritylab.support.atomic import atomic_path
from paritylab.support.errors import InputError

_PICTURES = (".png", ".pdf", ".svg")
_TABLES = (".csv", ".tsv", ".parquet", ".json", ".npy", ".npz", ".xlsx", ".gz", ".html", ".pdf")


def warn_of_ending(out: Path | None, written: str) -> None:
    """Warn if an output's name promises a format other than the one that is written."""
    if out and out.suffix.lower() in _TABLES and out.suffix.lower() != written:
        warnings.warn(
            f"{out} will be a {written} file despite its name; end the name in {written}",
            stacklevel=1,
        )


def save_figure(plot: Path, make: Callable[[], Any]) -> None:
    from paritylab.plotting.style import journal_style

    with journal_style(), atomic_path(plot) as scratch:
        make().savefig(scratch, format=plot.suffix[1:].lower(), bbox_inches="tight")


def check_outputs(
    inputs: list[Path], out: Path | None, plot: Path | None, report: Path | None = None
) -> None:
    if plot and plot.suffix.lower() not in _PICTURES:
        raise InputError(f"--plot {plot}: the name must end in {', '.join(_PICTURES)}")
    taken = [path.resolve() for path in inputs]
    for path in filter(None, (out, plot, report)):
        if path.resolve() in taken:
            raise InputError(f"{path} is already an input or an output; choose another name")
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a regular file; name a file")
        taken.append(path.resolve())
