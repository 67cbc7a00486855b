"""The four energy spectra of a series, in the paper's classes of readouts."""

import numpy as np
import pandas as pd

from paritylab.kernels.bits import unpack
from paritylab.problems.energy import packed_energies
from paritylab.statistics.intervals import half_width
from paritylab.studies.landscape.series import CLASSES, Series

ENERGIES = ("H_phys", "H_loc", "H_pen", "H_logi")
BINS = 48


def _energies(series: Series, words: np.ndarray) -> list[np.ndarray]:
    """Compute the four energies. H_logi(Z*) has no β, and is NaN where the second vote is tied."""
    header = series.reader.header
    spins = unpack(words, series.layout.size)
    local = spins @ series.encoding.hamiltonian.local_fields
    penalty = series.layout.penalty(spins)
    estimate = series.two_vote(words)
    logical = np.where(estimate.valid, packed_energies(series.problem, estimate.logical), np.nan)
    return [header["beta"] * local + header["gamma"] * penalty, local, penalty, logical]


def _edges(series: Series) -> list[np.ndarray]:
    """Choose bins over each energy's range.

    Those of H_logi start at the target, and H_pen's at 0.
    """
    low, high = np.full(4, np.inf), np.full(4, -np.inf)
    low[3] = high[3] = series.target.energy
    for piece in series.pieces():
        energies = np.array(_energies(series, piece.words))
        low = np.fmin(low, np.fmin.reduce(energies, 1))
        high = np.fmax(high, np.fmax.reduce(energies, 1))
    edges = list(np.linspace(low - 1e-9, np.maximum(high, low + 0.1) + 1e-9, BINS + 1).T)
    edges[2] = np.arange(high[2] + 2) - 0.5
    return edges


def spectra(series: Series) -> pd.DataFrame:
    """Tabulate the share of readouts in each bin and class, with its interval over the chains."""
    edges = _edges(series)
    counts = [np.zeros((series.chains, len(CLASSES), len(e) - 1)) for e in edges]
    for piece in series.pieces():
        classes = series.classes(piece.words)
        for energies, edge, count in zip(
            _energies(series, piece.words), edges, counts, strict=True
        ):
            known = ~np.isnan(energies)
            bins = ((energies[known] - edge[0]) / (edge[1] - edge[0])).astype(int)
            cell = np.ravel_multi_index(
                (piece.chain[known], classes[known], bins), count.shape, "clip"
            )
            count += np.bincount(cell, minlength=count.size).reshape(count.shape)
    readouts = counts[0].sum(axis=(1, 2))
    parts = []
    for name, edge, count in zip(ENERGIES, edges, counts, strict=True):
        for index, label in enumerate(CLASSES):
            shares = count[:, index] / readouts[:, None]
            share = shares.mean(axis=0)
            half = half_width(shares)
            columns = {"energy": name, "group": label, "left": edge[:-1], "right": edge[1:]}
            bounds = {"low": (share - half).clip(0), "high": (share + half).clip(0, 1)}
            sizes = {"chains": series.chains, "readouts": int(readouts.sum())}
            parts.append(pd.DataFrame({**columns, "share": share, **bounds, **sizes}))
    return pd.concat(parts, ignore_index=True)
