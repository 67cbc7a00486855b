"""Draw tickets for eight chains at once, with one chain in each lane of a vector.

The draws are those of ``weighted_choice``. The code is target-neutral LLVM, so that it runs on
every CPU and gives the same chains on all.
"""

from itertools import accumulate
from typing import Any

from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic

from paritylab.kernels.jit import helper
from paritylab.kernels.lanes import WIDTH, Lanes, Pointer, load, shifted, splat, store

LANES = 8
_COUNTS = Lanes(types.int32)
_I32, _I64 = ir.IntType(32), ir.IntType(64)
_VECTOR, _HALF, _WIDE = ir.VectorType(_I32, LANES), ir.VectorType(_I32, 4), ir.VectorType(_I64, 4)


@helper
def next_words(streams: Pointer) -> None:
    """Do what ``next_word`` does to states (4, LANES), and write the words in a fifth row."""
    for lane in range(0, LANES, WIDTH):
        own = shifted(streams, lane)
        a, b, c, counter = (
            load(own, 0),
            load(own, LANES),
            load(own, 2 * LANES),
            load(own, 3 * LANES),
        )
        word = a + b + counter
        store(own, 0, b ^ (b >> splat(own, 11)))
        store(own, LANES, c + (c << splat(own, 3)))
        store(own, 2 * LANES, ((c << splat(own, 24)) | (c >> splat(own, 40))) + word)
        store(own, 3 * LANES, counter + splat(own, 1))
        store(own, 4 * LANES, word)


def _load(builder: Any, base: Any, index: Any, vector: Any) -> Any:
    return builder.load(builder.bitcast(builder.gep(base, [index]), vector.as_pointer()), align=4)


def _running_sums(builder: Any, counts: list[Any]) -> tuple[list[list[Any]], list[Any]]:
    """Return the running sums of sixteen vectors within each four, and those of the fours."""
    fours = [list(accumulate(counts[k : k + 4], builder.add)) for k in range(0, 16, 4)]
    return fours, list(accumulate((four[-1] for four in fours), builder.add))


def _pick(builder: Any, fours: list[list[Any]], ends: list[Any], ticket: Any) -> list[Any]:
    """Find the owner of each lane's ticket, and how many of the owner's tickets follow it."""
    owner, start, sums = _VECTOR(12), ends[2], fours[3]
    for k in (2, 1, 0):
        is_before = builder.icmp_signed(">", ends[k], ticket)
        owner = builder.select(is_before, _VECTOR(4 * k), owner)
        start = builder.select(is_before, ends[k - 1] if k else _VECTOR(0), start)
        sums = [builder.select(is_before, *pair) for pair in zip(fours[k], sums, strict=True)]
    left = builder.add(start, builder.not_(ticket))
    after = builder.add(left, sums[3])
    for running in sums[:3]:
        beyond = builder.add(left, running)  # Negative while the owner is still to come.
        owner = builder.add(owner, builder.lshr(beyond, _VECTOR(31)))
        after = builder.select(builder.icmp_unsigned("<", beyond, after), beyond, after)
    return [owner, after]


def _scaled(builder: Any, words: Any, bounds: Any, first: int) -> Any:
    """Compute ``scaled_below`` for four lanes. The results are the odd elements of the vector."""
    word = _load(builder, words, _I64(first), _WIDE)
    own = builder.shuffle_vector(bounds, bounds, _HALF([*range(first, first + 4)]))
    bound = builder.zext(own, _WIDE)
    low = builder.mul(builder.and_(word, _WIDE(2**32 - 1)), bound)
    high = builder.mul(builder.lshr(word, _WIDE(32)), bound)
    return builder.bitcast(builder.add(high, builder.lshr(low, _WIDE(32))), _VECTOR)


@intrinsic
def draw_of_16(typing: Any, counts: Any, words: Any) -> Any:
    """Turn each lane's random word into a ticket among ``counts`` (16, LANES), and pick its owner.

    In each lane, this is ``pick_of_16(counts, scaled_below(word, sum(counts)))``.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        rows = [_load(builder, args[0], _I64(k * LANES), _VECTOR) for k in range(16)]
        fours, ends = _running_sums(builder, rows)
        halves = [_scaled(builder, args[1], ends[3], first) for first in (0, 4)]
        tickets = builder.shuffle_vector(*halves, _VECTOR([*range(1, 2 * LANES, 2)]))
        picked = _pick(builder, fours, ends, tickets)
        return context.make_tuple(builder, signature.return_type, picked)

    return types.UniTuple(_COUNTS, 2)(counts, words), generate


def _columns(builder: Any, quarters: list[Any]) -> list[Any]:
    """Transpose eight vectors of four numbers into four vectors of eight."""

    def mixed(a: Any, b: Any, order: list[int]) -> Any:
        return builder.shuffle_vector(a, b, _VECTOR(order + [lane + 4 for lane in order]))

    a, b, c, d = (mixed(quarters[k], quarters[k + 4], [0, 1, 2, 3]) for k in range(4))
    return [
        mixed(mixed(a, b, singles), mixed(c, d, singles), doubles)
        for singles in ([0, 8, 1, 9], [2, 10, 3, 11])
        for doubles in ([0, 1, 8, 9], [2, 3, 10, 11])
    ]


@intrinsic
def each_pick_of_16(typing: Any, nodes: Any, size: Any, groups: Any, tickets: Any) -> Any:
    """Compute ``pick_of_16(nodes[lane·size + 16·groups[lane] :], tickets[lane])`` in each lane."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        starts = []
        for lane in map(_I64, range(LANES)):
            group = builder.zext(builder.load(builder.gep(args[2], [lane])), _I64)
            first = builder.add(builder.mul(lane, args[1]), builder.shl(group, _I64(4)))
            starts.append(builder.gep(args[0], [first]))
        counts = []
        for offset in map(_I64, range(0, 16, 4)):
            counts += _columns(builder, [_load(builder, start, offset, _HALF) for start in starts])
        picked = _pick(builder, *_running_sums(builder, counts), args[3])
        return context.make_tuple(builder, signature.return_type, picked)

    return types.UniTuple(_COUNTS, 2)(nodes, types.intp, groups, _COUNTS), generate
