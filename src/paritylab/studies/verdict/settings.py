"""The settings of the verdict study's stages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class VerdictEnsemble:
    """The instances of one size. ``pilots`` counts those of all the tunings together."""

    K: int
    couplings: str
    pilots: int
    instances: int


@dataclass(frozen=True)
class Pilot:
    """The tuning of one method.

    Each of the ``tunings`` starts from its choice at ``size_before``.
    """

    method: str
    budget: float
    tunings: int
    size_before: int | None


@dataclass(frozen=True)
class Measurement:
    method: str
    budget: float


@dataclass(frozen=True)
class Measurements:
    methods: tuple[str, ...]
    sizes: tuple[int, ...]
