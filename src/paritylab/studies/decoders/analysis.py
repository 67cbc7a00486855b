"""Decoders side by side: under independent flips, and on thermal readouts."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paritylab.decoding.packed import decode_packed
from paritylab.decoding.registry import build_decoder, needs_problem, options_of
from paritylab.encodings.triangle import Triangle
from paritylab.io.stored import parquet
from paritylab.statistics import intervals
from paritylab.statistics.first_hits import reaches
from paritylab.studies.landscape.series import Series
from paritylab.studies.landscape.settings import Decoder

EXACT_UP_TO = 16


def _options(entry: Decoder, error_rate: float) -> dict[str, Any]:
    """A decoder that takes an error rate is told the mean one, unless the config gives it one."""
    told = {"error_rate": error_rate} if "error_rate" in options_of(entry.name) else {}
    return told | entry.options


def flip_failures(
    reader: parquet.Reader, entries: Sequence[Decoder]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Failures at each p, and seconds a readout. A readout with no logical state has failed.

    There is no problem here, so decoders that need one are left out. ``rescued`` and ``spoilt``
    count the readouts on which a decoder alone succeeds or alone fails, against ``nearest``.
    """
    layout = Triangle(reader.header["K"])
    entries = [entry for entry in entries if not needs_problem(entry.name)]
    if layout.nodes <= EXACT_UP_TO and any(entry.label == "nearest" for entry in entries):
        exact = Decoder("minimum-weight", "minimum-weight")
        entries = [*(entry for entry in entries if entry.label != exact.label), exact]
    counts: dict[tuple[str, float], np.ndarray] = defaultdict(lambda: np.zeros(3, int))
    seconds = defaultdict(list)
    for piece in reader.pieces():
        p, words, failed = float(piece["p"][0]), piece["readout"], {}
        for entry in entries:
            decoder = build_decoder(entry.name, layout, None, **_options(entry, p))
            decode_packed(decoder, layout, words[:8])  # Load the kernels before the clock starts.
            started = time.process_time()
            out = decode_packed(decoder, layout, words, physical=False)
            seconds[entry.label].append((time.process_time() - started) / len(words))
            failed[entry.label] = ~out.valid | (out.logical != piece["sent"]).any(axis=1)
        for label, own in failed.items():
            other = failed.get("nearest", own)
            counts[label, p] += own.sum(), (other & ~own).sum(), (own & ~other).sum()
    failures = pd.DataFrame(
        [(*key, *values) for key, values in counts.items()],
        columns=["decoder", "p", "failures", "rescued", "spoilt"],
    )
    times = pd.DataFrame(
        [(layout.nodes, name, np.median(t), min(t), max(t), len(t)) for name, t in seconds.items()],
        columns=["K", "decoder", "seconds", "low", "high", "batches"],
    )
    return failures.astype({"decoder": object}), times


def thermal_successes(
    series: Series, entries: Sequence[Decoder], each: int, generator: np.random.Generator
) -> Iterator[dict[str, np.ndarray]]:
    """Each chain's successes on its readouts, and on z_g with independent flips at their rates."""
    piece, problem = series.thinned(each), series.problem
    rates = 1 - series.agreement()[0].mean(axis=0)
    independent = series.with_independent_errors(piece, generator)
    energy, readouts = float(problem.energy(series.target.spins)), np.bincount(piece.chain)
    for entry in entries:
        is_hit = reaches(
            problem, energy, entry.name, _options(entry, rates.mean().clip(1e-3, 0.45)), series.code
        )
        for noise, words in (("thermal", piece.words), ("independent", independent)):
            yield {
                "decoder": np.full(series.chains, entry.label),
                "noise": np.full(series.chains, noise),
                "chain": np.arange(series.chains),
                "readouts": readouts,
                "successes": np.bincount(piece.chain[is_hit(words)], minlength=series.chains),
            }


def thermal_table(chains: pd.DataFrame) -> pd.DataFrame:
    names = ["point", "beta", "gamma", "noise", "decoder"]
    rows = [
        (
            *key,
            *intervals.mean_share(own.successes / own.readouts, own.readouts.sum()),
            own.readouts.sum(),
        )
        for key, own in chains.groupby(names)
    ]
    return pd.DataFrame(rows, columns=[*names, "success", "low", "high", "chains", "readouts"])
