"""Any file of readouts as checked blocks of spins, in bounded memory."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from paritylab.codes.parity import layout_of, layout_of_width
from paritylab.parsing import npy
from paritylab.parsing.text import first_bytes, open_bytes, open_text
from paritylab.problems.problem import Problem
from paritylab.readouts.binary import npy_blocks, parquet_blocks
from paritylab.readouts.block import MAX_COUNT, Block
from paritylab.readouts.counts import count_blocks
from paritylab.readouts.text import text_blocks
from paritylab.support.checks import one_of

CONVENTIONS = ("spins", "bits")
BIT_ORDERS = ("as-written", "qiskit")


class Shots:
    """``values`` says whether a 1 is the spin +1 or the bit 1, which is the spin −1.

    With ``bit_order="qiskit"`` the first spin is the last one written.
    """

    def __init__(
        self,
        path: str | Path,
        problem: Problem | None = None,
        values: str | None = None,
        bit_order: str | None = None,
    ) -> None:
        self.path, self._problem = path, problem
        self._order = bit_order and one_of("bit order", bit_order, BIT_ORDERS)
        self._convention = values and one_of("kind of values", values, CONVENTIONS)
        self._because = f"--values says {self._convention}"
        for block in self._raw():
            try:
                self.layout = layout_of_width(block.values.shape[1], problem)
            except ValueError as error:
                raise self._fault(block, 0, str(error)) from None
            if block.named and self._order == "qiskit":
                raise ValueError(
                    f"{path} names its spins, so they need no --bit-order; leave it out"
                )
            if self._settle(block):
                return
        if not hasattr(self, "layout"):
            raise ValueError(f"{path} holds no readouts; check the file")
        raise ValueError(
            f"{path} holds nothing but 1s, which is ambiguous: as spins they are +1, and as bits "
            "-1; say which with --values spins or --values bits"
        )

    def _raw(self) -> Iterator[Block]:
        with open_bytes(self.path) as stream:
            head = first_bytes(stream, 8)
        if head.startswith(npy.MAGIC):
            return npy_blocks(self.path)
        if head.startswith(b"PAR1") or str(self.path).lower().endswith(".parquet"):
            return parquet_blocks(self.path, self._problem)
        with open_text(self.path) as file:
            is_json = file.read(4096).lstrip().startswith("{")
        if not is_json:
            return text_blocks(self.path, self._problem)
        if not self._order:
            raise ValueError(
                f"{self.path} holds counts, whose bit order is ambiguous; pass --bit-order qiskit "
                "if the first spin is the rightmost bit, or --bit-order as-written"
            )
        return count_blocks(self.path, layout_of(self._problem).size if self._problem else None)

    def _fault(self, block: Block, row: int, message: str) -> ValueError:
        return ValueError(f"{self.path}, {block.unit} {block.places[row]}: {message}")

    def _settle(self, block: Block) -> bool:
        """Learn from the format, or from the first value that is not 1, which convention holds."""
        if block.convention:
            if self._convention not in (None, block.convention):
                raise ValueError(f"{self.path} holds {block.convention}; leave --values out")
            self._convention, self._because = block.convention, "the format has only those"
        elif not self._convention and (others := block.values != 1).any():
            row, column = np.unravel_index(others.argmax(), others.shape)
            self._convention = "bits" if block.values[row, column] == 0 else "spins"
            self._because = f"{block.unit} {block.places[row]} has a {block.values[row, column]:g}"
        return bool(self._convention)

    def __iter__(self) -> Iterator[Block]:
        """Blocks whose ``values`` are int8 ±1, and whose counts, if any, are int64."""
        other = 0 if self._convention == "bits" else -1
        for block in self._raw():
            ones = block.values == 1
            wrong = ~ones & (block.values != other)
            if wrong.any():
                row, column = np.unravel_index(wrong.argmax(), wrong.shape)
                value = float(block.values[row, column])
                if value in (0, -1):
                    message = f"{value:g} mixes bits and spins, since {self._because}"
                else:
                    message = f"{value:g} is no spin"
                raise self._fault(block, int(row), f"{message}; use +1 and -1, or 0 and 1")
            spins = 2 * ones.view(np.int8) - 1 if other else 1 - 2 * ones.view(np.int8)
            counts = block.counts
            if counts is not None:
                good = (counts >= 0) & (counts <= MAX_COUNT) & (counts == np.floor(counts))
                if not good.all():
                    raise self._fault(
                        block, int(good.argmin()), "a count must be a whole number from 0 to 1e15"
                    )
                counts = counts.astype(np.int64)
            yield replace(
                block, values=spins[:, ::-1] if self._order == "qiskit" else spins, counts=counts
            )
