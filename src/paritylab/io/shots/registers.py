"""Choose among the registers of a shot."""

import numpy as np

from paritylab.io.shots.block import Block, Register
from paritylab.io.shots.reading import Reading
from paritylab.support.errors import InputError


def _title(registers: tuple[Register, ...], n: int) -> str:
    return f"register {n + 1}" + (f" ({registers[n].name[:40]})" if registers[n].name else "")


def _option(chosen: list[int]) -> str:
    return "--registers " + ",".join(str(n + 1) for n in chosen)


def _places(registers: tuple[Register, ...], chosen: list[int]) -> np.ndarray:
    ends = np.cumsum([register.width for register in registers])
    return np.concatenate([np.arange(ends[n] - registers[n].width, ends[n]) for n in chosen])


def chosen_registers(reading: Reading, block: Block) -> list[int]:
    """List the registers to read, as if the file held only those, in the order given."""
    registers = block.form.registers
    if not reading.registers:
        return list(range(len(registers)))
    if not registers:
        raise InputError(f"{reading.path} has no registers; leave --registers out")
    known = {r.name.lower(): n for n, r in enumerate(registers) if r.name}
    known |= {str(n + 1): n for n in range(len(registers))}
    chosen = [known.get(word.lower(), -1) for word in reading.registers]
    if -1 in chosen or len(set(chosen)) < len(chosen):
        titles = ", ".join(_title(registers, n) for n in range(min(len(registers), 12)))
        raise InputError(
            f"{reading.path} has, from the left, {titles}; name each at most once in --registers"
        )
    # Where the file describes its circuit, the order is the circuit's.
    return sorted(chosen) if block.form.bit_order == "qiskit" else chosen


def chosen_bits(block: Block, chosen: list[int]) -> np.ndarray | slice:
    registers = block.form.registers
    return slice(None) if chosen == list(range(len(registers))) else _places(registers, chosen)


def turned_round(block: Block, chosen: list[int]) -> tuple[str, np.ndarray] | None:
    """Return the option that reverses the registers, and how it would move the chosen bits."""
    if len(chosen) < 2 or block.form.bit_order == "qiskit":
        return None
    kept = tuple(block.form.registers[n] for n in chosen)
    if all(register.width == 1 for register in kept):
        return None
    return _option(chosen[::-1]), _places(kept, list(range(len(kept)))[::-1])


def register_advice(reading: Reading, block: Block, only_twins: bool = False) -> str:
    """Advise which registers to leave out.

    ``measure_all`` leaves a circuit's own at zero.

    With ``only_twins``, only an empty register as wide as all the others together is mentioned.
    """
    registers = block.form.registers
    every = range(len(block.form.registers))
    if len(registers) < 2 or reading.registers:
        return ""
    used = [n for n in every if block.values[:, _places(registers, [n])].any()]
    width = sum(registers[n].width for n in used)
    is_twin = 2 * width == block.values.shape[1] and len(registers) == len(used) + 1
    if len(used) < len(registers) and reading.fits(width) and (is_twin or not only_twins):
        unused = [_title(registers, n) for n in every if n not in used][:4]
        verb = "is" if len(unused) == 1 else "are"
        return (
            f"{' and '.join(unused)}, counted from the left, {verb} all zeros, as after "
            f"measure_all(); to read only the rest, pass {_option(used)}"
        )
    if only_twins:
        return ""
    widths = ", ".join(str(register.width) for register in registers[:12])
    return f"its registers have {widths} bits; choose some with --registers, from 1 on the left"
