"""Read outcomes that are written as one word: bits, or a hexadecimal or decimal number."""

import re
from collections.abc import Sequence

import numpy as np

from paritylab.io.shots.block import Register
from paritylab.io.shots.reading import Reading
from paritylab.io.text.cells import to_float

BITS = re.compile(r"(0b)?[01]++([ _][01]++)*+")
HEXADECIMAL = re.compile(r"0x[0-9a-f]++", re.IGNORECASE)
_DECIMAL = re.compile(r"0|[1-9][0-9]{0,3999}")
_NEEDS_WIDTH = "does not say how many bits it has; give the problem, or --width"


def is_key(cell: str) -> bool:
    return bool(BITS.fullmatch(cell) or HEXADECIMAL.fullmatch(cell))


def bit_rows(strings: Sequence[str], width: int) -> np.ndarray | None:
    """Turn strings of bits into an array. Return None unless each has ``width`` 0s and 1s."""
    if set(map(len, strings)) != {width} or not width:
        return None
    bits = np.frombuffer("".join(strings).encode("ascii", "replace"), np.uint8) - ord("0")
    return bits.reshape(-1, width) if bits.max() <= 1 else None


def are_probabilities(cells: Sequence[str]) -> bool:
    """Tell whether weights are shares. A lone 1.0 is a share, but 8.0 and 2.0 are counts."""
    values = [to_float(cell) for cell in cells]
    if not all(-1 <= value <= 1 + 1e-9 for value in values):
        return False
    has_point = not all(cell.lstrip("-").isdecimal() for cell in cells)
    return has_point and (sum(values) <= 1 or not all(value.is_integer() for value in values))


class OutcomeKeys:
    """The way in which one file spells its outcomes, as judged from a ``sample`` of them.

    Spaces separate Qiskit's registers. A number stands for its binary digits, the highest first.
    """

    def __init__(
        self, reading: Reading, sample: Sequence[str], width: int | None = None, bare: bool = False
    ) -> None:
        """Take the ``width`` that the file states. ``bare`` keys are known to be integers."""
        self._reading = reading
        first = sample[0]
        self._known = width or reading.spins
        is_decimal = all(map(_DECIMAL.fullmatch, sample))
        has_other_digits = any(key.strip("01") for key in sample)
        is_one_digit = self._known not in (None, 1) and max(map(len, sample)) == 1
        self._are_decimal = is_decimal and (bare or has_other_digits or is_one_digit)
        if reading.keys:
            self._are_decimal = reading.keys == "decimal"
        self._could_be_decimal = is_decimal and not self._are_decimal and not reading.keys
        self._lack_zeros = reading.keys == "bits" and bool(self._known) and " " not in first
        self.are_numbers = self._are_decimal or bool(HEXADECIMAL.fullmatch(first))
        widths = map(len, first.removeprefix("0b").replace("_", "").split())
        is_filled_up = self.are_numbers or self._lack_zeros
        self.registers = () if is_filled_up else tuple(map(Register, widths))
        self.width = self._known if is_filled_up else sum(r.width for r in self.registers)

    def _digits(self, key: str) -> str:
        """Turn the key into a string of bits, or return it unchanged if that is impossible."""
        if self._known and HEXADECIMAL.fullmatch(key):
            return format(int(key, 16), f"0{self._known}b")
        if self._known and self._are_decimal and _DECIMAL.fullmatch(key):
            return format(int(key), f"0{self._known}b")
        if self._are_decimal:
            return "?"
        digits = key.removeprefix("0b").replace(" ", "").replace("_", "")
        return digits.zfill(self._known or 0) if self._lack_zeros and digits else digits

    def try_bits(self, keys: Sequence[str]) -> np.ndarray | None:
        bits = None if self.are_numbers else bit_rows(keys, self.width or 0)
        return bit_rows(list(map(self._digits, keys)), self.width or 0) if bits is None else bits

    def bits(self, keys: Sequence[str], places: Sequence[int], unit: str = "line") -> np.ndarray:
        bits = self.try_bits(keys)
        if bits is not None:
            return bits
        n, key = next((n, key) for n, key in enumerate(keys) if self.try_bits([key]) is None)
        if not self._known and (self.are_numbers or HEXADECIMAL.fullmatch(key)):
            message = f"the number {key[:40]} {_NEEDS_WIDTH}"
        elif self.are_numbers:
            message = (
                f"{key[:40]!r} is no number of {self.width} bits; check the problem or --width"
            )
        elif self._could_be_decimal:
            message = (
                f"{key[:40]!r} is not a string of {self.width} bits, as the first shot is; the "
                "outcomes could be decimal numbers, or bits without their leading zeros, which "
                "spreadsheets drop; say which with --keys decimal or --keys bits"
            )
        elif self._reading.keys == "bits" and not self._known:
            message = f"the number {key[:40]} {_NEEDS_WIDTH}"
        else:
            message = (
                f"{key[:40]!r} is not a string of {self.width} bits, as the first shot is; write "
                "every shot in full, with its leading zeros, which spreadsheets drop"
            )
        raise self._reading.fault(unit, places[n], message)
