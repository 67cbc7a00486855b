"""Prove that a state is nearest to a readout, so that a search can stop.

Every code state overrules at least one spin of each check that the readout violates. Let each such
check claim a share of its spins' costs, the same from each, and let no spin give more than it has.
Then no code state is nearer than the sum of the shares. If that is the state's own distance, the
state is nearest.
"""

from typing import NamedTuple

from paritylab.decoding.general.descent import Room
from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import pointer
from paritylab.problems.terms import Rows


class Checks(NamedTuple):
    spins_of_checks: Rows
    checks_of_spins: Rows


@helper
def is_provably_nearest(room: Room, checks: Checks, size: int) -> bool:
    """Test whether each overruled spin's cost is used up by checks where it is the only one."""
    gains, costs, left = pointer(room.gains), pointer(room.costs), pointer(room.unclaimed)
    starts = pointer(checks.spins_of_checks.starts)
    members = pointer(checks.spins_of_checks.entries)
    firsts, own = pointer(checks.checks_of_spins.starts), pointer(checks.checks_of_spins.entries)
    for spin in range(size):
        left[spin] = costs[spin]
    for spin in range(size):
        place = firsts[spin]
        while gains[spin] > 0 and left[spin]:
            if place == firsts[spin + 1]:
                return False
            check = own[place]
            share = left[spin]
            overruled = 0
            for k in range(starts[check], starts[check + 1]):
                share = min(share, left[members[k]])
                overruled = overruled + (gains[members[k]] > 0)
            if overruled == 1:
                for k in range(starts[check], starts[check + 1]):
                    left[members[k]] -= share
            place += 1
    return True
