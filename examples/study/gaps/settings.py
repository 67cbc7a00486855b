"""The settings of its one stage."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ensemble:
    sizes: tuple[int, ...]
    instances: int
