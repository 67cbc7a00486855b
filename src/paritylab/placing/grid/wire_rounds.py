"""Share the work of the wire search among its plans."""

import numpy as np

from paritylab.placing.grid.part import Part
from paritylab.placing.grid.patch import Patch
from paritylab.placing.grid.wire_kernels import FEWEST_WIRES, MOST_WIRES, WIDEST_BEAM
from paritylab.placing.grid.wires import WirePlan, wire_work

# The wire search is tried if a patch has so many qubits for each term. A wide beam saves up to a
# quarter of a pilot's qubits.
_WORTH_WIRING, _PROMISING = 1.8, 1.35
_SHARE_OF_BASES, _SHARE_OF_PILOTS, _MOST_WIRE_PLANS = 0.2, 0.1, 16
_NARROWEST_BEAM, _PILOT_BEAM = 4, 200


def wired(part: Part, best: Patch, work: float, is_upright: bool) -> Patch:
    """Try to improve on ``best`` by the wire search, which suits terms with many relations.

    Several plans get a narrow beam. The best of them gets a wide one, if it is promising.
    """
    terms, rank = len(part.labels), part.rank
    if not FEWEST_WIRES <= rank < MOST_WIRES or len(best.labels) < _WORTH_WIRING * terms:
        return best
    a_state = wire_work(terms, rank)
    work += part.spare_work
    start = part.triangle.basis if part.triangle and len(part.triangle.basis) == rank else None
    size = min(_PILOT_BEAM, int(_SHARE_OF_PILOTS * work / 2 / a_state))
    if size < _NARROWEST_BEAM:
        return best
    count = int(np.clip(_SHARE_OF_PILOTS * work / (size * a_state), 1, _MOST_WIRE_PLANS))
    steps = int(_SHARE_OF_BASES * work / count / (4 * terms + 100))
    plans = dict[int, WirePlan]()

    def pilot(n: int) -> Patch:
        plans[n] = WirePlan.annealed(part.labels, start, steps, f"{part.name} wires", n)
        return plans[n].search(size, is_upright)

    pilots = part.searched(pilot, list(range(count)), (_SHARE_OF_PILOTS + _SHARE_OF_BASES) * work)
    ranked = sorted(pilots, key=lambda n: pilots[n].cost)
    found = [pilots[ranked[0]]]
    if len(found[0].labels) < _PROMISING * len(best.labels):
        rest = (1 - _SHARE_OF_PILOTS - _SHARE_OF_BASES) * work
        finalists = ranked[: max(1, int(rest / (WIDEST_BEAM * a_state)))]
        wide = int(min(WIDEST_BEAM, rest / a_state))
        found += part.searched(
            lambda n: plans[n].search(wide, is_upright), finalists, rest
        ).values()
    smallest = min(found, key=lambda patch: patch.cost)
    return smallest if len(smallest.labels) < len(best.labels) else best
