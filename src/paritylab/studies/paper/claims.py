"""The statements of Sec. IV that need no instance, and the first hits on the one shown."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.decoding.triangle.iterated import iterated
from paritylab.decoding.triangle.mvd import mvd
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.triangle import Triangle, encode
from paritylab.kernels.bits import pack
from paritylab.problems.ground import all_states
from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.statistics.intervals import Censored
from paritylab.studies.landscape.outcomes import FirstHits

Fresh = dict[tuple[str, str], FirstHits]  # By point and decoder.


def _first_hits(outcome: FirstHits) -> Censored:
    return Censored.of(outcome.steps, outcome.hit)


def first_hit_table(fresh: Fresh) -> pd.DataFrame:
    rows = []
    for (point, decoder), outcome in fresh.items():
        if outcome.budget == 1:  # The long chains at A keep no window to decode.
            continue
        median = intervals.censored_estimate(lambda s: s.quantile(0.5), _first_hits(outcome))
        censored = bool(np.isinf(_first_hits(outcome).quantile(0.5).high))
        rows.append((point, decoder, outcome.budget, outcome.hit.sum(), *median, censored))
    names = ["point", "decoder", "budget", "hits", "median_steps", "low", "high", "chains"]
    return pd.DataFrame(rows, columns=[*names, "censored"])


def decoder_claims(K: int) -> Iterator[Claim]:
    logical = all_states(min(K, 16))[::2]
    code = pack(encode(logical))
    voting = mvd.build(Encoding(Triangle(logical.shape[1])))
    yield Claim(
        "code-states-unchanged",
        "One-step majority voting leaves code states unchanged",
        "all",
        f"share of all code states at K = {logical.shape[1]}",
        intervals.exact((voting.decode(code).physical == code).all(axis=1).mean(), len(code)),
        least=1,
    )
    # Two groups of seven, wrong on every pair across them but one perfect matching.
    triangle = Triangle(14)
    i, j = triangle.pairs
    readout = pack(np.where((i < 7) & (j >= 7) & (j != i + 7), -1, 1)[None])
    decoders = [iterated.build(Encoding(triangle), rounds=n) for n in range(1, 13)]
    right = [not decoder.decode(readout).physical.any() for decoder in decoders]
    yield Claim(
        "row-error-bound",
        "F^(n) is right whenever every row has fewer than (K−1)/2 errors",
        "always",
        "share of n = 1 to 12 that correct a pattern with six errors a row at K = 14",
        intervals.exact(sum(right) / len(right), len(right)),
        least=1,
    )
