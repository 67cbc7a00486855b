"""Sample chains on the triangle and test their readouts for a hit, all in one compiled loop.

The lanes advance in short bursts. The readouts that are worth testing wait in a queue until there
are enough to fill the decoders' vectors. A lane whose chain has hit or ended takes the next chain.
"""

from typing import NamedTuple

import numpy as np

from paritylab.kernels.bits import ONE, pack, toggle
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount, shifted
from paritylab.kernels.planes import BLOCK
from paritylab.sampling.chains import Chains
from paritylab.sampling.lane_choice import LANES
from paritylab.sampling.lattice import LatticeEngine, run_lanes
from paritylab.sampling.lattice_cells import enter
from paritylab.sampling.lattice_tables import LaneMemory, Lattice, new_room
from paritylab.sampling.streams import STATE_WORDS
from paritylab.searching.hit_tests import AS_IT_STANDS, DOUBT, HIT, CompiledTest, judge
from paritylab.statistics.first_hits import NEVER

UNDECIDED = -1
_BURST = 256  # The most steps of a burst.
# The queue is tested when it holds this many readouts for each busy lane, or after this many flips.
_ENOUGH_READOUTS, _ENOUGH_FLIPS = 24, 4096
# What is kept about the chain in each lane.
_CHAIN, _DONE, _LAST_FLIP, _SYNDROME = range(4)


class _Queue(NamedTuple):
    readouts: np.ndarray  # Packed.
    origins: np.ndarray  # The chain and the step of each readout.
    verdicts: np.ndarray


def first_hits(
    chains: Chains, test: CompiledTest, length: int, stride: int = 1, stop_early: bool = True
) -> np.ndarray:
    """Find each chain's first hit among every ``stride``-th of its first ``length`` readouts.

    The result is a step from 1 on, ``NEVER``, or ``UNDECIDED`` if the test had a doubt before the
    chain's first certain hit. Without a decoder, every code state is tested. A timing run does not
    ``stop_early``, and notes no hits. The ``chains`` are left as they were.
    """
    assert isinstance(chains.engine, LatticeEngine)
    lattice, states = chains.engine.lattice, pack(chains.spins)
    most = BLOCK + LANES * _BURST
    queue = _Queue(
        np.empty((most, states.shape[1]), np.uint64),
        np.empty((most, 2), np.int64),
        np.empty(BLOCK, np.uint8),
    )
    first = np.full(len(states), NEVER)
    work = np.empty((LANES, 4), np.int64), np.empty(LANES * _BURST, np.int32)
    starts = chains.spins, chains.streams, states
    _search(
        lattice, new_room(lattice), test, queue, *starts, *work, length, stride, stop_early, first
    )
    return first


@helper
def _enqueue(queue: _Queue, place: int, state: Pointer, chain: int, step: int) -> None:
    width = queue.readouts.shape[1]
    for word in range(width):
        pointer(queue.readouts)[place * width + word] = state[word]
    pointer(queue.origins)[2 * place] = chain
    pointer(queue.origins)[2 * place + 1] = step


@helper
def _queue_readouts(
    queue: _Queue,
    waiting: int,
    lane: Pointer,
    state: Pointer,
    flips: Pointer,
    steps: int,
    stride: int,
) -> int:
    """Apply a lane's flips to its ``state``, and queue its readouts. Return the queue's length."""
    chain, done, last = lane[_CHAIN], lane[_DONE], lane[_LAST_FLIP]
    until_readout = stride - done % stride
    for step in range(steps):
        spin = np.int64(flips[step])
        toggle(state, spin, ONE)
        until_readout -= 1
        if until_readout == 0:
            until_readout = stride
            _enqueue(queue, waiting, state, chain, done + step + 1)
            # A flip that undoes the one before leads back to a readout that has been tested.
            waiting += (spin != last) | (stride > 1) | (done + step < 2)
        last = spin
    lane[_LAST_FLIP] = last
    return waiting


