"""Find the columns of the outcome and of the count, in a table that gives each outcome as a key."""

import re
from dataclasses import replace

from paritylab.io.shots.block import Form, Register
from paritylab.io.shots.columns import (
    REMARK_NAMES,
    ROW_NAMES,
    WEIGHT_NAMES,
    Columns,
)
from paritylab.io.shots.headers import KEY_PART, is_spin, is_value
from paritylab.io.shots.keys import HEXADECIMAL, OutcomeKeys
from paritylab.io.shots.tables import REMARK, UNNAMED, Sample, Table
from paritylab.io.text.cells import counts_up, is_numeric
from paritylab.support.errors import InputError

_QUBIT = re.compile(r"\bq\([-\d, ]++\)")


def _count_among_registers(sample: Sample, parts: list[int]) -> tuple[int | None, str]:
    """Find a count such as 1000 that looks like a register. Also return any warning."""
    reading = sample.reading
    widths = {n: sample.bits_in(n) for n in parts}
    total = sum(widths.values())
    n = parts[-1]
    if len(parts) == 2 and not reading.fits(widths[parts[0]]):
        n = parts[0]
    rest = [part for part in parts if part != n]
    if reading.registers and sample.could_count(n) and sample.are_distinct(rest):
        is_chosen = str(parts.index(n) + 1) in reading.registers or sample.has_names
        doubt = f"{sample.title(n)} is left out as a register; if it holds counts, name it `count`"
        return None, "" if is_chosen else doubt
    if reading.registers or not sample.could_count(n) or not reading.fits(total - widths[n]):
        return None, ""
    is_qiskit = reading.bit_order == "qiskit"
    are_distinct = sample.are_distinct(rest)
    if not reading.fits(total):
        return (n if are_distinct or not is_qiskit or widths[n] == 1 else None), ""
    if is_qiskit and are_distinct and all(re.fullmatch("100+", c) for c in sample.columns[n]):
        return None, f"{sample.title(n)} is read as a register; if it holds counts, name it `count`"
    if is_qiskit or not are_distinct or (len(sample.rows) > 3 and len(set(sample.columns[n])) > 1):
        return None, ""
    every = ",".join(str(number + 1) for number in range(len(parts)))
    return n, (
        f"{sample.title(n)} is read as counts, but could be a register; if it is, pass --bit-order "
        f"qiskit or --registers {every}, and if not, name it `count` in a header"
    )


def _number_columns(sample: Sample, free: list[int], has_count: bool) -> list[int]:
    """Find the key, and perhaps the count, in a table whose outcomes are decimal numbers."""
    is_indexed = sample.plain[0] in ROW_NAMES or sample.has_bare_index()
    if is_indexed and len(free) == 3 - has_count:
        return free[1:]
    if len(free) == 2 and counts_up(list(sample.columns[0])) and sample.first[0] == "0":
        raise InputError(
            "the first column could be an index or the outcomes; name the columns, as `key,count`"
        )
    if not sample.has_names and sample.first in (["0"], ["0", "1"]):
        raise InputError("this could be a header or an outcome; name the columns, as `key,count`")
    return free


def _words(sample: Sample, free: list[int]) -> list[int]:
    """List the columns that start with several bits, or with a hexadecimal number."""
    return [n for n in free if sample.bits_in(n) > 1 or HEXADECIMAL.fullmatch(sample.first[n])]


def _is_series(sample: Sample, free: list[int]) -> bool:
    """Tell whether the index holds the outcomes, as when pandas saves a Series of counts."""
    words = _words(sample, free)
    longest = max((len(sample.first[n]) for n in words if n), default=0)
    is_key = sample.is_register(0) and sample.reading.fits(sample.bits_in(0))
    return 0 in words and (not longest or (is_key and len(sample.first[0]) >= min(longest, 5)))


def _is_index(sample: Sample, free: list[int]) -> bool:
    """Tell whether the first column only numbers the rows of a table of keys."""
    words = _words(sample, free[1:])
    rest = [sample.bits_in(n) for n in free[1:]]
    if not any(len(sample.first[n]) > 2 or sample.is_register(n) for n in words):
        return False
    if sample.plain[0] in ROW_NAMES:
        return True
    if sample.plain[0] not in (UNNAMED, KEY_PART) or not counts_up(list(sample.columns[0])):
        return False
    # In one or two rows it could also be a register of one bit, or a count.
    fits = sample.reading.fits(sum(rest)) or sample.reading.fits(sum(rest[:-1])) or not rest[0]
    return len(sample.rows) > 2 or (sample.first[0] == "0" and fits)


def _has_a_column_a_spin(sample: Sample, free: list[int]) -> bool:
    """Tell whether each spin has a column.

    Three single spins are taken as proof of that.

    They are no proof if they could be registers of one bit beside a longer register.
    """
    spins = [n for n in free if is_spin(sample.first[n])]
    is_qiskit = sample.reading.bit_order == "qiskit"
    has_register = any(
        sample.is_register(n) and (is_qiskit or sample.first[n][0] == "0")
        for n in _words(sample, free)
    )
    return len(spins) >= 3 and not (has_register and all(map(sample.bits_in, spins)))


