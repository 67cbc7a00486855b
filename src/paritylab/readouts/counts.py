"""A JSON dictionary from bit strings to counts, as Qiskit writes it, read in pieces."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from paritylab.parsing.cells import fault, to_float
from paritylab.parsing.text import open_text
from paritylab.readouts.block import CELLS_AT_ONCE, Block
from paritylab.readouts.text import bit_rows

_ENTRY = re.compile(r"""(\s*)["']([^"'\n]*)["']\s*:\s*"?([^\s,}"]+)"?\s*([,}])""")
_WANTED = 'a dictionary of counts is needed, such as {"011": 12, "101": 3}'


def _bits(path: str | Path, line: int, key: str, width: int | None) -> str:
    """Spaces separate Qiskit's registers. A hexadecimal key does not say how wide it is."""
    key = key.replace(" ", "")
    if not re.fullmatch(r"0x[0-9a-f]+", key, re.IGNORECASE):
        return key
    if width is None:
        raise fault(
            path, line, f"the key {key[:20]} does not say how many bits it has; give the problem"
        )
    return format(int(key, 16), f"0{width}b")


def count_blocks(path: str | Path, problem_width: int | None) -> Iterator[Block]:
    with open_text(path) as file:
        opening, _, text = file.read(CELLS_AT_ONCE).partition("{")
        line, closed, width = 1 + opening.count("\n"), False, 0
        while not closed:
            more = file.read(CELLS_AT_ONCE)
            text, position = text + more, 0
            keys, counts, places = [], [], []
            while not closed and (entry := _ENTRY.match(text, position)):
                places.append(line + entry[1].count("\n"))
                keys.append(_bits(path, places[-1], entry[2], problem_width))
                counts.append(to_float(entry[3]))
                line, position, closed = line + entry[0].count("\n"), entry.end(), entry[4] == "}"
            text = text[position:]
            if not keys:
                skipped = text[: len(text) - len(text.lstrip())].count("\n")
                raise fault(
                    path, line + skipped, f"the file is cut short or malformed here; {_WANTED}"
                )
            width = width or len(keys[0])
            bits = bit_rows(keys, width) if width else None
            if bits is None:
                n = next(
                    n for n, key in enumerate(keys) if not width or bit_rows([key], width) is None
                )
                raise fault(
                    path,
                    places[n],
                    f"the key {keys[n][:40]!r} is not a string of {width} bits; {_WANTED}",
                )
            yield Block(bits, np.array(places), counts=np.array(counts), convention="bits")
        if (text + file.read(CELLS_AT_ONCE)).strip():
            raise fault(
                path, line, f"more follows the dictionary; one is all that is read, and {_WANTED}"
            )
