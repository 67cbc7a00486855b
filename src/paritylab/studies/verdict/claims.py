"""The questions of the verdict study, as claims."""

from collections.abc import Iterator

import numpy as np

from paritylab.statistics import intervals
from paritylab.statistics.claims import SPEEDUP_RANGE, Claim
from paritylab.statistics.intervals import Censored, Estimate, censored_estimate
from paritylab.studies.verdict.analysis import Costs, median, spread
from paritylab.studies.verdict.methods import METHODS

_OPEN = "left open"
_PAPER_SIZE = 14


def _paper_size(costs: Costs) -> int:
    return min(costs.sizes, key=lambda K: abs(K - _PAPER_SIZE))


def _speedup(costs: Costs) -> tuple[str, Estimate]:
    K = _paper_size(costs)
    ratio = costs.of("none", K).over(costs.of("two-vote", K))
    return (
        f"median over instances of none's {costs.unit} over two-vote's, K = {K}",
        censored_estimate(median, ratio),
    )


def _beats_unencoded(costs: Costs, name: str, unit: str) -> Claim:
    K = costs.sizes[-1]
    even, odd = (np.arange(start, len(costs.rows("none", K)), 2) for start in (0, 1))
    gains = {
        method: costs.of("unencoded", K).over(costs.of(method, K))
        for method, own in METHODS.items()
        if own.family != "logical"
    }
    best = max(gains, key=lambda method: float(median(gains[method].take(even)).low))
    return Claim(
        name,
        f"Some encoded method beats the unencoded chain in {unit}",
        _OPEN,
        f"on odd instances at K = {K}, median of the unencoded cost over that of the "
        f"even ones' best, {best}",
        censored_estimate(median, gains[best].take(odd)),
        least=1,
        strict=True,
    )


def flip_claims(costs: Costs, needed: dict[int, np.ndarray]) -> Iterator[Claim]:
    yield Claim(
        "speedup-ensemble",
        "The speed-up of nearly 400 is typical over instances",
        "nearly 400, on one instance",
        *_speedup(costs),
        SPEEDUP_RANGE["least"],
        SPEEDUP_RANGE["most"],
    )
    for name, method in (
        ("constraints-help", "iterated"),
        ("constraints-help-two-vote", "two-vote"),
    ):
        ratios = [costs.of(f"{method}_gamma-0", K).over(costs.of(method, K)) for K in costs.sizes]
        yield Claim(
            name,
            f"The plaquettes add something once readouts are decoded by {method}",
            "assumed",
            "median over all instances of the flips at γ = 0 over those at the best γ > 0",
            censored_estimate(median, Censored(*map(np.concatenate, zip(*ratios, strict=True)))),
            least=1,
            strict=True,
        )
    sizes, growth = np.log2(list(needed)), Estimate(np.nan, -np.inf, np.inf, 0)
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
        "F^(n) depends less on the instance than the two-vote strategy",
        "applies to any instance",
        f"ratio of the quartiles of flips for iterated, over that for two-vote, K = {K}",
        censored_estimate(
            lambda a, b: spread(a).over(spread(b)),
            costs.of("iterated", K),
            costs.of("two-vote", K),
            paired=True,
        ),
        most=1,
        strict=True,
    )
    yield _beats_unencoded(costs, "beats-unencoded-flips", "flips")


def time_claims(costs: Costs) -> Iterator[Claim]:
    claim = "Decoding still pays when its own CPU time is counted"
    yield Claim("speedup-cpu", claim, _OPEN, *_speedup(costs), least=1, strict=True)
    yield _beats_unencoded(costs, "beats-unencoded", "CPU time")
