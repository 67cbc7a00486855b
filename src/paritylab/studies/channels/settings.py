"""The settings of the channel study's stages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Transmission:
    """``shots`` random words through a channel, at each of its ``noises``.

    ``code`` is "repetition", with ``size`` copies, or the parity code of ``size`` logical spins:
    "exact" or "sampled", after the way in which its posterior is found.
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
