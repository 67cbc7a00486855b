"""Memory and time to ask a scheduler for. docs/cluster.md has the measurements behind them."""

import math

_SAFETY = 4  # For slower nodes.
_START_UP_SECONDS = 30  # Imports, and compilation on a cold cache.


def flip_seconds(spins: int) -> float:
    return 1e-9 * (25 + 0.7 * math.sqrt(spins))


def decode_seconds(spins: int, decoders: int) -> float:
    """A readout through several decoders, each counted as dear as a middling one, ``iterated``."""
    return 1e-9 * decoders * (100 + 0.6 * spins**1.5)


def minutes(seconds: float, attempt: int) -> int:
    return math.ceil(attempt * (_START_UP_SECONDS + _SAFETY * seconds) / 60)


def megabytes(spins: int, rows: int, attempt: int) -> int:
    """Jobs stream, so memory follows the layout and the rows of their tables, not the steps."""
    return attempt * (800 + spins // 100 + rows // 2000)
