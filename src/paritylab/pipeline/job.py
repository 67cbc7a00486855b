"""The class Job, which every stage is given besides its settings."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from paritylab.io.stored import parquet
from paritylab.support.errors import InputError


class ToleratedError(InputError):
    """A job has failed, but has written outputs that say so, and the workflow goes on.

    The job gets no receipt, so the next run tries it again.
    """


@dataclass(frozen=True)
class Files:
    """A rule's inputs or outputs, under their names in the rule."""

    paths: Mapping[str, list[str]]

    def __getitem__(self, name: str) -> str:
        """Return the single file with this name."""
        (path,) = self.paths[name]
        return path

    def all(self, name: str) -> list[str]:
        return self.paths[name]


@dataclass(frozen=True)
class Job:
    inputs: Files
    outputs: Files
    seed: int
    results: str
    provenance: parquet.Header
    own_files: set[str] = field(default_factory=set)

    def claim(self, path: str | Path) -> None:
        """Say that the stage itself opens this file or folder, and not a user's code within it."""
        self.own_files.add(os.path.abspath(path))

    def header(self, **details: Any) -> parquet.Header:
        """Make the header of a stored file, with the seed and the provenance."""
        return {**details, "seed": self.seed, "provenance": self.provenance}

    def open_all(self, name: str, kind: str, wanted: list[parquet.Header]) -> list[parquet.Reader]:
        """Open a list of inputs, refusing any whose header is not the one that is wanted."""
        return [
            parquet.Reader(path, kind).expect({**header, "seed": self.seed})
            for path, header in zip(self.inputs.all(name), wanted, strict=True)
        ]
