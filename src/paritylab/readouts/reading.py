"""What a user has said about a file of shots."""

from dataclasses import dataclass
from pathlib import Path

from paritylab.codes.parity import Layout, layout_of, layout_of_width
from paritylab.problems.problem import Problem


@dataclass(frozen=True)
class Reading:
    """``paritylab.read_shots`` explains the options."""

    path: str | Path
    problem: Problem | None = None
    bit_order: str | None = None
    registers: tuple[str, ...] = ()
    width: int | None = None
    result_number: int | None = None

    @property
    def spins(self) -> int | None:
        """The number of spins in a shot, where it is known without the file."""
        return self.width or (layout_of(self.problem).size if self.problem else None)

    def layout_for(self, width: int) -> Layout:
        """The layout of shots of that many spins."""
        if self.width not in (None, width):
            raise ValueError(f"readouts have {width} spins, but --width says {self.width}; mend it")
        return layout_of_width(width, self.problem)

    def fits(self, width: int) -> bool:
        """Whether a shot could have that many spins."""
        try:
            self.layout_for(width)
        except ValueError:
            return False
        return True

    def fault(self, unit: str, place: object, message: str) -> ValueError:
        return ValueError(f"{self.path}, {unit} {place}: {message}")
