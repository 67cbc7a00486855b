"""Read any file of shots as checked blocks of spins, in bounded memory."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from paritylab.encodings.chance import doubt_of_chance
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.fitting import given_layout
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle, pair_count, triangle_of, triangle_of_nodes
from paritylab.io.qubit_lists import bit_list
from paritylab.io.shots import registers as register_choice
from paritylab.io.shots.block import MAX_COUNT, Block
from paritylab.io.shots.files import ShotFile, ShotObject
from paritylab.io.shots.fit import Evidence
from paritylab.io.shots.objects import library_of
from paritylab.io.shots.reading import IF_LOST, Reading
from paritylab.io.shots.recorded import Recorded, doubt_of_order, is_of_chains, spin_of_one
from paritylab.io.text.cells import doubt
from paritylab.problems.problem import Problem
from paritylab.support.checks import one_of, whole
from paritylab.support.errors import InputError

# For each kind of values: the one that is not 1, the spin that a 1 stands for, and its inverse.
VALUES = {
    "spins": (-1, 1, "inverted-spins"),
    "bits": (0, -1, "dimod-bits"),
    "dimod-bits": (0, 1, "bits"),
    "inverted-spins": (-1, -1, "spins"),
}
BIT_ORDERS = ("as-written", "qiskit")
MAX_WIDTH = 513 * 512 // 2


def _register_names(given: str | int | Sequence[str | int] | None) -> tuple[str, ...]:
    words = given if isinstance(given, list | tuple) else [] if given is None else [given]
    return tuple(part.strip() for word in words for part in str(word).split(","))


def _settings(where: Mapping[str, object] | str | None) -> dict[str, object]:
    """Read the option ``where``, which a command gives as text such as p=0.2."""
    if where is None or isinstance(where, Mapping):
        return dict(where or {})
    pairs = [part.partition("=") for part in str(where).split(",")]
    if not all(equals for _, equals, _ in pairs):
        raise InputError(f"--where takes settings such as p=0.2, not {where!r}")
    return {name.strip().lower(): value for name, _, value in pairs}


def _spells_out_the_triangle(layout: Layout, width: int) -> bool:
    """Tell whether the layout is the full triangle, with or without a reference spin."""
    sizes = (nodes for nodes in (layout.K, layout.K + 1) if pair_count(nodes) == width)
    return any(Triangle(nodes, layout.variables).digest == layout.digest for nodes in sizes)


class OnlyOnesError(InputError):
    """A file that holds nothing but 1s could be of spins or of bits."""


class Shots:
    """A file's shots, which are read anew at each iteration. See ``paritylab.read_shots``."""

    def __init__(
        self,
        source: Any,
        problem: Problem | None = None,
        values: str | None = None,
        bit_order: str | None = None,
        registers: str | int | Sequence[str | int] | None = None,
        width: int | None = None,
        result_number: int | None = None,
        layout: Layout | str | None = None,
        empty_is_lost: bool = False,
        keys: str | None = None,
        where: Mapping[str, object] | str | None = None,
        final_layout: Any = None,
        warns_of_chance: bool = True,
    ) -> None:
        is_file = isinstance(source, str | PathLike)
        path: str | Path = source if is_file else f"the {type(source).__name__}"
        self.path = path
        if isinstance(source, dict) and library_of(source) == "qiskit":
            bit_order = bit_order or "qiskit"
        self._reading = Reading(
            path,
            problem,
            bit_order and one_of("bit order", bit_order, BIT_ORDERS),
            _register_names(registers),
            None if width is None else whole("the width", width, 1, MAX_WIDTH),
            None if result_number is None else whole("the result number", result_number, 1),
            None if layout is None else given_layout(layout, problem),
            bool(empty_is_lost),
            keys and one_of("kind of keys", keys, ("decimal", "bits")),
            _settings(where),
        )
        if final_layout is not None:
            own = self._reading.layout or (problem and triangle_of(problem))
            bits = bit_list("final_layout", final_layout, own.size if own else None)
            self._reading = replace(self._reading, final_layout=bits)
        self._values = one_of("kind of values", values, VALUES) if values else ""
        self._because = f"--values says {self._values}"
        self._file = ShotFile(self._reading) if is_file else ShotObject(self._reading, source)
        blocks = iter(self._file)
        first = next(blocks, None)
        if first is None:
            raise InputError(f"{path} holds no readouts; check the file")
        self.form = first.form
        if where and not self.form.is_ours:
            raise InputError(
                f"{path} is no file of a study, and has no settings; leave --where out"
            )
        self.may_lose = empty_is_lost or first.lost is not None
        if self.form.is_ours:
            self._take_stored_layout(first)
        self._settle_order(first)
        recorded = None if self._order == "qiskit" else self.form.recorded
        is_of_ocean = recorded is not None and is_of_chains(self.encoding)
        if recorded and is_of_ocean:
            self._settle_chain_values(first, recorded)
        elif not self._settle_values(first) and not any(map(self._settle_values, blocks)):
            raise OnlyOnesError(
                f"{path} holds nothing but 1s, which is ambiguous: as spins they are +1, and as "
                "bits -1; say which with --values spins or --values bits"
            )
        checked = self._checked(first)
        twin = register_choice.register_advice(self._reading, first, only_twins=True)
        better = self._better_reading(checked)
        if recorded and not (better or is_of_ocean):
            better = doubt_of_order(self.encoding, recorded, VALUES[self._values][1])
        if warns_of_chance and not (self.form.is_ours or twin or better):
            better = doubt_of_chance(self.encoding.layout, checked.packed())
        self._doubts = self.form.doubt, twin, better

    def description(self) -> Iterator[str]:
        """Say in words how the file is read."""
        if not self.form.is_ours:
            other, one, _ = VALUES[self._values]
            order = "from the right" if self._order == "qiskit" else "from the left"
            order = "by their names" if self.form.named else order
            yield f"read: spins {order}, with 1 as {one:+} and {other} as {-one:+}"
        if self._reading.final_layout:
            yield "read: each spin from the bit that the final layout names"
        if self.form.note:
            yield self.form.note

    def _fault(self, block: Block, row: int, message: str) -> InputError:
        return self._reading.fault(block.unit, block.places[row], message)

    def _take_stored_layout(self, block: Block) -> None:
        problem = self._reading.problem or block.form.problem
        stored = block.form.layout
        given = self._reading.layout and given_layout(self._reading.layout, problem)
        self._reading = replace(self._reading, problem=problem, layout=given)
        if stored is None:
            agrees = given is None or _spells_out_the_triangle(given, block.values.shape[1])
        else:
            stored = given_layout(stored, problem)
            agrees = given is None or given.digest == stored.digest
            self._reading = replace(self._reading, layout=stored)
        if not agrees:
            raise InputError(
                f"{self.path} names its own layout, which is another; leave --layout out"
            )

    def _settle_order(self, block: Block) -> None:
        """Decide which of the written values are the spins, and in which order they stand."""
        reading = self._reading
        form = block.form
        self._order = reading.bit_order or form.bit_order
        if form.named and self._order == "qiskit":
            raise InputError(
                f"{self.path} names its spins, so they need no --bit-order; leave it out"
            )
        self._registers = register_choice.chosen_registers(reading, block)
        self._columns = register_choice.chosen_bits(block, self._registers)
        try:
            layout = reading.layout_for(block.values[:1, self._columns].shape[1])
        except ValueError as error:
            advice = register_choice.register_advice(reading, block)
            message = f"{str(error).partition(';')[0]}; {advice}" if advice else str(error)
            if self._order == "qiskit" and not (advice or reading.final_layout):
                message += "; if a whole device was measured, give the option final_layout"
            raise self._fault(block, 0, message) from None
        if form.variables and not (reading.problem or reading.layout):
            layout = triangle_of_nodes(
                len(form.variables) + (len(form.variables) < layout.K), form.variables
            )
        self.encoding = Encoding(layout, reading.problem)
        if not self._order:
            raise InputError(
                f"{self.path} holds outcomes whose bit order is ambiguous; pass --bit-order qiskit "
                "if the first spin is the rightmost bit, or --bit-order as-written"
            )
        if reading.final_layout:
            self._undo_routing(block)

    def _undo_routing(self, block: Block) -> None:
        """Keep the bits that the final layout names, in the order of their spins."""
        if block.form.named or block.form.is_ours:
            raise InputError(
                f"{self.path} names its spins, so they are in order already; leave the final "
                "layout out"
            )
        step = -1 if self._order == "qiskit" else 1
        bits = np.arange(block.values.shape[1])[self._columns][::step]
        self._columns = bits[list(self._reading.final_layout)][::step]

    def _gaps(self, values: np.ndarray) -> np.ndarray:
        has_gaps = self._reading.empty_is_lost and values.dtype.kind == "f"
        return np.isnan(values) if has_gaps else np.zeros((), np.bool_)

    def _settle_values(self, block: Block) -> bool:
        """Decide what the values mean, from the format or from the first value that is not 1."""
        if own := block.form.values:
            allowed = (own,) if block.form.is_stated else (own, VALUES[own][2])
            if self._values not in ("", *allowed):
                raise InputError(f"{self.path} holds {own}; leave --values out")
            self._values = self._values or own
            self._because = "the format has only those"
        elif not self._values and (others := (block.values != 1) & ~self._gaps(block.values)).any():
            row, column = np.unravel_index(others.argmax(), others.shape)
            self._values = block.form.usual_bits if block.values[row, column] == 0 else "spins"
            self._because = f"{block.unit} {block.places[row]} has a {block.values[row, column]:g}"
        return bool(self._values)

    def _settle_chain_values(self, block: Block, recorded: Recorded) -> None:
        """Decide what a 1 means in a SampleSet of chains. Its vartype does not say."""
        if not self._values:
            has_bits = block.form.values == "dimod-bits" or (block.values == 0).any()
            wanted = 0 if has_bits else -1, spin_of_one(self.encoding, recorded)
            self._values = next(name for name, own in VALUES.items() if own[:2] == wanted)
            self._because = "the first shots have only those"

    def _other_readings(self, block: Block) -> Iterator[tuple[list[str], np.ndarray]]:
        """Yield the options of each other way to read the block, with the spins they give."""
        step = -1 if self._order == "qiskit" else 1
        as_written = block.values[:, ::step]
        every = np.arange(self.encoding.size)
        turned = register_choice.turned_round(block, self._registers)
        other_order = f"--bit-order {BIT_ORDERS[self._order == 'as-written']}"
        inverse = f"--values {VALUES[self._values][2]}"
        for (move, columns), (turn, direction), (invert, sign) in product(
            [("", every), *([turned] if turned else [])],
            [("", step), *([] if self.form.named else [(other_order, -step)])],
            [("", 1), (inverse, -1)],
        ):
            if options := [option for option in (move, turn, invert) if option]:
                yield options, sign * as_written[:, columns][:, ::direction]

    def _better_reading(self, block: Block) -> str:
        if self.form.is_ours or self._reading.final_layout:
            return ""
        weights = np.ones(len(block.values)) if block.counts is None else block.counts
        evidence = Evidence(self.encoding, weights)
        if evidence.is_empty:
            return ""
        spins = (block.values if block.lost is None else block.values * ~block.lost)[evidence.rows]
        present = evidence.fit(spins)
        readings = self._other_readings(replace(block, values=spins))
        fits = [(options, evidence.fit(spins)) for options, spins in readings]
        # If several readings fit alike, name the one with the fewest changes.
        options, best = min(fits, key=lambda fit: fit[1].violated + 1e-3 * len(fit[0]))
        if not evidence.fits_clearly_better(best, present):
            return ""
        cure = f"pass {' '.join(options)} if that is how they were written"
        if self.form.is_stated and "--values" in options[-1]:
            cure = "the file states its vartype, so check the signs of the model that was sampled"
        how = " and ".join(
            {"--registers": "with the registers turned round", "--bit-order": "in reverse"}.get(
                option.split()[0], "inverted"
            )
            for option in options
        )
        return (
            f"as they are read, the shots violate {present.violated:.0%} of the code's shortest "
            f"checks, and {how} only {best.violated:.0%}; {cure}"
        )

    def _checked_weights(self, block: Block) -> np.ndarray | None:
        weights = block.counts
        if weights is None:
            return None
        if self.form.has_probabilities:
            good = (weights >= 0) & (weights <= 1 + 1e-9)
            kind = np.dtype(float)
            message = (
                "a probability must be from 0 to 1; of Qiskit's quasi-probabilities, save the "
                "nearest_probability_distribution()"
            )
        else:
            good = (weights >= 0) & (weights <= MAX_COUNT) & (weights == np.floor(weights))
            kind = np.dtype(np.int64)
            message = "a count must be a whole number from 0 to 1e15"
        if not good.all():
            raise self._fault(block, int(good.argmin()), message)
        return weights.astype(kind)

    def _checked(self, block: Block) -> Block:
        other, one, _ = VALUES[self._values]
        values = block.values[:, self._columns]
        ones = values == 1
        gaps = self._gaps(values)
        wrong = ~ones & (values != other)
        wrong = wrong & ~gaps if gaps.ndim else wrong
        if wrong.any():
            row, column = np.unravel_index(wrong.argmax(), wrong.shape)
            value = float(values[row, column])
            if value in (0, -1):
                message = f"{value:g} mixes bits and spins, since {self._because}"
            else:
                message = f"{value:g} is no spin"
            cure = IF_LOST if np.isnan(value) else "use +1 and -1, or 0 and 1"
            raise self._fault(block, int(row), f"{message}; {cure}")
        spins = 2 * one * ones.view(np.int8) - one
        step = -1 if self._order == "qiskit" else 1
        lost = gaps if gaps.any() else None if block.lost is None else block.lost[:, self._columns]
        lost = None if lost is None else lost[:, ::step]
        return replace(
            block, values=spins[:, ::step], lost=lost, counts=self._checked_weights(block)
        )

    def __iter__(self) -> Iterator[Block]:
        """Yield blocks of int8 ±1, with int64 counts or float probabilities."""
        total = 0.0
        for block in map(self._checked, self._file):
            if self.form.has_probabilities and block.counts is not None:
                total += block.counts.sum()
                if total > 1.02:
                    message = f"the probabilities add up to {total:.4g}, and must not pass 1"
                    raise self._fault(block, -1, f"{message}; check that they are probabilities")
            yield block
        for message in filter(None, self._doubts):  # Last, where they will be seen.
            doubt(self.path, message)
