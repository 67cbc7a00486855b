"""The checkable statements of the paper's Sec. IV."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.codes.parity import Layout, encode
from paritylab.decoding.interface import decode
from paritylab.problems.ground import all_states
from paritylab.statistics import intervals
from paritylab.statistics.claims import SPEEDUP_RANGE, Claim
from paritylab.statistics.intervals import Censored, Estimate
from paritylab.studies.landscape.outcomes import FirstHits
from paritylab.studies.landscape.series import Series
from paritylab.studies.landscape.tables import layer
from paritylab.studies.paper import patterns

Fresh = dict[tuple[str, str], FirstHits]  # By point and decoder.


def _first_hits(outcome: FirstHits) -> Censored:
    return Censored.of(outcome.steps, outcome.hit)


def _median_ratio(slow: FirstHits, fast: FirstHits) -> Estimate:
    return intervals.censored_estimate(
        lambda a, b: a.quantile(0.5).over(b.quantile(0.5)), _first_hits(slow), _first_hits(fast)
    )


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


def fresh_chain_claims(fresh: Fresh) -> Iterator[Claim]:
    yield Claim(
        "speedup",
        "Decoding reaches the ground state in nearly 400 times fewer steps",
        "nearly 400",
        "median steps of none at A over those of two-vote at B, fresh chains",
        _median_ratio(fresh["A", "none"], fresh["B", "two-vote"]),
        SPEEDUP_RANGE["least"],
        SPEEDUP_RANGE["most"],
    )
    coded = fresh["B", "code-state"].hit
    yield Claim(
        "no-code-states-at-b",
        "No code state is sampled at B",
        "0",
        "share of fresh chains that ever visit one",
        intervals.proportion(coded.sum(), len(coded)),
        most=0.05,
    )
    yield Claim(
        "minus-j-is-harder",
        "The two-vote strategy does worse on the instance with J reversed",
        "worse",
        "median steps at B′ over those at B, fresh chains",
        _median_ratio(fresh["B-prime", "two-vote"], fresh["B", "two-vote"]),
        least=1,
        strict=True,
    )


def landscape_claims(table: pd.DataFrame) -> Iterator[Claim]:
    coded, plain, voted = (layer(table, "J", name) for name in ("code-state", "none", "two-vote"))
    chains = int(coded.chains[0])
    generator = np.random.default_rng(0)

    def redrawn(grid: pd.DataFrame) -> np.ndarray:
        """The hits (row 0), then those of bootstrap resamples of each point's chains."""
        draws = generator.binomial(chains, grid.success, (intervals.RESAMPLES // 4, len(grid)))
        return np.vstack([grid.hits, draws])

    def estimate(values: np.ndarray) -> Estimate:
        return intervals.percentiles(values[0], values[1:], values[1:], chains)

    a, b = redrawn(plain), redrawn(voted)
    good_a, good_b = ((2 * x >= x.max(axis=1, keepdims=True)) & (x > 0) for x in (a, b))
    with np.errstate(invalid="ignore"):
        overlap = (good_a & good_b).sum(axis=1) / np.minimum(good_a.sum(axis=1), good_b.sum(axis=1))
        with_codes = (b * (coded.hits.to_numpy() > 0)).sum(axis=1) / b.sum(axis=1)
    yield Claim(
        "disjoint-regions",
        "The good regions of (β, γ) with and without decoding are disjoint",
        "0",
        "share of the smaller half-maximum region that lies in the other",
        estimate(overlap),
        most=0.05,
    )
    yield Claim(
        "hits-only-without-code-states",
        "Decoding finds the target only where no code state is sampled",
        "0",
        "share of two-vote's hits at grid points where a code state occurs",
        estimate(with_codes),
        most=0.05,
    )

    peak = coded.loc[coded.even_hits.idxmax()]
    frozen = coded[coded.beta == peak.beta].iloc[-1]
    odd = chains // 2
    draws = [
        np.append(hits, generator.binomial(odd, hits / max(odd, 1), intervals.RESAMPLES))
        for hits in (frozen.hits - frozen.even_hits, peak.hits - peak.even_hits)
    ]
    with np.errstate(invalid="ignore", divide="ignore"):
        ratio = estimate(draws[0] / draws[1])
    # A share of 0 or 1 has no bootstrap spread, so the numerator's own interval is the floor.
    own = intervals.proportion(int(draws[0][0]), odd)
    yield Claim(
        "large-gamma-trapping",
        "Code states become rare again at large γ",
        "very small",
        "share of odd chains with a code state at the largest γ, over that at the even ones' peak",
        ratio._replace(low=min(ratio.low, own.low), high=max(ratio.high, own.high), n=odd),
        most=0.5,
    )


def decoder_claims(K: int) -> Iterator[Claim]:
    logical = all_states(min(K, 16))[::2]
    code = encode(logical)
    yield Claim(
        "code-states-unchanged",
        "One-step majority voting leaves code states unchanged",
        "all",
        f"share of all code states at K = {logical.shape[1]}",
        intervals.exact((decode(code, "mvd").physical == code).all(axis=1).mean(), len(code)),
        least=1,
    )
    # Two groups of seven, wrong on every pair across them but one perfect matching.
    i, j = Layout(14).pairs
    readout = np.where((i < 7) & (j >= 7) & (j != i + 7), -1, 1)
    right = [(decode(readout, "iterated", rounds=n).physical == 1).all() for n in range(1, 13)]
    yield Claim(
        "row-error-bound",
        "F^(n) is right whenever every row has fewer than (K−1)/2 errors",
        "always",
        "share of n = 1 to 12 that correct a pattern with six errors a row at K = 14",
        intervals.exact(np.mean(right), len(right)),
        least=1,
    )


def series_claims(a: Series, b: Series, b_prime: Series, rounds: int) -> Iterator[Claim]:
    shares, readouts = a.chain_means(lambda words: (a.classes(words) == 2)[:, None])
    yield Claim(
        "decoding-gains-at-a",
        "Even at A, estimates that are no code state decode to the target",
        "a significant number",
        "share of readouts at A where only Z* is the target",
        intervals.mean_share(shares[:, 0], readouts),
        least=0,
        strict=True,
    )
    agreement, readouts = b.agreement()
    yield Claim(
        "anti-aligned-spins",
        "At B some spins are nearly always opposite to the target",
        "nearly 0",
        "agreement with z_g, on odd chains, of the even chains' worst spin",
        intervals.mean_share(agreement[1::2, agreement[::2].mean(axis=0).argmin()], readouts // 2),
        most=0.1,
    )
    rows = range(b.layout.nodes)
    by_row = b.chain_means(
        lambda words: np.column_stack([b.is_target(b.two_vote(words, row)) for row in rows])
    )[0]
    ranked = by_row[::2].mean(axis=0).argsort()
    yield Claim(
        "two-vote-depends-on-row",
        "The two-vote strategy's success depends on the row that it reads",
        "only some rows work",
        "success a readout at B, on odd chains, of the even chains' best row minus their worst",
        intervals.mean(by_row[1::2, ranked[-1]] - by_row[1::2, ranked[0]]),
        least=0,
        strict=True,
    )
    lines = b_prime.layout.matrix(b_prime.agreement()[0])
    yield Claim(
        "no-right-line-at-b-prime",
        "With J reversed, every logical line has a spin that is mostly wrong",
        "below 1/2",
        "agreement of the worst spin on the best line at B′",
        intervals.bootstrap(lambda chains: chains.mean(axis=0).min(axis=1).max(), lines),
        most=0.5,
        strict=True,
    )
    for suffix, point, series in (("", "B", b), ("-at-b-prime", "B′", b_prime)):
        wrong = patterns.errors_by_round(series, rounds)[:, :, 0]
        yield Claim(
            f"errors-fall-with-n{suffix}",
            f"The errors of z*(n) fall as n grows, at {point}",
            "fall",
            f"mean wrong spins after n = {rounds} minus those of the readout, n = 0",
            intervals.mean(wrong[:, -1] - wrong[:, 0]),
            most=0,
            strict=True,
        )
    piece = b.thinned(2000)
    piece = piece.take(b.classes(piece.words) == 2)
    right = (patterns.after_rounds(b, piece.words, rounds) == b.ground).all(axis=1)
    shares = pd.Series(right).groupby(piece.chain).mean().to_numpy()
    yield Claim(
        "iteration-reaches-target",
        "F^(n) takes readouts like the example of Fig. 13 all the way to z_g",
        "all examples",
        f"share, at n = {rounds}, of the readouts at B where only Z* is the target",
        intervals.mean_share(shares, len(right)),
        least=0.95,
    )
