"""Measure on one series what the claims about Figs. 9 to 16 need. NaN means "no such readout"."""

import numpy as np

from paritylab.decoding.general.bit_flip import bit_flip
from paritylab.decoding.general.spanning_tree import spanning_tree
from paritylab.decoding.triangle.iterated import iterated
from paritylab.kernels.bits import unpack
from paritylab.studies.landscape.series import Series, joined

READINGS = (iterated, bit_flip)  # Eq. 81 may take one sign at the end, or one in each round.
_ONLY_LOGICAL = 2  # The class of Fig. 13's readout: Z* is the target, and z* is no code state.


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if values.size else np.nan


def gains_from_decoding(series: Series) -> float:
    return _mean(series.classes(joined(list(series.pieces())).words) == _ONLY_LOGICAL)


def line_measures(series: Series) -> dict[str, float]:
    """Measure the worst spins and the best rows. Even chains choose them, and odd ones measure."""
    piece = joined(list(series.pieces()))
    layout = series.layout
    odd = piece.chain % 2 == 1
    right = series.errors(piece.words) > 0
    chosen, measured = right[~odd].mean(axis=0), right[odd].mean(axis=0)
    rows = np.column_stack(
        [series.is_target(series.two_vote(piece.words, n)) for n in range(layout.nodes)]
    )
    ranked = rows[~odd].mean(axis=0).argsort()
    best_line = layout.matrix(chosen).min(axis=1).argmax()

    # Fig. 14 compares the rows of one readout, which takes its overall noise out of the matter.
    clean = np.column_stack([right[:, layout.line(n)].all(axis=1) for n in range(layout.nodes)])
    mixed = clean.any(axis=1) & ~clean.all(axis=1)
    with_clean, with_errors = (
        (rows & kind)[mixed].sum(axis=1) / kind[mixed].sum(axis=1) for kind in (clean, ~clean)
    )
    return {
        "worst_spin": measured[chosen.argmin()],
        "best_row_minus_worst": _mean(rows[odd, ranked[-1]]) - _mean(rows[odd, ranked[0]]),
        "worst_spin_of_best_line": layout.matrix(measured)[best_line].min(),
        "right_lines_minus_others": _mean(with_clean - with_errors),
    }


def iteration_measures(series: Series, rounds: int) -> dict[str, float]:
    """Apply both readings of F^(n) to the readouts that are like that of Fig. 13."""
    words = joined(list(series.pieces())).words
    layout = series.layout
    words = words[series.classes(words) == _ONLY_LOGICAL]
    before = (series.errors(words) < 0).sum(axis=1)
    measures = {}
    for decoder in READINGS:
        name = decoder.name
        estimate = decoder.build(series.encoding, rounds=rounds).decode(words)
        after = (unpack(estimate.physical, layout.size) != series.ground).sum(axis=1)
        measures[f"{name}_change_in_errors"] = _mean(after - before)
        measures[f"{name}_reaches_target"] = _mean(series.is_target(estimate))
    return measures


def tree_measures(series: Series, rounds: int, generator: np.random.Generator) -> dict[str, float]:
    """Compare spanning trees with another decoder, and under independent noise."""
    piece = joined(list(series.pieces()))
    encoding = series.encoding
    energy = series.target.energy
    trees = spanning_tree.build(encoding).reaches(energy)
    iterating = iterated.build(encoding, rounds=rounds).reaches(energy)
    thermal = trees(piece.words)
    independent = trees(series.with_independent_errors(piece, generator))
    return {
        "iterated_minus_trees": iterating(piece.words).mean() - thermal.mean(),
        "trees_independent_minus_thermal": independent.mean() - thermal.mean(),
    }
