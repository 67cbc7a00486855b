"""The settings of the verdict study's stages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ensemble:
    K: int
    pilots: int
    instances: int


@dataclass(frozen=True)
class Pilot:
    """Tuning starts from the method's choice at ``size_before``, if there is one."""

    method: str
    budget: float
    size_before: int | None


@dataclass(frozen=True)
class Measurement:
    method: str
    budget: float


@dataclass(frozen=True)
class Measurements:
    methods: tuple[str, ...]
    sizes: tuple[int, ...]
