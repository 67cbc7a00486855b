"""A dictionary from outcomes to counts or probabilities, as JSON or printed, read in pieces."""

import re
from collections.abc import Iterator

import numpy as np

from paritylab.io.shots.block import CELLS_AT_ONCE, Block, Form
from paritylab.io.shots.keys import OutcomeKeys, are_probabilities
from paritylab.io.shots.reading import Reading
from paritylab.io.text.cells import to_float
from paritylab.io.text.files import open_text
from paritylab.io.text.literals import PREAMBLE, WRAPPER

_NUMPY = r"(?:np\.\w++\()?+"
_OPENING = re.compile(rf"{PREAMBLE}(?P<call>{WRAPPER}\s*+)?\{{")
_KEY = rf"""(?P<space>\s*+){_NUMPY}(?:["'](?P<key>[^"'\n]*+)["']|(?P<bare>\d++))\)?\s*+:\s*+"""
_ENTRY = re.compile(
    rf"""{_KEY}{_NUMPY}"?(?P<count>[^\s,{{}}\[")]++)[")]?\s*+(?P<end>,\s*+\}}|[,}}])"""
)
_FIRST_KEY = re.compile(rf"""\s*+{_NUMPY}["']?\d[\w ]*+(?:["']?\)?\s*+:\s*+(?![{{\[])|\Z)""")
_WANTED = 'a dictionary of counts is needed, such as {"011": 12, "101": 3}'


def is_counts(head: str) -> bool:
    """Whether a file that starts like this is one flat dictionary of outcomes."""
    opening = _OPENING.match(head)
    return bool(opening and _FIRST_KEY.match(head, opening.end()))


def count_blocks(reading: Reading, head: str) -> Iterator[Block]:
    """``head`` is the start of the file, for which ``is_counts`` holds."""
    opening = _OPENING.match(head)
    assert opening
    with open_text(reading.path) as file:
        line, text = 1 + file.read(opening.end()).count("\n"), file.read(CELLS_AT_ONCE)
        closed, keys = False, None
        while not closed:
            text, position = text + file.read(CELLS_AT_ONCE), 0
            words, counts, places, bare = [], [], [], False
            while not closed and (entry := _ENTRY.match(text, position)):
                places.append(line + entry["space"].count("\n"))
                words.append(entry["bare"] or entry["key"].strip())
                counts.append(entry["count"])
                line, position = line + entry[0].count("\n"), entry.end()
                closed, bare = entry["end"].endswith("}"), bool(entry["bare"])
            text = text[position:]
            if not words:
                line += text[: len(text) - len(text.lstrip())].count("\n")
                message = f"the file is cut short or malformed here; {_WANTED}"
                raise reading.fault("line", line, message)
            if keys is None:
                keys, are_shares = OutcomeKeys(reading, words, bare=bare), are_probabilities(counts)
                form = Form(
                    "bits", bit_order=None, registers=keys.registers, has_probabilities=are_shares
                )
            weights = np.array([to_float(count) for count in counts])
            yield Block(keys.bits(words, places), np.array(places), form, counts=weights)
        if (text + file.read(CELLS_AT_ONCE)).strip() != ")" * bool(opening["call"]):
            message = f"more follows the dictionary; one is all that is read, and {_WANTED}"
            raise reading.fault("line", line, message)
