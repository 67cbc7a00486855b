"""The decoder ``nearest``, which searches for the nearest code state without using the problem."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import as_it_stands, is_fixed
from paritylab.decoding.general.minimum_weight import are_alike
from paritylab.decoding.general.search import EXACT_IN_DOUBT, StateSearch
from paritylab.decoding.options import ErrorRates
from paritylab.decoding.triangle.lines import packed_lines
from paritylab.decoding.triangle.nearest import nearest_state
from paritylab.decoding.triangle.votes import vote_with_gaps
from paritylab.kernels.planes import from_planes

_LEAST_SHARE = 0.6  # With fewer of a triangle's spins, the general search finds nearer states.


@decoder("nearest", needs=Needs.CHECKS, sees=Sees.READOUT, follows_gauge=True)
def nearest(code: Code, *, error_rate: ErrorRates = None) -> Kernel:
    """Search for the code state that differs from the readout in the fewest spins."""
    layout = code.layout
    search = StateSearch(code.layout, error_rate)
    return lambda batch: code_states(
        layout, search.run(batch)[:, 0], is_fixed(layout, from_planes(batch.lost, batch.shots))
    )


@nearest.on(Needs.TRIANGLE)
def _on_the_triangle(code: Code, *, error_rate: np.ndarray | None) -> Kernel | None:
    layout = code.triangle
    if not are_alike(error_rate):
        return None
    return lambda batch: nearest_state(layout, packed_lines(layout, batch.spins, batch.shots))


@nearest.on(Needs.MANY_PAIRS)
def _with_gaps(code: Code, *, error_rate: np.ndarray | None) -> Kernel | None:
    """Search a triangle with lost spins, from lines whose gaps a vote has filled.

    A small code is left to the exhaustive search.
    """
    layout = code.triangle
    if not are_alike(error_rate) or layout.nodes - 1 <= EXACT_IN_DOUBT or code.share < _LEAST_SHARE:
        return None

    def decode(batch: Batch) -> PlaneEstimate:
        filled = as_it_stands(layout, batch).physical
        lines, lost = (packed_lines(layout, planes, batch.shots) for planes in (filled, batch.lost))
        found = nearest_state(
            layout, lines, lost, lines & ~lost | vote_with_gaps(lines, lost, 1) & lost
        )
        return found._replace(valid=is_fixed(layout, from_planes(batch.lost, batch.shots)))

    return decode
