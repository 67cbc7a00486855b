"""Nested data, as JSON or as Python prints it. The text is parsed, and never evaluated.

``ast.literal_eval`` would not do: it refuses ``Counter({…})`` and ``np.float64(0.5)``, and takes a
few hundred times the memory of its text.
"""

import json
import re
from pathlib import Path
from typing import Any

from paritylab.io.labels import as_label
from paritylab.io.text.cells import fault
from paritylab.support.errors import InputError

# Comment lines, and the call that Python prints around a container.
PREAMBLE = r"(?:\s*+(?:#|%|//).*+)*+\s*+"
WRAPPER = r"(?:Counter|Counts|OrderedDict|QuasiDistribution|dict|array|defaultdict)\((?:<[^>]*+>,)?"
_WRAPPERS = re.compile(rf"{WRAPPER}|frozenset\(|(?:np|numpy)\.(?:u?int|float|str|bool)\w*\(")
_TOKEN = re.compile(
    rf"""{PREAMBLE}(?:(?P<call>{_WRAPPERS.pattern})
    |(?P<number>[-+−]?(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+)
    |(?P<text>'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+")
    |(?P<keyword>(?:dtype|shape)=(?:\([^)]*+\)|[^,)]*+))
    |(?P<other>\.\.\.|\w++|\S|\Z))""".replace("\n    ", ""),
    re.ASCII,
)
_WORDS = {"true": True, "false": False, "none": None, "null": None, "nan": float("nan")}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 40


class _Parser:
    def __init__(self, path: str | Path, text: str, line: int) -> None:
        self.path = path
        self.text = text
        self.line = line
        self.start = self.end = 0
        self.advance()

    def advance(self) -> None:
        found = _TOKEN.match(self.text, self.end)
        assert found and found.lastgroup
        self.kind = found.lastgroup
        self.token = found[found.lastgroup]
        self.start, self.end = found.span(found.lastgroup)

    def fault(self, message: str) -> InputError:
        return fault(self.path, self.line + self.text.count("\n", 0, self.start), message)

    def value(self, depth: int) -> Any:
        kind, token = self.kind, self.token
        if depth > _DEEPEST:
            raise self.fault(f"brackets are nested more than {_DEEPEST} deep; flatten the data")
        if token == "...":
            raise self.fault("printing has left out part of the data; save it with json.dump")
        if kind == "other" and token not in _CLOSERS and token.lower() not in _WORDS:
            found = f"{token[:40]!r} is no number, text or bracket" if token else "it is cut short"
            raise self.fault(f"{found}; the file must hold plain data, such as json.dump writes")
        self.advance()
        if kind == "text":
            return re.sub(r"\\(.)", r"\1", token[1:-1]) if "\\" in token else token[1:-1]
        if kind == "number":
            if re.match(r"0\d+$", token):  # A bit string without its quotes.
                return token
            whole = token.lstrip("+-−").isdigit() and len(token) < 4000
            return (int if whole else float)(token.replace("−", "-"))
        if kind == "call":
            inner = self.container(")", depth)
            return inner[0] if len(inner) == 1 else tuple(inner)
        if token in _CLOSERS:
            items = self.container(_CLOSERS[token], depth)
            return items if token == "[" or isinstance(items, dict) else tuple(items)
        return _WORDS[token.lower()]

    def container(self, closer: str, depth: int) -> Any:
        """Parse a list or a dictionary. Commas may be missing, as when NumPy prints an array."""
        items = []
        entries = {}
        while self.token != closer:
            if self.kind == "keyword":
                self.advance()
            else:
                item = self.value(depth + 1)
                if closer == "}" and self.token == ":":
                    key = as_label(item)
                    if key in entries:
                        raise self.fault(f"the key {str(key)[:40]} occurs twice; merge the entries")
                    self.advance()
                    entries[key] = self.value(depth + 1)
                else:
                    items.append(item)
            if self.token == ",":
                self.advance()
            elif closer != "]" and self.token != closer:
                raise self.fault(f"a comma or {closer} is missing; is the file cut short?")
        if items and entries:
            raise self.fault("this dictionary has an entry without a value; mend it")
        self.advance()
        return entries if closer == "}" and not items else items


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise ValueError
    return entries


def parse_literal(path: str | Path, text: str, line: int = 1) -> Any:
    """Parse the one value that ``text`` holds. The text starts on this ``line`` of the file."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError):
        parser = _Parser(path, text, line)
    value = parser.value(0)
    if parser.token:
        raise parser.fault("more follows the end of the data; save one result to a file")
    return value
