"""The other layouts on which the decoders are compared."""

from collections.abc import Callable
from dataclasses import dataclass

from paritylab.encodings.families import holed_triangle, mixed_order, regular
from paritylab.encodings.layout import Layout


@dataclass(frozen=True)
class Family:
    """A kind of layout. ``make`` takes a seed, and ``loss`` is the share of spins not read."""

    title: str
    make: Callable[[int], Layout]
    rates: tuple[float, ...]
    loss: float = 0


FAMILIES = {
    "holes": Family(
        "triangle of 14 with 11 holes, a tenth lost",
        lambda seed: holed_triangle(14, 11, seed),
        (0.05, 0.1, 0.15, 0.2, 0.25),
        loss=0.1,
    ),
    "sparse": Family(
        "40 spins with up to 8 neighbours",
        lambda seed: regular(40, 8, seed),
        (0.02, 0.05, 0.08, 0.11, 0.14),
    ),
    "triples": Family(
        "50 triples and 14 fields",
        lambda seed: mixed_order(14, (14, 0, 50), seed),
        (0.04, 0.08, 0.12, 0.16, 0.2),
    ),
    "mixed": Family(
        "100 spins, terms of one to four",
        lambda seed: mixed_order(100, (40, 200, 200, 60), seed),
        (0.02, 0.04, 0.06, 0.08, 0.1),
    ),
}
