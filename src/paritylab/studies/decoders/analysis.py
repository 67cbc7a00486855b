"""Decoders side by side: under independent flips, and on thermal readouts.

Under flips each readout comes from a random code state, and so is in a random gauge already.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paritylab.decoding.decoder import Sees
from paritylab.decoding.gauges import for_comparison
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle
from paritylab.io.stored import parquet
from paritylab.statistics import intervals
from paritylab.studies.decoders.settings import EXACT_UP_TO
from paritylab.studies.landscape.hits import chosen
from paritylab.studies.landscape.series import Series
from paritylab.studies.landscape.settings import DecoderChoice


def _options(choice: DecoderChoice, error_rate: float) -> dict[str, Any]:
    """Return a decoder's options. It is told the mean error rate unless the config gives one."""
    told = {"error_rate": error_rate} if "error_rate" in chosen(choice).options else {}
    return told | choice.options


def layout_failures(
    reader: parquet.Reader, layout: Layout, choices: Sequence[DecoderChoice]
) -> parquet.Columns:
    """Count failures at each p on another layout. The exact reference runs only if it is small."""
    failures: Counter[tuple[str, float]] = Counter()
    for piece in reader.pieces():
        p = float(piece["p"][0])
        for choice in choices:
            if layout.K <= EXACT_UP_TO or not chosen(choice).exhaustive:
                decoder = chosen(choice).build(Encoding(layout), True, **_options(choice, p))
                out = decoder.decode(piece["readout"], piece["lost"])
                failed = ~out.valid | (out.physical != piece["sent"]).any(axis=1)
                failures[choice.label, p] += int(failed.sum())
    decoders, rates = map(np.array, zip(*failures, strict=True))
    return {"decoder": decoders, "p": rates, "failures": np.array(list(failures.values()))}


def flip_failures(
    reader: parquet.Reader, entries: Sequence[DecoderChoice]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Count failures at each p, and time each decoder.

    A readout with no state is a failure.

    There is no problem here, so decoders that need one are left out. ``rescued`` counts the
    readouts on which a decoder succeeds and ``nearest`` fails, and ``spoilt`` counts the reverse.
    """
    layout = Triangle(reader.header["K"])
    entries = [entry for entry in entries if chosen(entry).sees is Sees.READOUT]
    counts: dict[tuple[str, float], np.ndarray] = defaultdict(lambda: np.zeros(3, int))
    seconds = defaultdict(list)
    for piece in reader.pieces():
        p = float(piece["p"][0])
        words = piece["readout"]
        failed = {}
        for entry in entries:
            decoder = chosen(entry).build(Encoding(layout), **_options(entry, p))
            decoder.decode(words[:8])  # Load the kernels before the clock starts.
            started = time.process_time()
            out = decoder.decode(words, physical=False)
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
    series: Series, entries: Sequence[DecoderChoice], each: int, generator: np.random.Generator
) -> Iterator[dict[str, np.ndarray]]:
    """Count each chain's successes on its readouts, and on z_g with independent flips."""
    piece = series.thinned(each)
    problem = series.problem
    rates = 1 - series.agreement()[0].mean(axis=0)
    independent = series.with_independent_errors(piece, generator)
    energy = float(problem.energy(series.target.spins))
    readouts = np.bincount(piece.chain)
    for entry in entries:
        options = _options(entry, rates.mean().clip(1e-3, 0.45))
        is_hit = for_comparison(chosen(entry), series.encoding, **options).reaches(energy)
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
