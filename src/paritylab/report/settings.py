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
    """An answer at the top of the report.

    Its ``sentence`` is filled in from one row.

    The row is that of the ``claim`` with this id. For a user's own problem, it is the most
    successful row of the figure's table among those that the query ``among`` selects. The value
    ``leads`` then says whether simultaneous intervals show that row to be the best. The study's
    other claims are available too, as in ``{some-id[measured]}``.
    """

    question: str
    sentence: str
    claim: str | None = None
    among: str | None = None


@dataclass(frozen=True)
class Caption:
    """A figure's caption.

    ``claims`` are patterns for the ids of the claims that it bears on.

    ``if_inconclusive`` maps such a pattern to a sentence on what an undecided row still tells.
    """

    name: str
    title: str
    caption: str
    claims: tuple[str, ...] = ()
    answers: tuple[Answer, ...] = ()
    if_inconclusive: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class ShownTable:
    """A table that the report shows. One that ``is_text`` has a sentence in its column ``text``.

    A table stands below the study's figures, unless it ``comes_first``.
    """

    table: str
    title: str
    is_text: bool = False
    comes_first: bool = False


@dataclass(frozen=True)
class Section:
    """A study's section.

    ``claims`` names its tables of claims, and ``quoted`` those for answers.
    """

    title: str
    figures: tuple[Caption, ...]
    claims: tuple[str, ...] = ()
    quoted: tuple[str, ...] = ()
    listings: tuple[ShownTable, ...] = ()


@dataclass(frozen=True)
class Page:
    """The report.

    ``left_out`` has a sentence for each stale study, and ``stages`` made the rest.
    """

    sections: tuple[Section, ...]
    left_out: dict[str, str]
    stages: tuple[str, ...]
    problem_file: str | None
    config: dict[str, Any]
