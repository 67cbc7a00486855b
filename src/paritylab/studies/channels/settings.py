"""The settings of the channel study's stages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Transmission:
    """A number of ``shots`` of random words through a channel, at each of its ``noises``.

    The ``code`` "repetition" has ``size`` copies. The codes "exact" and "sampled" are the parity
    code of ``size`` logical spins, and are named after the way in which the posterior is found.
    """

    code: str
    channel: str
    shots: int
    size: int
    noises: tuple[float, ...]


@dataclass(frozen=True)
class Transmissions:
    repetition: tuple[Transmission, ...]
    parity: tuple[Transmission, ...]
