"""The files that pass between the experiment's jobs, and what a job leaves when it fails."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path

import numpy as np

from paritylab.encodings.fitting import given_layout
from paritylab.encodings.layout import Layout, with_additions
from paritylab.encodings.triangle import fits_triangle
from paritylab.io.labels import plain_label
from paritylab.io.layouts.descriptions import described, description, format_of
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import stored_layout
from paritylab.io.stored.problems import read_stored_problem, write_problem
from paritylab.pipeline.job import Job, ToleratedError
from paritylab.problems.problem import Problem
from paritylab.studies.experiment.settings import GRIDS, LAYOUTS, PROBLEMS, RANDOM_PROBLEMS
from paritylab.support.errors import InputError

_FAILURE = "failure"


def write_header(path: str, kind: str, header: parquet.Header, notes: list[str]) -> None:
    """Store a file that holds nothing but its header and its notes."""
    parquet.write(path, kind, header, [{"nothing": np.empty(0)}], notes)


def failure_in(path: str) -> str | None:
    """Return the cause if this file stands for a job that has failed."""
    with suppress(InputError):
        return parquet.Reader(path, _FAILURE).header["cause"]
    return None


def store_problem(job: Job, problem: Problem, notes: list[str]) -> None:
    """Store a problem with its labels as they are, since files of shots name their columns so."""
    header = job.header(labels=plain_label(problem.labels))
    write_problem(job.outputs["file"], problem, header, notes)


def store_layout(job: Job, layout: Layout, notes: list[str]) -> None:
    header = job.header(layout=description(layout))
    if layout.earlier:
        header["earlier"] = description(layout.earlier)
    if layout.dead_sites:
        header["format"] = format_of(header["layout"])
    write_header(job.outputs["file"], "layout", header, notes)


class Inputs:
    """A job's input files, which their folders tell apart.

    ``notes`` gathers the warnings of the job and of those before it, for the job's own output.
    """

    def __init__(self, job: Job) -> None:
        self.paths = job.inputs.paths.get("files", [])
        self._root = Path(job.results, "experiment")
        self.notes: list[str] = []

    def add_note(self, message: object, *details: object) -> None:
        if (text := str(message)) not in self.notes:
            self.notes.append(text)

    def open(self, kind: str, *folders: str) -> parquet.Reader | None:
        """Open the input that lies in one of the folders, and take over its notes."""
        for path in self.paths:
            if Path(path).relative_to(self._root).parts[0] in folders:
                reader = parquet.Reader(path, kind)
                self.notes += [note for note in reader.notes if note not in self.notes]
                return reader
        return None

    @cached_property
    def problem(self) -> Problem | None:
        reader = self.open("problem", PROBLEMS, RANDOM_PROBLEMS)
        return read_stored_problem(str(reader.path)) if reader else None

    def layout(self, name: str | None) -> Layout | None:
        """Fit the run's layout to its problem. None stands for the triangle.

        A problem that has no layout, and that the triangle cannot hold, gets the derived one.
        """
        if reader := self.open("layout", LAYOUTS, GRIDS):
            layout = given_layout(stored_layout(reader), self.problem)
            if earlier := reader.header.get("earlier"):
                return with_additions(
                    layout, earlier=given_layout(described(earlier), self.problem)
                )
            return layout
        is_too_large = self.problem is not None and not fits_triangle(self.problem)
        if name == "derived" or (name is None and is_too_large):
            return given_layout("derived", self.problem)
        return None


@contextmanager
def tolerating_failure(job: Job) -> Iterator[Inputs]:
    """Run a stage whose failure must not keep the other runs from their tables.

    After an error in the user's input, here or in an earlier job, the output holds only the cause.
    """
    inputs = Inputs(job)
    # A failed input is refused when the stage opens it, and its own cause is then passed on.
    cause = next(filter(None, map(failure_in, inputs.paths)), None)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = inputs.add_note  # type: ignore[assignment]
            yield inputs
    except InputError as error:
        cause = cause or " ".join(str(error).split())
    if cause:
        write_header(job.outputs["file"], _FAILURE, job.header(cause=cause), [])
        raise ToleratedError(cause)
