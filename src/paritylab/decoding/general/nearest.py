"""The decoder ``nearest``, which searches for the nearest code state without using the problem."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import as_it_stands, is_fixed
from paritylab.decoding.general.search import EXACT_IN_DOUBT, StateSearch
from paritylab.decoding.triangle.lines import from_logical, packed_lines
from paritylab.decoding.triangle.nearest import nearest_state
from paritylab.decoding.triangle.votes import vote_with_gaps
from paritylab.decoding.triangle.weighted_descent import ENOUGH_STARTS, descend_with_weights
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.planes import from_planes, to_planes

_LEAST_SHARE = 0.6  # With fewer of a triangle's spins, the general search finds nearer states.


@decoder("nearest", needs=Needs.CHECKS, sees=Sees.READOUT, follows_gauge=True, uses_weights=True)
def nearest(code: Code) -> Kernel:
    """Search for the code state that differs from the readout in the fewest spins."""
    layout = code.layout
    search = StateSearch(layout)
    return lambda batch: code_states(
        layout, search.run(batch)[:, 0], is_fixed(layout, from_planes(batch.lost, batch.shots))
    )


@nearest.on(Needs.TRIANGLE)
def _on_the_triangle(code: Code) -> Kernel | None:
    layout = code.triangle
    if not code.has_equal_weights:
        return None
    return lambda batch: nearest_state(layout, packed_lines(layout, batch.spins, batch.shots))


def _with_shot_weights(layout: Triangle) -> Kernel:
    """Descend from the lines. Where few descents agree, a small code gets the general search."""
    search = StateSearch(layout)
    enough = ENOUGH_STARTS if layout.nodes - 1 <= EXACT_IN_DOUBT else 1

    def decode(batch: Batch) -> PlaneEstimate:
        states, arrivals = descend_with_weights(layout, batch)
        if len(in_doubt := np.flatnonzero(arrivals < enough)):
            states[in_doubt] = search.run(batch.take(in_doubt))[:, 0]
        found = from_logical(layout, to_planes(states, layout.nodes), batch.shots)
        return found._replace(valid=is_fixed(layout, from_planes(batch.lost, batch.shots)))

    return decode


@nearest.on(Needs.MANY_PAIRS)
def _with_gaps(code: Code) -> Kernel | None:
    """Search a triangle with lost spins, from lines whose gaps a vote has filled.

    A small code is left to the exhaustive search.
    """
    layout = code.triangle
    if code.share < _LEAST_SHARE:
        return None
    if code.has_shot_weights:
        return _with_shot_weights(layout)
    if not code.has_equal_weights or layout.nodes - 1 <= EXACT_IN_DOUBT:
        return None

    def decode(batch: Batch) -> PlaneEstimate:
        filled = as_it_stands(layout, batch).physical
        lines, lost = (packed_lines(layout, planes, batch.shots) for planes in (filled, batch.lost))
        found = nearest_state(
            layout, lines, lost, lines & ~lost | vote_with_gaps(lines, lost, 1) & lost
        )
        return found._replace(valid=is_fixed(layout, from_planes(batch.lost, batch.shots)))

    return decode
