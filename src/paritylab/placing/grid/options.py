"""The options of the grid compiler, as the settings of a workflow's job hold them."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class GridOptions:
    """``conditions`` pairs the names of some variables with the value of their product."""

    effort: float
    shape: tuple[int, int] | None = None
    dead: tuple[tuple[int, int], ...] = ()
    conditions: tuple[tuple[tuple[str, ...], int], ...] = ()

    def arguments(self) -> dict[str, Any]:
        """Return the options as ``on_grid`` takes them."""
        return vars(self) | {"conditions": dict(self.conditions)}
