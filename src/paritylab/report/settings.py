"""The settings of the stages that join the studies."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Drawing:
    """The function that takes a table and returns its figure."""

    module: str
    function: str


@dataclass(frozen=True)
class ClaimTables:
    tables: tuple[str, ...]


@dataclass(frozen=True)
class Caption:
    name: str
    title: str
    caption: str


@dataclass(frozen=True)
class Section:
    title: str
    figures: tuple[Caption, ...]


@dataclass(frozen=True)
class Page:
    """``left_out`` holds a sentence for each stale study, and ``stages`` made the others."""

    sections: tuple[Section, ...]
    left_out: dict[str, str]
    stages: tuple[str, ...]
    problem_file: str | None
    config: dict[str, Any]
