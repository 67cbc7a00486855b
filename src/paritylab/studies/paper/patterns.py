"""Matrices for the figures of marginals, galleries and examples, as long tables."""

import numpy as np
import pandas as pd

from paritylab.decoding.triangle.iterated import iterated
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import unpack
from paritylab.plotting.cells import cells, empty
from paritylab.statistics.intervals import half_width
from paritylab.studies.landscape.series import Piece, Series

GALLERIES = {"any readout": (0, 1, 2, 3), "z* is a code state": (0, 1), "Z* is the target": (0, 2)}
GALLERY_SIZE = 10


def syndrome_matrix(layout: Triangle, physical: np.ndarray) -> np.ndarray:
    matrix = np.full((layout.nodes - 1, layout.nodes - 1), np.nan)
    matrix[layout.corners] = layout.syndromes(physical)
    return matrix


def marginals(series: Series) -> pd.DataFrame:
    shares, readouts = series.agreement()
    mean = shares.mean(axis=0)
    half = half_width(shares)
    table = cells("marginals", series.layout.matrix(mean), chains=series.chains, readouts=readouts)
    for name, bound in (("low", mean - half), ("high", mean + half)):
        table[name] = series.layout.matrix(bound.clip(0, 1)).ravel()
    return table


def _logical_errors(series: Series, physical: np.ndarray) -> np.ndarray:
    """Compute E(Z) in row i, for Z = sign of row i of z*z* with spin i right. A tie gives 0."""
    errors = series.layout.matrix(physical * series.ground).astype(int)
    return np.sign(errors @ errors)


def gallery(series: Series) -> pd.DataFrame:
    """Tabulate e(z*), E(Z*) and S(z*) for the readouts with the smallest lots in each class."""
    layout = series.layout
    parts = []
    chosen = series.examples(list(GALLERIES.values()), GALLERY_SIZE)
    for name, piece in zip(GALLERIES, chosen, strict=True):
        estimates = unpack(series.two_vote(piece.words).physical, layout.size)
        if not len(estimates):
            parts.append(empty("errors", group=name))
        for n, z in enumerate(estimates):
            labels = {"group": name, "item": n, "chain": piece.chain[n], "step": piece.step[n]}
            parts += [
                cells("errors", layout.matrix(z * series.ground), **labels),
                cells("logical errors", _logical_errors(series, z)[0], **labels),
                cells("syndromes", syndrome_matrix(layout, z), **labels),
            ]
    return pd.concat(parts, ignore_index=True)


def example(series: Series) -> Piece:
    """Choose the readout of smallest lot whose Z* is the target though z* is no code state."""
    return series.examples([(2,)], 1)[0]


def two_vote_example(series: Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Make the tables of Figs. 13 and 14."""
    piece = example(series)
    layout = series.layout
    if not len(piece.words):
        return empty("readout"), empty("readout")
    r = unpack(piece.words, layout.size)[0]
    z = unpack(series.two_vote(piece.words).physical, layout.size)[0]
    target = layout.matrix(series.ground)
    rows = _logical_errors(series, z)
    first = {
        "target": target,
        "logical target": target[0],
        "readout": layout.matrix(r),
        "logical estimate": rows[0] * target[0],
        "errors": layout.matrix(r * series.ground),
        "logical errors": rows[0],
    }
    second = {
        "first vote": layout.matrix(z * series.ground),
        "second vote": rows * target,
        "second vote errors": rows,
    }
    labels = {"chain": piece.chain[0], "step": piece.step[0]}
    tables = [pd.concat(cells(k, v, **labels) for k, v in t.items()) for t in (first, second)]
    return tables[0], tables[1]


def after_rounds(series: Series, words: np.ndarray, rounds: int) -> np.ndarray:
    """Compute z*(n) of packed readouts, as spins."""
    estimate = iterated.build(series.encoding, rounds=rounds).decode(words)
    return unpack(estimate.physical, series.encoding.size)


def rounds_example(series: Series, rounds: int, group: str) -> pd.DataFrame:
    piece = example(series)
    layout = series.layout
    if not len(piece.words):
        return empty("errors", group=group)
    parts = []
    for n in range(rounds + 1):
        z = after_rounds(series, piece.words, n)[0]
        labels = {"group": group, "item": n, "chain": piece.chain[0], "step": piece.step[0]}
        parts.append(cells("errors", layout.matrix(z * series.ground), **labels))
        parts.append(cells("syndromes", syndrome_matrix(layout, z), **labels))
    return pd.concat(parts)


def errors_by_round(series: Series, rounds: int) -> np.ndarray:
    """Average the wrong spins and violated plaquettes over each chain: (chains, rounds + 1, 2)."""
    piece = series.thinned(2000)
    means = np.empty((series.chains, rounds + 1, 2))
    for n in range(rounds + 1):
        z = after_rounds(series, piece.words, n)
        for kind, counts in enumerate(((z != series.ground).sum(axis=1), series.layout.penalty(z))):
            means[:, n, kind] = np.bincount(piece.chain, counts) / np.bincount(piece.chain)
    return means


def rounds_trend(series: Series, rounds: int, group: str) -> pd.DataFrame:
    means = errors_by_round(series, rounds)
    value = means.mean(axis=0)
    half = half_width(means)
    return pd.DataFrame(
        {"panel": panel, "group": group, "item": n, "value": value[n, kind], "chains": len(means)}
        | {"low": max(0, value[n, kind] - half[n, kind]), "high": value[n, kind] + half[n, kind]}
        for kind, panel in enumerate(("wrong spins", "violated plaquettes"))
        for n in range(rounds + 1)
    )
