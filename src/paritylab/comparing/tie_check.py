"""Check whether a user's decoder does better on the target than it would on any other state."""

from collections.abc import Iterator

import numpy as np

from paritylab.comparing.compared_decoders import ComparedDecoder
from paritylab.comparing.scores import Scores
from paritylab.decoding.gauges import for_comparison
from paritylab.encodings.packed_shots import PackedShots
from paritylab.statistics.differences import paired_difference
from paritylab.support.errors import InputError
from paritylab.support.printing import percent

_MOST_ROWS = 2000
# The interval is as wide as one of so many, so that a fair decoder is seldom suspected.
_CAUTION = 25


def _in_both_ways(scores: Scores, compared: ComparedDecoder, shots: PackedShots) -> Scores | None:
    try:
        gauged = for_comparison(
            compared.decoder, scores.encoding, scores.may_lose, **compared.options
        )
        both = Scores(scores.encoding, [compared, compared._replace(built=gauged)], scores.goal)
        both.energy = scores.energy
        both.add(shots)
    except InputError:  # A decoder may fail on shots that its device would never give.
        return None
    return both


def tie_warnings(scores: Scores, first: PackedShots, is_counted: bool) -> Iterator[str]:
    """Decode the first shots again in random gauges, which keep the errors and move the target."""
    rows = np.flatnonzero(first.weights)[:_MOST_ROWS]
    shots = first.take(rows)
    for compared in scores.decoders if scores.goal and len(rows) else ():
        is_suspect = compared.is_ungauged and not compared.uses_noise  # A gauge defeats the noise.
        if is_suspect and (both := _in_both_ways(scores, compared, shots)):
            trials = min(both.rows, both.shots) if is_counted else both.rows
            shares = both.both / both.shots
            only = trials * (shares.diagonal() - shares[0, 1]).clip(0)
            if paired_difference(only[0], only[1], trials, _CAUTION).low > 0:
                yield (
                    f"the decoder {compared.label} has a hit on {percent(shares[0, 0])} of the "
                    f"first shots as they are, and on {percent(shares[1, 1])} in random gauges; "
                    "unless it knows the device's noise or holds the problem, its ties favour the "
                    "target; gauge=True or --gauge takes that advantage away"
                )
