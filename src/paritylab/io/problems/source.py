"""A problem's file, with the options that its user has given."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from paritylab.io.text.files import read_document


@dataclass
class Source:
    """A file with its options. ``number`` picks one of the file's problems, counted from 1."""

    path: str | Path
    vartype: str | None = None
    maximize: bool | None = None
    number: int | None = None

    @cached_property
    def text(self) -> str:
        return read_document(self.path, "a large matrix may be saved as .npy")
