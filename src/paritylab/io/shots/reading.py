"""The options that a user has given for reading a file of shots."""

from dataclasses import dataclass, field
from pathlib import Path

from paritylab.encodings.fitting import layout_of_width
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import triangle_of
from paritylab.problems.problem import Problem
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import collected_warnings

IF_LOST = "if empty cells are spins that were not read, pass --empty-is-lost"


@dataclass(frozen=True)
class Reading:
    """A file of shots with its options, which ``paritylab.read_shots`` explains."""

    path: str | Path
    problem: Problem | None = None
    bit_order: str | None = None
    registers: tuple[str, ...] = ()
    width: int | None = None
    result_number: int | None = None
    layout: Layout | None = None
    empty_is_lost: bool = False
    keys: str | None = None
    where: dict[str, object] = field(default_factory=dict)
    final_layout: tuple[int, ...] = ()

    @property
    def spins(self) -> int | None:
        """The number of bits in a shot, where it is known without the file."""
        if self.final_layout:  # The shot may also hold the device's idle qubits.
            return self.width
        if self.layout:
            return self.layout.for_width(self.width or 0).size
        return self.width or (triangle_of(self.problem).size if self.problem else None)

    def layout_for(self, width: int) -> Layout:
        """Find the layout of shots with this many spins."""
        if self.width not in (None, width):
            raise InputError(f"readouts have {width} spins, but --width says {self.width}; mend it")
        if max(self.final_layout, default=-1) >= width:
            raise InputError(
                f"the final layout names bit {max(self.final_layout)}, and the readouts have only "
                f"{width}; leave it out if the circuit had its measurements before it was "
                "transpiled, since their order is then right already"
            )
        return layout_of_width(len(self.final_layout) or width, self.problem, self.layout)

    def fits(self, width: int) -> bool:
        """Tell whether a shot could have this many spins."""
        try:
            with collected_warnings():
                self.layout_for(width)
        except ValueError:
            return False
        return True

    def fault(self, unit: str, place: object, message: str) -> InputError:
        return InputError(f"{self.path}, {unit} {place}: {message}")
