"""LP files. HiGHS parses them, after the text has been put into the dialect that it reads rightly.

The changes to the text are these:

- Gurobi's names, such as ``x[0,1]``, have their brackets hidden.
- A constant on the left side of a constraint, which HiGHS would drop, becomes the coefficient of a
  variable that is fixed at 1.
- Lazy constraints and user cuts become ordinary constraints, and empty sections are left out.
- Each section and each named constraint starts on a line of its own.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from paritylab.io.problems.highs import Complaint, parse, program_of
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import fault, tidy
from paritylab.problems.programs import Column, Domain, Program
from paritylab.support.errors import InputError

# Each printable ASCII character has a twin in a private range of Unicode, which HiGHS takes as a
# letter. No file has these characters, so the twin of 1 can name the variable that is fixed at 1.
_HIDE = {code: 0xF0000 + code for code in range(32, 127)}
_SHOW = {twin: code for code, twin in _HIDE.items()}
_ONE = "1".translate(_HIDE)

_COMMENT = re.compile(r"\\.*|/\*(?s:.*?)\*/|;[^\S\n]*+$", re.MULTILINE)
_LETTER = r"[^-+*^/<>=:\[\]\s]"
_TOKEN = re.compile(
    rf"""(?P<label>(?:{_LETTER}++|\[[^\[\]\s]*+\](?![*^/]))++)(?<!\ )[^\S\n]*+:
    |(?P<number>(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+)
    |(?P<name>{_LETTER}++(?:\[[^\[\]\n]*+\]{_LETTER}*+)*+)
    |(?P<comparison>[<>=]++)
    |\S""",
    re.VERBOSE,
)
_SECTIONS = {
    "Minimize": r"min(?:imi[sz]e|imum)?:?",
    "Maximize": r"max(?:imi[sz]e|imum)?:?",
    "Subject To": r"subject\s++to:?|such\s++that|s\.?t\.?|lazy\s++constraints|user\s++cuts",
    "Bounds": r"bounds?",
    "Binary": r"bin(?:ary|aries)?",
    "General": r"gen(?:erals?)?|integers?",
    "Semi-continuous": r"semi-continuous|semis?",
    "SOS": r"sos",
    "End": r"end",
}
_HEADING = re.compile(
    r"\s*+(?:" + "|".join(f"({own})" for own in _SECTIONS.values()) + r")(?!\S)(?!\s*+[:<>=*^])",
    re.IGNORECASE,
)
_FINAL_END = re.compile(r"(?<!\S)end\s*+\Z", re.IGNORECASE)
_CURES = {
    "indicator": "write it as a linear constraint",
    "SOS": "write it as linear constraints",
    "quadratic constraints": "build the model with dimod, and convert it with ocean.from_cqm",
}
_USUAL_CURE = "write a constraint as `name: 2 x + y <= 3`, and a product as `[ 2 x * y ]/2`"


@dataclass
class _Translation:
    """The text for HiGHS, and what has been learnt about the file on the way."""

    lines: list[list[str]] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)  # The file's line for each of those.
    first_lines: dict[str, int] = field(default_factory=dict)
    binaries: set[str] = field(default_factory=set)
    rows: list[tuple[str, int]] = field(default_factory=list)  # Each constraint's name and line.
    _section: str = ""
    _heading: tuple[str, int] | None = None  # A heading waits until its section has content.
    _row: tuple[str, int] | None = None
    _is_on_the_right: bool = False
    _constant: list[str] | None = None  # The line that ends in a number on a left side.
    _previous: str = ""

    def _start_line(self, origin: int, *words: str) -> None:
        self.lines.append(list(words))
        self.origins.append(origin)

    def start_section(self, section: str, line: int) -> None:
        if section in ("Minimize", "Maximize", "End"):
            self._start_line(line, section)
            self._heading = None
        else:
            self._heading = section, line
        self._section = section

    def add_line(self, text: str, line: int) -> None:
        if self._heading:
            self._start_line(self._heading[1], self._heading[0])
            self._heading = None
        self._start_line(line)
        for token in _TOKEN.finditer(text):
            kind = token.lastgroup
            word = token[kind] if kind else token[0]
            if kind in ("name", "label") and "[" in word:
                word = word.translate(_HIDE)
            if kind == "name":
                self.first_lines.setdefault(word, line)
            if kind == "name" and self._section == "Binary":
                self.binaries.add(word)
            if self._section == "Subject To":
                self._follow_constraint(kind, word, line)
            self.lines[-1].append(f"{word}:" if kind == "label" else word)
            self._previous = word

    def _follow_constraint(self, kind: str | None, word: str, line: int) -> None:
        """Note where each constraint starts and ends, and mend the constants on its left side."""
        if self._constant is not None and (kind == "comparison" or word in ("+", "-")):
            self._constant.append(_ONE)
        self._constant = None
        if kind == "label" and self.lines[-1]:
            self._start_line(line)
        if self._row is None:
            self._row = word if kind == "label" else f"number {len(self.rows) + 1}", line
        if kind == "comparison":
            self._is_on_the_right = True
        elif self._is_on_the_right and kind in ("number", "name"):
            self.rows.append(self._row)
            self._row = None
            self._is_on_the_right = False
        elif kind == "number" and self._previous not in ("^", "/"):
            self._constant = self.lines[-1]

    def text(self) -> str:
        return "".join(" ".join(words) + "\n" for words in self.lines)


def _translated(path: str | Path, text: str) -> _Translation:
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), tidy(text))
    first = _HEADING.match(text)
    if not first or first.lastindex not in (1, 2):
        raise InputError(f"{path} does not start with Minimize or Maximize; check its format")
    if not (end := _FINAL_END.search(text)):
        raise InputError(f"{path} does not finish with End; is it cut short?")
    translation = _Translation()
    sections = list(_SECTIONS)
    for number, line in enumerate(text[: end.start()].split("\n"), 1):
        while heading := _HEADING.match(line):
            translation.start_section(sections[(heading.lastindex or 1) - 1], number)
            line = line[heading.end() :]
        if line.strip():
            translation.add_line(line, number)
    translation.start_section("End", number)
    return translation


def _refusal(path: str | Path, complaint: Complaint, origins: list[int]) -> InputError:
    cures = (cure for topic, cure in _CURES.items() if complaint.cause.startswith(topic))
    cause = complaint.cause.replace(" by HiGHS", "")[:200]
    message = f"{cause}; {next(cures, complaint.cure[:200] or _USUAL_CURE)}".translate(_SHOW)
    if not complaint.line:
        return InputError(f"{path}: {message}")
    return fault(path, origins[min(complaint.line, len(origins)) - 1], message)


def read_lp(source: Source) -> Program:
    translation = _translated(source.path, source.text)
    parsed = parse(translation.text(), ".lp")
    if parsed.complaints:
        raise _refusal(source.path, parsed.complaints[0], translation.origins)
    program = program_of(source.path, parsed, translation.first_lines)
    for n, column in enumerate(program.columns):
        if column.name == _ONE:
            program.columns[n] = Column(_ONE, Domain.CONTINUOUS, 1, 1)
            continue
        if column.name in translation.binaries:  # HiGHS lets wider bounds make an integer of it.
            column.low = max(column.low, 0)
            column.high = min(column.high, 1)
        column.name = str(column.name).translate(_SHOW)
    for row, (name, line) in zip(program.rows, translation.rows, strict=True):
        row.name = name.translate(_SHOW)
        row.line = line
    return program
