"""Success over a grid of (β, γ), and the choice of points A, B and B′."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import NamedTuple

import pandas as pd

from paritylab.statistics.intervals import wilson
from paritylab.studies.landscape.outcomes import FirstHits
from paritylab.studies.landscape.settings import CODE_STATE, Point

_INSTANCES = {"A": "J", "B": "J", "B-prime": "minus-J"}


class Counts(NamedTuple):
    """The hits at one point. With ``even_hits``, even chains can choose and odd ones report."""

    instance: str
    beta: float
    gamma: float
    decoder: str
    budget: int
    chains: int
    hits: int
    even_hits: int
    steps_spent: int


def counted(own: FirstHits) -> Counts:
    return Counts(*own[:5], len(own.hit), own.hit.sum(), own.hit[::2].sum(), own.steps.sum())


def landscape_table(rows: Iterable[Counts]) -> pd.DataFrame:
    table = pd.DataFrame(list(rows))
    table["success"] = table.hits / table.chains
    table["low"], table["high"] = wilson(table.hits, table.chains)
    return table.sort_values(["instance", "decoder", "beta", "gamma"], ignore_index=True)


def layer(table: pd.DataFrame, instance: str, decoder: str) -> pd.DataFrame:
    rows = (table.instance == instance) & (table.decoder == decoder)
    return table[rows].reset_index(drop=True)


def choose_points(
    table: pd.DataFrame, fixed: dict[str, Point | None], b_decoder: str = "two-vote"
) -> pd.DataFrame:
    """Put each point where most chains hit.

    Ties go to fewer steps spent, then to more chains that saw a code state, and then to smaller β
    and γ. Code states count only for A, which matters if no chain hit anywhere.
    """
    rows = []
    for name, chosen in fixed.items():
        instance = _INSTANCES[name]
        decoder = "none" if name == "A" else b_decoder
        rule = "config"
        if chosen is None:
            grid = layer(table, instance, decoder)
            grid["coded"] = layer(table, instance, CODE_STATE).hits * (decoder == "none")
            order = {
                "hits": False,
                "steps_spent": True,
                "coded": False,
                "beta": True,
                "gamma": True,
            }
            best = grid.sort_values(list(order), ascending=list(order.values())).iloc[0]
            chosen = Point(best.beta, best.gamma)
            rule = "most hits" if best.hits else "no chain hit"
        axes = asdict(chosen).items()
        edges = [axis for axis, v in axes if v and v in (table[axis].min(), table[axis].max())]
        rows.append((name, instance, decoder, chosen.beta, chosen.gamma, rule, " ".join(edges)))
    return pd.DataFrame(
        rows, columns=["point", "instance", "decoder", "beta", "gamma", "chosen_by", "on_edge"]
    )


def with_points(grid: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    """Join layers of a landscape with rows whose column ``point`` marks a place on them."""
    table = pd.concat([grid, points[["point", "instance", "beta", "gamma"]]], ignore_index=True)
    return table.drop(columns=["even_hits", "steps_spent"])


def code_state_limit(code_states: pd.DataFrame) -> pd.Series:
    """Find for each row the least γ, at its β, at which any chain reached a code state."""
    return code_states.beta.map(code_states[code_states.hits > 0].groupby("beta").gamma.min())
