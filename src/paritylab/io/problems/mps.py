"""MPS files whose names have no spaces. HiGHS parses them, after the text has been tidied.

HiGHS would silently minimise a model that says ``OBJSENSE MAXIMIZE`` on one line, or that has
PuLP's comment ``*SENSE:Maximize``. So the direction is read here.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from pathlib import Path

from paritylab.io.problems.highs import Complaint, parse, program_of
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import fault, tidy
from paritylab.io.text.files import filled_lines
from paritylab.problems.programs import Program
from paritylab.support.errors import InputError

# The numbers of fields that a line of each section may have.
_FIELDS = {
    "ROWS": (2,),
    "COLUMNS": (3, 5),
    "RHS": (2, 3, 4, 5),
    "RANGES": (3, 5),
    "BOUNDS": (2, 3, 4),
    "QUADOBJ": (3,),
    "QMATRIX": (3,),
    "QSECTION": (3,),
}
_MORE_ROWS = ("LAZYCONS", "USERCUTS")
_UNSUPPORTED = ("SOS", "SETS", "INDICATORS", "QCMATRIX", "CSECTION", "GENCONS", "PWLOBJ")
_PULPS_SENSE = re.compile(r"\*\s*+SENSE\s*+:\s*+(\w*+)", re.IGNORECASE)


@dataclass
class _Tidied:
    """The lines for HiGHS, and what has been learnt about the file on the way."""

    path: str | Path
    lines: list[str] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)  # The file's line for each of those.
    rows: dict[str, int] = field(default_factory=dict)
    columns: dict[str, int] = field(default_factory=dict)
    maximize: bool = False
    section: str = "NAME"

    def _keep(self, text: str, line: int) -> None:
        self.lines.append(text)
        self.origins.append(line)

    def set_direction(self, word: str, line: int) -> None:
        if not re.fullmatch(r"(MIN|MAX)(IMI[SZ]E)?", word.upper()):
            raise fault(self.path, line, f"{word[:40]!r} is no direction; write MIN or MAX")
        self.maximize = word.upper().startswith("MAX")

    def _starts_section(self, words: list[str], is_indented: bool) -> bool:
        """Tell whether a line is a heading.

        A name may equal a keyword, but data has more fields.
        """
        keyword = words[0].upper()
        if keyword in ("NAME", "OBJSENSE", "QSECTION", *_UNSUPPORTED):
            return len(words) == 1 or not is_indented or self.section == "NAME"
        return len(words) == 1 and keyword in (*_FIELDS, *_MORE_ROWS, "ENDATA")

    def _start_section(self, words: list[str], line: int) -> None:
        keyword = words[0].upper()
        if keyword in _UNSUPPORTED:
            message = f"the section {keyword} is not read; write it as linear constraints"
            raise fault(self.path, line, message)
        if keyword == "OBJSENSE" and len(words) > 1:
            self.set_direction(words[1], line)
        self.section = "ROWS" if keyword in _MORE_ROWS else keyword
        if keyword in _FIELDS:
            self._keep(" ".join([keyword, *words[1:]]), line)

    def _add_data(self, words: list[str], line: int) -> None:
        if self.section == "OBJSENSE":
            self.set_direction(words[0], line)
            return
        if len(words) not in _FIELDS.get(self.section, ()):
            raise fault(
                self.path,
                line,
                f"this line does not fit the section {self.section}; check its fields, and use "
                "names and numbers without spaces",
            )
        if self.section in ("ROWS", "BOUNDS"):
            words[0] = words[0].upper()
        if self.section == "ROWS":
            self.rows.setdefault(words[1], line)
        elif self.section == "COLUMNS" and words[1].upper() == "'MARKER'":
            words = [word.upper() for word in words]
        elif self.section == "COLUMNS":
            self.columns.setdefault(words[0], line)
        self._keep(" " + " ".join(words), line)

    def add(self, text: str, line: int) -> None:
        words = text.split()
        if self._starts_section(words, is_indented=text[0].isspace()):
            self._start_section(words, line)
        else:
            self._add_data(words, line)

    def text(self, count: int | None = None) -> str:
        """Make a whole file of the first lines, or of all."""
        return "\n".join(["NAME model", *self.lines[:count], "ENDATA", ""])


def _tidied(source: Source) -> _Tidied:
    tidied = _Tidied(source.path)
    for number, line in filled_lines(source.path, tidy(source.text)):
        if sense := _PULPS_SENSE.match(line):
            tidied.set_direction(sense[1], number)
        elif not line.startswith("*"):
            tidied.add(line, number)
    if tidied.section != "ENDATA":
        raise InputError(f"{source.path} does not finish with ENDATA; is it cut short?")
    return tidied


def _refusal(tidied: _Tidied, complaint: Complaint) -> InputError:
    """Build the error. HiGHS names no line, so find the shortest start that gets its complaint."""

    def gets_it(count: int) -> bool:
        return complaint in parse(tidied.text(count), ".mps").complaints

    count = bisect_left(range(len(tidied.lines)), True, 1, key=gets_it)
    line = tidied.origins[count - 1] if tidied.origins else 1
    return fault(
        tidied.path, line, f"{complaint.cause.removesuffix(': ignored')[:200]}; correct it"
    )


def read_mps(source: Source) -> Program:
    tidied = _tidied(source)
    parsed = parse(tidied.text(), ".mps")
    if parsed.complaints:
        raise _refusal(tidied, parsed.complaints[0])
    program = program_of(source.path, parsed, tidied.columns)
    program.maximize = tidied.maximize
    for row in program.rows:
        row.line = tidied.rows.get(row.name, 0)
    for column in program.columns:
        if not column.line:  # HiGHS makes a new variable of a misspelt name.
            lines = zip(tidied.origins, tidied.lines, strict=True)
            column.line = next((n for n, text in lines if column.name in text.split()), 0)
    return program
