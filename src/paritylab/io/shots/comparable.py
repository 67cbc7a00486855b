"""Take from a file the shots that may be pooled in one comparison."""

from collections.abc import Iterator

from paritylab.encodings.packed_shots import PackedShots
from paritylab.io.shots.shots import Shots
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import warn

CORRELATED_STEPS = (
    "the steps of a chain are correlated, and the intervals treat them as independent shots; for "
    "valid intervals, compare one step of each chain"
)


def comparable_blocks(shots: Shots) -> Iterator[PackedShots]:
    """Yield the packed blocks, without the rows of a chain that were kept for being code states."""
    if shots.form.mixed_settings:
        raise InputError(shots.form.mixed_settings)
    for n, block in enumerate(shots):
        if n == 0 and "step" in block.extras:
            warn(CORRELATED_STEPS)
        packed = block.packed()
        yield packed if block.regular is None else packed.take(block.regular)
