"""The paper's statements about rival decoders, and our own about ``nearest`` and noise."""

from collections.abc import Iterator

import pandas as pd

from paritylab.statistics import intervals
from paritylab.statistics.claims import OTHERS, OURS, Claim
from paritylab.statistics.differences import paired_difference, unpaired_difference
from paritylab.studies.decoders.devices import ONE_STATE, ONE_WAY, UNEVEN
from paritylab.studies.decoders.settings import EACH_QUBIT, NO_MODEL, TRUE_NOISE

# Logical failure of the matching decoder with post-processing, arXiv:2505.05210, 50,000 shots.
PUBLISHED = {(12, 0.2): 0.1496, (12, 0.3): 0.6763, (32, 0.3): 0.2866}
_PUBLISHED_SHOTS = 50_000


def flip_claims(table: pd.DataFrame) -> Iterator[Claim]:
    rows = table.set_index(["decoder", "K", "p"]).sort_index()
    for (K, p), published in PUBLISHED.items():
        if ("nearest", K, p) in rows.index:
            row = rows.loc["nearest", K, p]
            ours = intervals.proportion(row.failures, row.shots)
            theirs = intervals.proportion(round(published * _PUBLISHED_SHOTS), _PUBLISHED_SHOTS)
            yield Claim(
                f"nearest-vs-matching-K{K}-p{p:g}",
                f"The decoder nearest fails less often than matching does (K = {K}, p = {p:g})",
                f"{published} (arXiv:2505.05210)",
                "our share of failures minus theirs",
                unpaired_difference(ours, theirs)._replace(n=ours.n),
                most=0,
                source=OURS,
            )

    def against_nearest(name: str) -> tuple[pd.Series, intervals.Estimate]:
        """Estimate a decoder's failures minus those of nearest, over all K and p."""
        total = table[table.decoder == name][["failures", "rescued", "spoilt", "shots"]].sum()
        return total, paired_difference(total.spoilt, total.rescued, total.shots)

    if (table.decoder == "minimum-weight").any():
        total, gap = against_nearest("minimum-weight")
        rate = max(total.failures, 1) / total.shots
        yield Claim(
            "nearest-vs-exact",
            "The decoder nearest is within 2% of exact minimum-weight decoding at K ≤ 16",
            "not in the paper",
            "its excess of failures, relative, over all such K and all p",
            intervals.Estimate(-gap.value / rate, -gap.high / rate, -gap.low / rate, gap.n),
            most=0.02,
            source=OURS,
        )
    pooled = table.groupby("decoder")[["failures", "shots"]].sum()
    rates = {name: intervals.proportion(*counts) for name, counts in pooled.iterrows()}
    for name in ("mvd", "iterated"):
        yield Claim(
            f"{name}-beats-trees-independent",
            f"Under independent flips, {name} fails less often than a vote over spanning trees",
            "trees are unreliable",
            f"failures of spanning-tree minus those of {name}, over all K and p",
            unpaired_difference(rates["spanning-tree"], rates[name]),
            least=0,
            strict=True,
        )


def layout_claims(table: pd.DataFrame) -> Iterator[Claim]:
    pooled = table.groupby("decoder")[["failures", "shots"]].sum()
    rates = {name: intervals.proportion(*counts) for name, counts in pooled.iterrows()}
    yield Claim(
        "nearest-beats-bp-on-layouts",
        "On other layouts than the triangle, nearest fails less often than belief propagation",
        "not in the paper",
        "failures of bp minus those of nearest, over all four layouts and all p",
        unpaired_difference(rates["bp"], rates["nearest"]),
        least=0,
        strict=True,
        source=OURS,
    )


def thermal_claims(chains: pd.DataFrame) -> Iterator[Claim]:
    shares = chains.assign(share=chains.successes / chains.readouts)
    shares = shares.pivot(index="chain", columns=["point", "noise", "decoder"], values="share")
    for point in ("A", "B"):
        thermal, independent = shares[point]["thermal"], shares[point]["independent"]
        if "iterated" not in thermal:  # These claims are about the triangle.
            return
        yield Claim(
            f"decoder-matters-at-{point.lower()}",
            f"On thermal readouts at {point}, F^(n) beats a vote over spanning trees "
            "(the shown instance)",
            "the main reason for the dispute",
            "success a readout of iterated minus that of spanning-tree",
            intervals.mean(thermal["iterated"] - thermal["spanning-tree"]),
            least=0,
            strict=True,
        )
        yield Claim(
            f"noise-matters-at-{point.lower()}",
            f"At {point}, correlations between errors are what defeats the spanning trees "
            "(the shown instance)",
            "Albash et al.'s reason",
            "success of spanning-tree under independent flips minus that on thermal readouts",
            intervals.mean(independent["spanning-tree"] - thermal["spanning-tree"]),
            least=0,
            strict=True,
            source=OTHERS,
        )


def noise_claims(devices: pd.DataFrame) -> Iterator[Claim]:
    """Judge the gains over decoding without a noise model, paired device by device."""
    most = devices.learning_shots.max()
    chosen = devices[devices.learning_shots.isin([0, most])]
    shares = chosen.pivot(
        index=["noise", "layout", "device"], columns="knowledge", values="success"
    )
    gains = shares.sub(shares[NO_MODEL], axis=0)
    # The layouts and the kinds of noise are fixed, so only the devices are a sample.
    spread = gains.loc[[ONE_WAY.title, UNEVEN.title]].groupby("device").mean()
    one_state = gains.loc[ONE_STATE.title].groupby("device").mean()
    learned = f"each qubit's rates, learned from {most:,} other shots"
    for name, statement, known, values in (
        ("knowing", "Knowing the readout noise helps nearest", TRUE_NOISE, spread[TRUE_NOISE]),
        (
            "learning",
            "Learning the noise from the shots helps nearest",
            learned,
            spread[EACH_QUBIT],
        ),
        ("one-state", "Learning helps on shots of one state too", learned, one_state[EACH_QUBIT]),
    ):
        yield Claim(
            f"{name}-noise-gains",
            statement,
            "not in the paper",
            f"success with {known}, minus that with no noise model",
            intervals.mean(values),
            least=0,
            strict=True,
            source=OURS,
        )
