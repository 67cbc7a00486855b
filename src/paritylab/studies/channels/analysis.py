"""Tables and claims of the channel study."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.encodings.channels import CHANNELS, decode_repetition
from paritylab.io.stored import parquet
from paritylab.statistics import intervals
from paritylab.statistics.claims import OURS, Claim
from paritylab.studies.channels.posterior import TEMPERATURES


def repetition_table(reader: parquet.Reader) -> pd.DataFrame:
    """Tabulate failures. Each number of copies uses the first copies of the same words."""
    name, shots, size = (reader.header[key] for key in ("channel", "shots", "size"))
    failures = {noise: np.zeros(size, int) for noise in reader.header["noises"]}
    for piece in reader.pieces():
        noise = float(piece["noise"][0])
        ratios = CHANNELS[name](noise).log_likelihood_ratios(piece["received"].astype(float))
        for n in range(size):
            failures[noise][n] += (
                decode_repetition(ratios[:, : n + 1]) != piece["sent"][:, 0]
            ).sum()
    return pd.DataFrame(
        [
            (
                name,
                noise,
                n + 1,
                CHANNELS[name](noise).repetition_failure(n + 1),
                *intervals.proportion(k, shots),
            )
            for noise, counts in failures.items()
            for n, k in enumerate(counts)
        ],
        columns=["channel", "noise", "copies", "closed_form", "failure", "low", "high", "shots"],
    )


def repetition_claims(table: pd.DataFrame) -> Iterator[Claim]:
    for channel, rows in table[table.copies == 5].groupby("channel"):
        row = rows.iloc[1]
        value, low, high = (row[name] / row.closed_form for name in ("failure", "low", "high"))
        yield Claim(
            f"repetition-{channel}",
            f"Voting decodes the repetition code as its closed form says ({channel} channel)",
            "1",
            f"failures over the closed form, five copies, noise {row.noise:g}",
            intervals.Estimate(value, low, high, row.shots),
            0.9,
            1.1,
            source=OURS,
        )


def temperature_table(header: parquet.Header, errors: np.ndarray) -> pd.DataFrame:
    """Tabulate ``errors`` (words, temperatures), each word's share of wrong physical spins."""
    labels = header["code"], header["channel"], header["noises"][0], header["size"]
    return pd.DataFrame(
        [
            (*labels, T, *intervals.mean(column))
            for T, column in zip(TEMPERATURES, errors.T, strict=True)
        ],
        columns=[
            "method",
            "channel",
            "noise",
            "K",
            "temperature",
            "bit_errors",
            "low",
            "high",
            "shots",
        ],
    )


def temperature_claims(header: parquet.Header, errors: np.ndarray) -> Iterator[Claim]:
    method, channel = header["code"], header["channel"]
    excess = errors - errors[:, [TEMPERATURES.index(1)]]
    rivals = [n for n, T in enumerate(TEMPERATURES) if T != 1]
    rival = rivals[excess[::2, rivals].mean(axis=0).argmin()]
    suffix = "" if (method, channel) == ("exact", "binary") else f"-{method}-{channel}"
    setting = f"{method}, K = {header['size']}, {channel} channel"
    yield Claim(
        f"nishimori{suffix}",
        f"Bit errors are fewest at the Nishimori temperature ({setting})",
        "fewest",
        "on odd words, bit errors at the even words' best other T/T_N, "
        f"{TEMPERATURES[rival]:g}, minus those at 1",
        intervals.mean(excess[1::2, rival]),
        least=0,
    )
    yield Claim(
        f"mpm-beats-map{suffix}",
        "Taking each bit's likelier value makes fewer bit errors than taking the likeliest "
        f"word ({setting})",
        "fewer",
        "bit errors of MAP minus those of MPM at T_N",
        intervals.mean(excess[:, 0]),
        least=0,
        strict=True,
    )
