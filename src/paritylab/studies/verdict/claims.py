"""The questions of the verdict study, as claims."""

from collections.abc import Iterator

import numpy as np

from paritylab.statistics import intervals
from paritylab.statistics.claims import LEAST_SPEEDUP, OURS, Claim
from paritylab.statistics.intervals import Censored, Estimate, median
from paritylab.studies.verdict.analysis import Costs, spread
from paritylab.studies.verdict.methods import UNIFORM

_OPEN = "left open"
_PAPER_SIZE = 14
# A ratio is as good as 1 between these bounds, the usual ones of a test of equivalence.
_EQUIVALENT = 0.8, 1.25
_UNITS = {
    "flips": ("-flips", "flips"),
    "sweeps": ("-sweeps", "sweeps"),
    "seconds": ("", "CPU time"),
}


def _paper_size(costs: Costs) -> int:
    return min(costs.sizes, key=lambda K: abs(K - _PAPER_SIZE))


def _family(costs: Costs) -> tuple[str, str]:
    """Return the endings of a claim's id and of its words, for this kind of couplings."""
    return ("", "") if costs.couplings == UNIFORM else ("-plus-minus", " (±1 couplings)")


def _ratio(costs: Costs, slow: str, fast: str) -> tuple[str, Estimate]:
    K = _paper_size(costs)
    return (
        f"median over instances of the {costs.unit} to solution, {slow} over {fast}, K = {K}",
        costs.estimate(median, costs.of(slow, K).over(costs.of(fast, K))),
    )


def unencoded_claims(costs: Costs) -> Iterator[Claim]:
    """Compare with no encoding. The best method is chosen on the next-to-largest size."""
    unit_id, unit = _UNITS[costs.unit]
    family_id, family = _family(costs)
    K = costs.sizes[-1]
    before = costs.sizes[-2:][0]
    for name, words, families in (
        ("parity-beats-unencoded", "The parity layout", ["parity"]),
        ("beats-unencoded", "Some encoded method", ["parity", "qac"]),
    ):
        rivals = [
            n for n, m in costs.methods.items() if m.family in families and m.control == "tuned"
        ]
        typical = {rival: median(costs.of(rival, before)) for rival in rivals}
        best = min(rivals, key=lambda rival: (typical[rival].high, typical[rival].low))
        yield Claim(
            f"{name}{unit_id}{family_id}",
            f"{words} beats the unencoded chain in {unit}{family}",
            _OPEN,
            f"median over instances at K = {K} of the unencoded cost over that of {best}, "
            f"the best at K = {before}",
            costs.estimate(median, costs.of("unencoded", K).over(costs.of(best, K))),
            least=1,
            strict=True,
            source=OURS,
        )


def penalty_claims(costs: Costs) -> Iterator[Claim]:
    """Ask whether the sampler needs a penalty. The decoder uses the checks at any γ."""
    family_id, family = _family(costs)
    for suffix, method in (("", "iterated"), ("-two-vote", "two-vote")):
        ratios = [costs.of(f"{method}_gamma-0", K).over(costs.of(method, K)) for K in costs.sizes]
        pooled = costs.estimate(median, Censored(*map(np.concatenate, zip(*ratios, strict=True))))
        quantity = (
            "median over all instances of the steps to solution at γ = 0 over those with γ tuned"
        )
        yield Claim(
            f"constraints-help{suffix}{family_id}",
            f"The energy penalty saves flips once readouts are decoded by {method}{family}",
            _OPEN,
            quantity,
            pooled,
            least=1,
            strict=True,
            source=OURS,
        )
        yield Claim(
            f"penalty-dispensable{suffix}{family_id}",
            f"With {method}, no energy penalty is as good as the best one{family}",
            _OPEN,
            quantity,
            pooled,
            *_EQUIVALENT,
            source=OURS,
        )


def flip_claims(costs: Costs, needed: dict[int, np.ndarray]) -> Iterator[Claim]:
    yield Claim(
        "speedup-ensemble",
        "The speed-up of nearly 400 survives one setting for all instances",
        "nearly 400, tuned on its instance",
        *_ratio(costs, "none", "two-vote"),
        least=LEAST_SPEEDUP,
        source=OURS,
    )
    sizes = np.log2(list(needed))
    growth = Estimate(np.nan, -np.inf, np.inf, 0)
    if len(sizes) > 1:
        slope = (sizes - sizes.mean()) / ((sizes - sizes.mean()) ** 2).sum()
        growth = intervals.mean(slope @ np.array(list(needed.values())))
    yield Claim(
        "rounds-grow-with-k",
        "The number of rounds n must grow with K",
        "plausible",
        "rise, for each doubling of K, of the mean n at which F^(n) first gives a code state",
        growth,
        least=0,
        strict=True,
    )
    K = _paper_size(costs)
    yield Claim(
        "iterated-depends-less-on-instance",
        "With one setting for all instances, F^(n) depends less on the instance than two-vote",
        "applies to any instance",
        f"ratio of the quartiles of flips for iterated, over that for two-vote, K = {K}",
        costs.estimate(
            lambda a, b: spread(a).over(spread(b)), costs.of("iterated", K), costs.of("two-vote", K)
        ),
        most=1,
        strict=True,
        source=OURS,
    )


def time_claims(costs: Costs) -> Iterator[Claim]:
    yield Claim(
        "speedup-cpu",
        "Decoding still pays when its own CPU time is counted",
        _OPEN,
        *_ratio(costs, "none", "two-vote"),
        least=1,
        strict=True,
        source=OURS,
    )
    yield Claim(
        "rejection-free-is-faster-cpu",
        "The rejection-free chain finds the ground state in less CPU time than standard Metropolis",
        "offers the potential",
        *_ratio(costs, "unencoded_metropolis", "unencoded"),
        least=1,
        strict=True,
    )