@helper
def _queue_code_states(
    queue: _Queue,
    waiting: int,
    lane: Pointer,
    state: Pointer,
    flips: Pointer,
    steps: int,
    keys: Pointer,
) -> int:
    """Do the same, but queue only the code states. It finds them as ``sampling.visits`` does."""
    syndrome, last = np.uint64(lane[_SYNDROME]), lane[_LAST_FLIP]
    for step in range(steps):
        spin = np.int64(flips[step])
        toggle(state, spin, ONE)
        syndrome ^= keys[spin]
        if syndrome == 0 and (spin != last or lane[_DONE] + step < 2):
            _enqueue(queue, waiting, state, lane[_CHAIN], lane[_DONE] + step + 1)
            waiting += 1
        last = spin
    lane[_SYNDROME], lane[_LAST_FLIP] = np.int64(syndrome), last
    return waiting


@helper
def _empty_queue(
    test: CompiledTest, queue: _Queue, waiting: int, first: Pointer, stop_early: bool
) -> None:
    """Test the queued readouts. A chain's readouts are in order, so its first verdict counts."""
    verdicts = pointer(queue.verdicts)
    for start in range(0, waiting, BLOCK):
        count = min(BLOCK, waiting - start)
        judge(test, queue.readouts[start : start + count], verdicts)
        origins = shifted(pointer(queue.origins), 2 * start)
        for n in range(count):
            is_final = verdicts[n] == DOUBT or (verdicts[n] == HIT and stop_early)
            if is_final and first[origins[2 * n]] == NEVER:
                first[origins[2 * n]] = origins[2 * n + 1] if verdicts[n] == HIT else UNDECIDED


@kernel
def _search(
    lattice: Lattice,
    room: LaneMemory,
    test: CompiledTest,
    queue: _Queue,
    spins: np.ndarray,
    streams: np.ndarray,
    states: np.ndarray,
    lanes: np.ndarray,
    flips: np.ndarray,
    length: int,
    stride: int,
    stop_early: bool,
    first: np.ndarray,
) -> None:
    """Run every chain until it hits or ends, and write the step of each first hit to ``first``."""
    chains, size = spins.shape
    keys, found = pointer(test.keys), pointer(first)
    started = waiting = untested_flips = np.int64(0)
    for number in range(LANES):
        pointer(lanes)[4 * number + _DONE] = length
    while True:
        busy = longest = np.int64(0)
        for number in range(LANES):
            lane = shifted(pointer(lanes), 4 * number)
            if lane[_DONE] >= length or found[lane[_CHAIN]] != NEVER:
                if started == chains:
                    continue
                own = shifted(pointer(spins), started * size)
                enter(lattice, room, number, own, shifted(pointer(streams), started * STATE_WORDS))
                syndrome = np.uint64(0)
                for spin in range(size):
                    syndrome ^= keys[spin] * np.uint64(own[spin] < 0)
                lane[_CHAIN], lane[_DONE], lane[_SYNDROME] = started, 0, np.int64(syndrome)
                started += 1
            busy |= 1 << number
            longest = max(longest, length - lane[_DONE])
        running = popcount(np.uint64(busy))
        if waiting >= _ENOUGH_READOUTS * running or untested_flips >= _ENOUGH_FLIPS:
            _empty_queue(test, queue, waiting, found, stop_early)
            if not busy:
                return
            waiting = untested_flips = np.int64(0)
            continue

        steps = min(int(longest), _BURST)
        if test.method != AS_IT_STANDS:  # The readouts should fit into one block.
            steps = min(steps, stride * min(32, int(BLOCK - waiting) // int(running)))
        run_lanes(lattice, room, busy, pointer(flips), steps)
        untested_flips += steps * running
        for number in range(LANES):
            if busy >> number & 1:
                lane = shifted(pointer(lanes), 4 * number)
                state = shifted(pointer(states), lane[_CHAIN] * states.shape[1])
                own_flips = shifted(pointer(flips), number * steps)
                used = min(steps, length - lane[_DONE])
                if test.method == AS_IT_STANDS:
                    waiting = _queue_code_states(queue, waiting, lane, state, own_flips, used, keys)
                else:
                    waiting = _queue_readouts(queue, waiting, lane, state, own_flips, used, stride)
                lane[_DONE] += used
