"""The paper's claims that depend on the instance. docs/paper.md explains their ranges."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.statistics.claims import LEAST_SPEEDUP, OTHERS, OURS, Claim
from paritylab.statistics.ensembles import median_claim
from paritylab.statistics.intervals import Censored
from paritylab.studies.paper.settings import PaperEnsemble

# At this rate ten examples, as many as Figs. 9 and 11 show, all succeed once in twenty times.
_ALL_EXAMPLES = round(0.05 ** (1 / 10), 2)
_READINGS = {"iterated": "", "bit-flip": "-bit-flip"}


def steps_of(table: pd.DataFrame, sign: str, decoder: str, kind: str = "flips_a_hit") -> Censored:
    return Censored.of(table[f"{sign}_{decoder}_{kind}"], table[f"{sign}_{decoder}_success"] > 0)


def _either(condition: pd.Series, then: Censored, otherwise: Censored) -> Censored:
    return Censored(*(np.where(condition, a, b) for a, b in zip(then, otherwise, strict=True)))


def _imbalance(table: pd.DataFrame, decoder: str) -> Censored:
    """Divide the cost on the harder of J and −J by the cost on the easier."""
    plus, minus = (steps_of(table, sign, decoder) for sign in ("J", "minus-J"))
    low, high = map(np.maximum, plus.over(minus), minus.over(plus))
    return Censored(np.maximum(low, 1), high)


def speedup(table: pd.DataFrame, kind: str) -> Censored:
    return steps_of(table, "J", "none", kind).over(steps_of(table, "J", "two-vote", kind))


def _speedup_claims(table: pd.DataFrame) -> Iterator[Claim]:
    for name, kind, words in (
        ("speedup", "median_steps", "steps to a success probability of 1/2"),
        ("speedup-per-instance", "flips_a_hit", "steps to solution"),
    ):
        yield median_claim(
            name,
            f"Decoding needs nearly 400 times fewer {words}",
            "“nearly 400 times smaller”",
            f"the {words} of none at its own A over those of two-vote at its own B",
            speedup(table, kind),
            least=LEAST_SPEEDUP,
        )
    yield median_claim(
        "speedup-single-setting",
        "Decoding saves flips even if all instances share one A and one B",
        "not stated",
        "the steps to solution of none over those of two-vote, at points chosen on other instances",
        steps_of(table, "J", "none_single").over(steps_of(table, "J", "two-vote_single")),
        least=1,
        strict=True,
        source=OURS,
    )


def _landscape_claims(table: pd.DataFrame) -> Iterator[Claim]:
    yield median_claim(
        "no-code-states-at-b",
        "Almost no code state is sampled at B",
        "“almost no code state”",
        "the share of long chains at B that ever visit one",
        table["J_code_states_at_b"],
        most=0.05,
    )
    yield median_claim(
        "disjoint-regions",
        "The good regions of (β, γ) with and without decoding are disjoint",
        "Fig. 8 (b) and (c)",
        "the undecoded success where two-vote's half-maximum region comes nearest, over that at A",
        table["J_undecoded_success_in_decoded_region"],
        most=0.5,
        strict=True,
    )
    yield median_claim(
        "hits-only-without-code-states",
        "Decoding finds the target only where no code state is sampled",
        "“only within the region”",
        "the share of two-vote's hits over the grid whose chain met a code state in the same steps",
        table["J_hits_with_code_states"],
        most=0.05,
    )
    yield median_claim(
        "large-gamma-trapping",
        "Code states become rare again at large γ",
        "“very small”",
        "the share of chains with a code state at A's β and the largest γ, over that at A",
        table["J_code_states_at_largest_gamma"],
        most=0.5,
    )


def _readout_claims(table: pd.DataFrame) -> Iterator[Claim]:
    yield median_claim(
        "decoding-gains-at-a",
        "Even at A, estimates that are no code state decode to the target",
        "“a significant number”",
        "the share of readouts at A where only Z* is the target",
        table["J_gains_at_a"],
        least=0,
        strict=True,
    )
    yield median_claim(
        "anti-aligned-spins",
        "At B some spins are nearly always opposite to the target",
        "“reaching nearly unity”",
        "how often the worst spin agrees with the target (half of the chains pick it, and the "
        "others measure it)",
        table["J_worst_spin"],
        most=0.1,
    )
    yield median_claim(
        "two-vote-depends-on-row",
        "The two-vote strategy's success depends on the row that it reads",
        "“only if we select” some rows",
        "the best row's success a readout at B minus the worst row's (half of the chains pick "
        "them, and the others measure them)",
        table["J_best_row_minus_worst"],
        least=0,
        strict=True,
    )
    yield median_claim(
        "right-line-explains-two-vote",
        "A row of the second vote succeeds because its logical line was read without error",
        "“the crucial reason”",
        "the success of rows whose line has no error minus that of the same readouts' other rows",
        table["J_right_lines_minus_others"],
        least=0,
        strict=True,
    )


def _is_easier_as_drawn(table: pd.DataFrame) -> pd.Series:
    """Tell where J is the easier sign, as judged on the chains that chose the points."""
    name = "two-vote_choosing_flips_a_hit"
    return table[f"J_{name}"] <= table[f"minus-J_{name}"]


def _instance_claims(table: pd.DataFrame, patterns: pd.DataFrame) -> Iterator[Claim]:
    plus, minus = (steps_of(table, sign, "two-vote") for sign in ("J", "minus-J"))
    yield median_claim(
        "minus-j-is-harder",
        "The two-vote strategy does worse on one sign of J than on the other",
        "“success depends on the problem instances”",
        "its steps to solution on the sign that other chains found harder, over those on the other",
        _either(_is_easier_as_drawn(table), minus.over(plus), plus.over(minus)),
        least=1,
        strict=True,
    )
    yield median_claim(
        "no-right-line-at-b-prime",
        "On the harder sign of J, every logical line has a spin that is mostly wrong",
        "“could not find a logical line”",
        "the agreement of the worst spin on the best line, at that sign's best point",
        np.where(
            _is_easier_as_drawn(patterns),
            patterns["minus-J_worst_spin_of_best_line"],
            patterns["J_worst_spin_of_best_line"],
        ),
        most=0.5,
        strict=True,
    )
    for decoder, suffix in _READINGS.items():
        yield median_claim(
            f"iterated-cures-instance-dependence{suffix}",
            f"F^(n), read as {decoder}, depends less on the instance than the two-vote strategy",
            "“applicable to an arbitrary problem instance”",
            "the harder sign's steps to solution over the easier's, divided by that of two-vote",
            _imbalance(table, decoder).over(_imbalance(table, "two-vote")),
            most=1,
            strict=True,
        )


def _iteration_claims(table: pd.DataFrame, rounds: int) -> Iterator[Claim]:
    like = "the readouts where only Z* is the target"
    for decoder, reading in _READINGS.items():
        for sign, point, at in (("J", "B", ""), ("minus-J", "B′", "-at-b-prime")):
            yield median_claim(
                f"errors-fall-with-n{at}{reading}",
                f"At {point}, {decoder} leaves fewer errors than a readout like Fig. 13's had",
                "“reduced as n increases”",
                f"the mean change in wrong spins from n = 0 to {rounds}, on {like}",
                table[f"{sign}_{decoder}_change_in_errors"],
                most=0,
                strict=True,
            )
            yield median_claim(
                f"iteration-reaches-target{at}{reading}",
                f"At {point}, {decoder} takes readouts like Fig. 13's all the way to z_g",
                "“for all the examples”",
                f"the share that is the target at n = {rounds}, of {like}",
                table[f"{sign}_{decoder}_reaches_target"],
                least=_ALL_EXAMPLES,
            )


def _tree_claims(table: pd.DataFrame) -> Iterator[Claim]:
    yield median_claim(
        "decoder-matters-ensemble",
        "On thermal readouts at B, F^(n) beats a vote over spanning trees",
        "“the first reason is rather important”",
        "the success a readout of iterated minus that of spanning-tree",
        table["J_iterated_minus_trees"],
        least=0,
        strict=True,
    )
    yield median_claim(
        "noise-matters-ensemble",
        "At B, correlations between errors are what defeats the spanning trees",
        "Albash et al.'s reason, by the paper's account",
        "the success of spanning-tree under independent flips minus that on thermal readouts",
        table["J_trees_independent_minus_thermal"],
        least=0,
        strict=True,
        source=OTHERS,
    )


def ensemble_claims(table: pd.DataFrame, ensemble: PaperEnsemble) -> list[Claim]:
    """Make the claims from a ``table`` with one row for each instance."""
    signs, patterns = table.head(ensemble.with_signs), table.head(ensemble.with_patterns)
    return [
        *_speedup_claims(table),
        *_landscape_claims(patterns),
        *_readout_claims(patterns),
        *_instance_claims(signs, patterns),
        *_iteration_claims(signs, ensemble.protocol.rounds),
        *_tree_claims(patterns),
    ]
