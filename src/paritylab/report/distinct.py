"""The paper's distinct claims. Several rows of claims.csv may be variants of one of them."""

from fnmatch import fnmatchcase
from typing import NamedTuple

import pandas as pd

from paritylab.statistics.claims import PAPER

# The paper's argument rests on the central claims. An identity follows from a definition, or is a
# check of the toy model, and so says nothing about decoding.
CENTRAL, SUPPORTING, IDENTITY = ROLES = ("central", "supporting", "identity or toy model")
REPRODUCED, PARTLY, NOT_REPRODUCED, INCONCLUSIVE = VERDICTS = (
    "reproduced",
    "partly reproduced",
    "not reproduced",
    "inconclusive",
)


class DistinctClaim(NamedTuple):
    """A claim whose variants are the rows with ids that fit the ``pattern``.

    ``published`` is the range of values that the paper's own number stands for, if it gives one. A
    claim with one row needs no ``statement`` of its own.
    """

    pattern: str
    role: str = SUPPORTING
    statement: str = ""
    published: tuple[float, float] | None = None

    @property
    def id(self) -> str:
        return self.pattern.strip("*-")


# A row of the paper that fits no pattern is a supporting claim by itself.
CLAIMS = (
    DistinctClaim("speedup*", CENTRAL, "Decoding needs nearly 400 times fewer steps", (360, 400)),
    DistinctClaim("disjoint-regions", CENTRAL, published=(0, 0)),
    DistinctClaim("hits-only-without-code-states", CENTRAL, published=(0, 0)),
    DistinctClaim("minus-j-is-harder", CENTRAL),
    DistinctClaim(
        "iterated-cures-instance-dependence*",
        CENTRAL,
        "F^(n) depends less on the instance than the two-vote strategy",
    ),
    DistinctClaim("errors-fall-with-n*", CENTRAL, "F^(n) leaves fewer errors than the readout had"),
    DistinctClaim(
        "iteration-reaches-target*",
        CENTRAL,
        "F^(n) takes readouts like Fig. 13's all the way to the target",
        (1, 1),
    ),
    DistinctClaim("row-error-bound", CENTRAL),
    DistinctClaim("decoder-matters-*", statement="F^(n) beats a vote over spanning trees"),
    DistinctClaim("qac-best-gamma*", statement="In QAC, the majority vote wants a smaller γ"),
    DistinctClaim("qac-vote-without-penalty*", statement="In QAC, the vote helps even at γ = 0"),
    DistinctClaim("nishimori*", statement="Bit errors are fewest at the Nishimori temperature"),
    DistinctClaim("mpm-beats-map*", statement="Deciding bit by bit makes the fewest bit errors"),
    DistinctClaim(
        "*-beats-trees-independent", statement="Under independent flips, votes beat spanning trees"
    ),
    DistinctClaim("code-states-unchanged", IDENTITY),
    DistinctClaim("toy-stationary-laws", IDENTITY),
    DistinctClaim("toy-boltzmann-recovered", IDENTITY),
    DistinctClaim("toy-period-two", IDENTITY),
    DistinctClaim("rejection-free-is-faster", IDENTITY, published=(1.8, 2.2)),
    DistinctClaim("qac-pa", IDENTITY, published=(1, 1)),
    DistinctClaim("qac-pb", IDENTITY, published=(1, 1)),
    DistinctClaim("qac-ground-state", IDENTITY),
)


def _claim_of(name: str, source: str) -> DistinctClaim:
    fitting = (claim for claim in CLAIMS if source == PAPER and fnmatchcase(name, claim.pattern))
    return next(fitting, DistinctClaim(name))


def joint_verdict(variants: pd.DataFrame, published: tuple[float, float] | None) -> str:
    """Judge a claim by all its variants. It is not partly reproduced unless one variant is."""
    holds = variants.verdict == REPRODUCED
    if not holds.any():
        return NOT_REPRODUCED if (variants.verdict == NOT_REPRODUCED).any() else INCONCLUSIVE
    if published and ((variants.high < published[0]) | (variants.low > published[1])).any():
        return PARTLY
    return REPRODUCED if holds.all() else PARTLY


def with_groups(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the columns ``group``, ``role`` and ``group_verdict``. Only the paper's have a role."""
    claims = list(map(_claim_of, rows.id, rows.source))
    table = rows.assign(group=[claim.id for claim in claims])
    verdicts = {c.id: joint_verdict(table[table.group == c.id], c.published) for c in set(claims)}
    roles = [
        c.role if source == PAPER else "" for c, source in zip(claims, rows.source, strict=True)
    ]
    return table.assign(role=roles, group_verdict=table.group.map(verdicts))


def distinct_claims(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return, for each role, a row of claims.csv for each of the paper's distinct claims."""
    rows = table[table.source == PAPER]
    rows = rows.assign(variants=rows.groupby("group").id.transform("size")).drop_duplicates("group")
    statements = [_claim_of(r.id, PAPER).statement or r.claim for r in rows.itertuples()]
    rows = rows.assign(claim=statements)
    return {role: own for role in ROLES if len(own := rows[rows.role == role])}
