"""The settings of the stages that join the studies."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Drawing:
    """The function that takes a table and returns its figure."""

    import_path: str


@dataclass(frozen=True)
class ClaimTables:
    tables: tuple[str, ...]


@dataclass(frozen=True)
class Answer:
    """It opens the report, above its figure. ``sentence`` is filled in from one row.

    That is the ``claim`` of this id. For a user's own problem it is the row of the figure's table
    that has the most success among those that the query ``among`` selects. Its value ``leads``
    says whether simultaneous intervals show that row to be the best. The study's other
    claims are at hand too, as in ``{some-id[measured]}``.
    """

    question: str
    sentence: str
    claim: str | None = None
    among: str | None = None


@dataclass(frozen=True)
class Caption:
    """``claims`` are patterns for the ids of the claims that the figure bears on.

    ``if_inconclusive`` has, by such a pattern, a sentence on what an undecided row still tells.
    """

    name: str
    title: str
    caption: str
    claims: tuple[str, ...] = ()
    answers: tuple[Answer, ...] = ()
    if_inconclusive: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    """``claims`` names the study's tables of claims, and ``quoted`` those for its answers alone."""

    title: str
    figures: tuple[Caption, ...]
    claims: tuple[str, ...] = ()
    quoted: tuple[str, ...] = ()


@dataclass(frozen=True)
class Page:
    """``left_out`` holds a sentence for each stale study, and ``stages`` made the others."""

    sections: tuple[Section, ...]
    left_out: dict[str, str]
    stages: tuple[str, ...]
    problem_file: str | None
    config: dict[str, Any]
