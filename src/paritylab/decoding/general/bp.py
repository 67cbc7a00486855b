"""The decoder ``bp``: belief propagation."""

from functools import lru_cache

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import as_it_stands, filled_in
from paritylab.decoding.general.beliefs import Layers, beliefs
from paritylab.decoding.options import Rounds
from paritylab.decoding.triangle.beliefs import MAX_NODES, propagation
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack
from paritylab.kernels.planes import to_planes

_TIE_BREAK = 0.05
_SUREST = 80  # The odds of a greater weight would not fit into a float32.
_LEAST_SHARE = 0.4  # With fewer of a triangle's spins, short checks do as well as all its triples.


@lru_cache(maxsize=8)
def _shuffled_checks(layout: Layout) -> Layers:
    short = (check for own in layout.short_checks for check in own)
    every = sorted({tuple(sorted(check)) for check in (*layout.complete_checks, *short)})
    order = np.random.default_rng(0).permutation(len(every))
    return Layers.of([every[n] for n in order], layout.size)


@decoder(
    "bp",
    needs=Needs.CHECKS,
    sees=Sees.READOUT,
    follows_gauge=True,
    uses_weights=True,
    error_rate=0.1,
)
def bp(code: Code, *, rounds: Rounds = 5) -> Kernel:
    """Run product-sum belief propagation on short checks, and stop at a code state.

    The checks take turns in a shuffled order. More checks are used than are independent, so each
    message is weighted by the share that are, as in tree-reweighted propagation. Spins that the
    checks cannot tell apart would stay undecided, so their log-odds are made to differ slightly.
    """
    layout = code.layout
    tilts = 1 + _TIE_BREAK * np.random.default_rng(0).random(layout.size)

    def decode(batch: Batch) -> PlaneEstimate:
        batch = batch._replace(spins=filled_in(layout, batch))
        layers = _shuffled_checks(layout)
        weight = (layout.size - layout.structure.rank) / max(len(layers.checks.lengths), 1)
        priors = np.exp((batch.known_weights * tilts).clip(-_SUREST, _SUREST))
        wrong = pack(beliefs(layers, batch, priors, rounds, weight=weight) - 1)
        return as_it_stands(
            layout, batch._replace(spins=batch.spins ^ to_planes(wrong, layout.size))
        )

    return decode


@bp.on(Needs.MANY_PAIRS)
def _on_a_triangle(code: Code, *, rounds: int) -> Kernel | None:
    if code.triangle.nodes > MAX_NODES or code.share < _LEAST_SHARE:
        return None
    return propagation(code.triangle, rounds)
