"""Prepare the report's content: the answers that open it, and each study's claims and figures."""

import base64
import gzip
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from paritylab.io.stored.tables import read_table
from paritylab.report.settings import Answer, Caption, Section, ShownTable
from paritylab.statistics.claims import OURS, SOURCES
from paritylab.statistics.differences import clear_best
from paritylab.statistics.intervals import Estimate

_PREVIEW_ROWS = 12
_LISTED_ROWS = 100
_VERDICTS = ("reproduced", "not reproduced", "inconclusive")
_OF_OUR_OWN = dict(zip(_VERDICTS, ("holds", "does not hold", "inconclusive"), strict=True))
_REPLIES = dict(zip(_VERDICTS, ("Yes.", "No.", "This run cannot tell."), strict=True))
_HEADINGS = ("The paper's claims", "Claims of other publications", "Our own questions")


def formatted(value: Any) -> str:
    """Write a number with three significant digits, and without an exponent where possible."""
    if not isinstance(value, float):
        return str(value)
    if not np.isfinite(value):
        return "unknown" if np.isnan(value) else "∞" if value > 0 else "−∞"
    text = f"{float(f'{value:.3g}'):,.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.3g}"
    return text.replace("-", "−", value < 0)


def _formatted_values(row: Mapping[Any, Any]) -> dict[str, str]:
    """Format a row's values. Shares also appear as percentages, named like ``measured%``."""
    numbers = {name: value for name, value in row.items() if isinstance(value, float)}
    percentages = {f"{name}%": f"{formatted(100 * value)}%" for name, value in numbers.items()}
    return {name: formatted(value) for name, value in row.items()} | percentages


def _rows(results: str, tables: Iterable[str]) -> dict[str, Any]:
    read = (read_table(f"{results}/tables/{name}.csv") for name in tables)
    return {row.id: row for table in read for row in table.itertuples()}


def _leading_row(rows: pd.DataFrame) -> dict[Any, Any]:
    """Take the row with the most success, and say whether the intervals show it to be the best."""
    estimates = [Estimate(row.success, row.low, row.high, 0) for row in rows.itertuples()]
    values = rows.loc[rows.success.idxmax()].to_dict()
    unsure = "has the highest estimate, but is not shown to be the best"
    values["leads"] = unsure if clear_best(estimates) is None else "does best"
    values["uncoupled"] = ", which leaves it uncoupled," if values.get("uncoupled") else ""
    return values


def _for_download(table: Path) -> str:
    return base64.b64encode(gzip.compress(table.read_bytes(), 6, mtime=0)).decode()


class TableOnPage:
    """The first rows of a table, as text. Only the results after ``decoder`` are rounded."""

    def __init__(self, results: str, listing: ShownTable) -> None:
        source = Path(results, "tables", f"{listing.table}.csv")
        table = pd.read_csv(source, dtype=str, keep_default_na=False)
        self.listing = listing
        self.length = len(table)
        self.csv = _for_download(source)
        self.columns = list(table.columns)
        first_result = (
            self.columns.index("decoder") + 1 if "decoder" in table else len(self.columns)
        )
        self.rows = [
            [*row[:first_result], *map(_rounded, row[first_result:])]
            for row in table.head(_LISTED_ROWS).to_numpy()
        ]


def _rounded(cell: str) -> str:
    return f"{float(cell):.5g}" if re.fullmatch(r"-?\d+\.\d+(e[+-]\d+)?", cell) else cell


class FigureOnPage:
    def __init__(self, results: str, caption: Caption) -> None:
        source = Path(results, "tables", f"{caption.name}.csv")
        png = Path(results, "figures", f"{caption.name}.png").read_bytes()
        self.caption = caption
        self.table = read_table(str(source))
        self.png = base64.b64encode(png).decode()
        self.width = int.from_bytes(png[16:20]) * 2 // 3
        self.csv = _for_download(source)
        first_rows = self.table.head(_PREVIEW_ROWS).dropna(axis=1, how="all")
        self.preview = first_rows.to_html(index=False, na_rep="", border=0)


@dataclass(frozen=True)
class ClaimOnPage:
    """A claim on the page: its ``row`` of claims.csv, and its verdict as a ``word``.

    For an inconclusive claim, ``known`` may say what the measurement still tells.
    """

    row: Any
    word: str
    figure: Caption | None
    known: str


@dataclass(frozen=True)
class Reply:
    question: str
    text: str
    claim: str | None


class StudyOnPage:
    """A study on the page. Its ``claims`` are grouped under a heading for each source."""

    def __init__(self, results: str, section: Section, is_own_problem: bool) -> None:
        self.title = section.title
        self.figures = [FigureOnPage(results, c) for c in section.figures]
        self.listings = [TableOnPage(results, listing) for listing in section.listings]
        self._rows = _rows(results, section.claims)
        quotable = self._rows | _rows(results, section.quoted)
        self._values = {name: _formatted_values(row._asdict()) for name, row in quotable.items()}
        by_source = (
            [self._on_page(r) for r in self._rows.values() if r.source == s] for s in SOURCES
        )
        self.claims = {
            heading: own for heading, own in zip(_HEADINGS, by_source, strict=True) if own
        }
        self._is_own_problem = is_own_problem

    def _on_page(self, row: Any) -> ClaimOnPage:
        """Prepare a claim. It links to the figure with the longest pattern that fits its id."""
        captions = (figure.caption for figure in self.figures)
        fitting = [(len(p), c) for c in captions for p in c.claims if fnmatchcase(row.id, p)]
        figure = max(fitting, key=lambda pair: pair[0])[1] if fitting else None
        notes = figure.if_inconclusive if figure and row.verdict == "inconclusive" else {}
        known = next((note for p, note in notes.items() if fnmatchcase(row.id, p)), "")
        word = _OF_OUR_OWN[row.verdict] if row.source == OURS else row.verdict
        return ClaimOnPage(row, word, figure, known.format(**self._values[row.id]))

    def _reply(self, answer: Answer, table: pd.DataFrame) -> Reply | None:
        if answer.claim in self._rows:
            row = self._rows[answer.claim]
            lead = f"{_REPLIES[row.verdict]} "
            values = row._asdict()
        elif answer.among and self._is_own_problem and len(rows := table.query(answer.among)):
            lead = ""
            values = _leading_row(rows)
        else:
            return None
        text = answer.sentence.format_map(self._values | _formatted_values(values))
        return Reply(answer.question, lead + text, answer.claim)

    def answers(self) -> Iterator[tuple[FigureOnPage, list[Reply]]]:
        for figure in self.figures:
            replies = (self._reply(answer, figure.table) for answer in figure.caption.answers)
            if given := list(filter(None, replies)):
                yield figure, given
