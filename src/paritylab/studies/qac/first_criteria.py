"""Judge the vote without a penalty by its first criterion, which was later replaced.

The first criterion of the best γ needs no code here: it is that of the rows ``-vs-replica``.
"""

from collections.abc import Iterator

import numpy as np

from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim
from paritylab.studies.landscape.outcomes import FirstHits


def first_criteria(outcomes: list[FirstHits], longest_chain: str) -> Iterator[Claim]:
    """Ask whether at least half of the chains hit at γ = 0. Even chains choose β for odd ones."""
    for suffix, instance, name in (
        ("", "glass-star", "one spin glass"),
        ("-chain", longest_chain, "the longest chain"),
    ):
        wanted = instance, "majority-vote", 0
        uncoupled = [o for o in outcomes if (o.instance, o.decoder, o.gamma) == wanted]
        best = max(uncoupled, key=lambda o: o.hit[::2].sum() / o.steps[::2].sum(), default=None)
        hits = best.hit[1::2] if best else np.empty(0, bool)
        yield Claim(
            f"qac-vote-without-penalty{suffix}",
            f"The majority vote works at γ = 0 ({name})",
            "“great benefit”",
            "the share of the odd chains that hit at γ = 0, at the best β of the even chains",
            intervals.proportion(int(hits.sum()), len(hits)),
            least=0.5,
        )
