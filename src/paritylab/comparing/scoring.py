"""The core that ``compare``, its command and the workflow's experiments share."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from paritylab.comparing.compared_decoders import ComparedDecoder
from paritylab.comparing.comparison import NO_SHOT, Comparison
from paritylab.comparing.scores import Scores
from paritylab.comparing.targets import goal_of
from paritylab.comparing.tie_check import tie_warnings
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.packed_shots import PackedShots
from paritylab.support.errors import InputError


def compared(
    encoding: Encoding,
    blocks: Iterable[PackedShots],
    decoders: Sequence[ComparedDecoder],
    target: Any,
    may_lose: bool,
    is_counted: bool,
    more: Callable[[Scores], Iterable[PackedShots]] | None = None,
    noise_origin: str = "",
) -> Comparison:
    """Score the decoders on blocks of shots, and issue any warnings about the result.

    ``more`` yields further blocks, and may look at the scores so far to decide when to stop.
    ``noise_origin`` is a sentence that says where the decoders' noise is from, if they have one.
    """
    remaining = iter(blocks)
    first = next(remaining, None)
    if first is None:
        raise InputError(NO_SHOT)
    scores = Scores(encoding, decoders, goal_of(encoding, target, first.sent is not None), may_lose)
    for block in chain([first], remaining, more(scores) if more else ()):
        scores.add(block)
    comparison = Comparison(scores, is_counted, noise_origin)
    doubts = list(tie_warnings(scores, first, is_counted))
    if comparison.inflation > 1:
        doubts.append(
            "shots that follow each other are correlated, as when a device drifts, and so the "
            f"intervals are {comparison.inflation**0.5:.2g} times as wide; if the shots were only "
            "sorted, shuffle them"
        )
    for message in doubts:
        warnings.warn(message, stacklevel=3)
    return comparison
