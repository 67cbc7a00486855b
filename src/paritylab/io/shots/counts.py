"""Read a dictionary from outcomes to counts or probabilities, as JSON or printed, in pieces."""

import re
from collections.abc import Iterator

import numpy as np

from paritylab.encodings.packed_shots import CELLS_AT_ONCE
from paritylab.io.shots.block import Block, Form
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
    """Tell whether a file that starts like this is one flat dictionary of outcomes."""
    opening = _OPENING.match(head)
    return bool(opening and _FIRST_KEY.match(head, opening.end()))


def count_blocks(reading: Reading, head: str) -> Iterator[Block]:
    """Yield the blocks of a file whose start, ``head``, has passed ``is_counts``."""
    opening = _OPENING.match(head)
    assert opening
    with open_text(reading.path) as file:
        line = 1 + file.read(opening.end()).count("\n")
        text = file.read(CELLS_AT_ONCE)
        closed = False
        keys = None
        while not closed:
            text = text + file.read(CELLS_AT_ONCE)
            position = 0
            words = []
            counts = []
            places = []
            bare = False
            while not closed and (entry := _ENTRY.match(text, position)):
                places.append(line + entry["space"].count("\n"))
                words.append(entry["bare"] or entry["key"].strip())
                counts.append(entry["count"])
                line = line + entry[0].count("\n")
                position = entry.end()
                closed = entry["end"].endswith("}")
                bare = bool(entry["bare"])
            text = text[position:]
            if not words:
                line += text[: len(text) - len(text.lstrip())].count("\n")
                message = f"the file is cut short or malformed here; {_WANTED}"
                raise reading.fault("line", line, message)
            if keys is None:
                keys = OutcomeKeys(reading, words, bare=bare)
                are_shares = are_probabilities(counts)
                form = Form(
                    "bits", bit_order=None, registers=keys.registers, has_probabilities=are_shares
                )
            weights = np.array([to_float(count) for count in counts])
            yield Block(keys.bits(words, places), np.array(places), form, counts=weights)
        if (text + file.read(CELLS_AT_ONCE)).strip() != (")" if opening["call"] else ""):
            message = f"more follows the dictionary; one is all that is read, and {_WANTED}"
            raise reading.fault("line", line, message)