def _is_decimal(sample: Sample, free: list[int], has_count: bool) -> bool:
    """Tell whether the outcomes are decimal. In `683,100`, only the count looks like bits."""
    reading = sample.reading
    first = sample.first
    words = _words(sample, free)
    if len(free) == 2 and not has_count and first[free[0]].strip("01").isdecimal():
        is_hexadecimal = bool(HEXADECIMAL.fullmatch(first[free[1]]))
        is_key = sample.bits_in(free[1]) == reading.spins and sample.are_distinct(free[1:])
        if reading.spins and not is_hexadecimal and not is_key:
            return True
    if any(first[n][0] == "0" for n in words):
        return False
    if (
        words
        and all(map(sample.is_register, free))
        and reading.fits(sum(map(sample.bits_in, free)))
    ):
        return False
    return len(words) < 2 and not any(len(first[n]) > 2 for n in words)


def _key_columns(sample: Sample, free: list[int], has_count: bool) -> tuple[list[int], list[int]]:
    """Return the columns that make up the key, if the table has one, and the other columns."""
    first = sample.first
    if free[0] == 0 and sample.plain[0] in ROW_NAMES and _is_series(sample, free):
        return [0], free[1:]
    if free[0] == 0 and _is_index(sample, free):
        free = free[1:]
    if _has_a_column_a_spin(sample, free):
        return [], free
    if _is_decimal(sample, free, has_count):
        if len(free) > 3 - has_count or not first[free[0]].isdecimal():
            return [], free
        free = _number_columns(sample, free, has_count)
        return (free[:1], free[1:]) if len(free) <= 2 - has_count else ([], free)
    main = max(_words(sample, free), key=lambda n: (not sample.bits_in(n), len(first[n])))
    # A key that is no register is a number, or has a mistake that will be met on its line.
    is_alone = " " in first[main] or not sample.is_register(main)
    parts = [main] if is_alone else [n for n in free if sample.is_register(n)]
    return parts, [n for n in free if n not in parts]


def _cirq_table(sample: Sample) -> Table | None:
    """Recognise Cirq's ``result.data``: a row for each shot, and a measurement as one number."""
    is_indexed = sample.plain[0] in ROW_NAMES and counts_up(list(sample.columns[0]))
    keys = range(is_indexed, sample.width) if sample.has_names else ()
    qubits = [len(_QUBIT.findall(sample.names[n])) for n in keys]
    if len(keys) > 1 and max(qubits) > 1:
        raise InputError("several measurements are numbers; save the result with cirq.to_json")
    if len(keys) != 1 or not sample.is_named(keys[0]) or sample.plain[keys[0]] in WEIGHT_NAMES:
        return None
    cells = sample.columns[keys[0]]
    reading = replace(sample.reading, keys="decimal")
    are_numbers = all(cell.isdecimal() for cell in cells) and any(c.strip("01") for c in cells)
    could_be_counts = len(cells) == 1 << (reading.spins or 0)  # With every outcome in the index.
    if qubits[0] < 2 and not (is_indexed and are_numbers and not could_be_counts):
        return None
    form = Form("bits", bit_order="as-written" if qubits[0] else None)
    return Table(sample.width, Columns([keys[0]]), form, OutcomeKeys(reading, cells, qubits[0]))


def key_table(sample: Sample) -> Table | None:
    if table := _cirq_table(sample):
        return table
    reading = sample.reading
    count = sample.named_weights()
    doubt = ""
    left_out = (*WEIGHT_NAMES, *REMARK_NAMES, REMARK)
    free = [n for n in range(sample.width) if sample.plain[n] not in left_out]
    if not free or not any(is_value(sample.first[n]) for n in free):
        return None
    parts, others = _key_columns(sample, free, count is not None)
    others = [n for n in others if any(map(is_numeric, sample.columns[n]))]
    if not parts:
        return None
    if count is None and len(others) > 1:
        titles = " and ".join(map(sample.title, others[:2]))
        raise InputError(f"{titles} could both hold the counts; name the one that does `count`")
    if count is None and others:
        count = others[0]
        is_usual = count > parts[-1] and not sample.is_named(count)
        if not is_usual and not sample.are_distinct(parts):
            raise InputError(
                f"outcomes repeat, so {sample.title(count)} may hold no counts; name it `count` "
                "if it does, and remove it if not"
            )
    elif count is None and len(parts) > 1:
        count, doubt = _count_among_registers(sample, parts)
        parts = [n for n in parts if n != count]
    table = Table(sample.width, Columns(parts, count), sample.form(count))
    keys = OutcomeKeys(reading, [table.key(row) for row in sample.rows])
    registers = keys.registers
    if sample.has_names and len(registers) == len(parts) > 1:
        registers = tuple(
            Register(r.width, sample.names[n]) for r, n in zip(registers, parts, strict=True)
        )
    is_qiskits = len(registers) > 1 and any(register.width > 1 for register in registers)
    order = None if keys.are_numbers or is_qiskits else "as-written"
    form = replace(table.form, values="bits", bit_order=order, registers=registers, doubt=doubt)
    return replace(table, form=form, keys=keys)
