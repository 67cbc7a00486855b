"""Read the logical state off a basis: ``none`` and ``spanning-tree``."""

import numpy as np

from paritylab.decoding.general.graph import Graph
from paritylab.decoding.packed import PackedEstimate, WordDecoder
from paritylab.decoding.triangle.trees import MAX_TREES
from paritylab.encodings.elimination import NO_SPIN, Basis, eliminate, fix_symmetries, solve
from paritylab.kernels.bits import ONE, bit, pack, unpack, word_count
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer
from paritylab.problems.terms import Rows
from paritylab.support.checks import whole


def read_logical(
    graph: Graph, words: np.ndarray, lost: np.ndarray, order: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The state that the first independent spins of ``order`` give, lost ones last.

    Also whether the spins that were read are enough to fix it.
    """
    structure, is_fixed = graph.structure, np.ones(len(words), np.bool_)
    states = np.empty((len(words), word_count(structure.K)), np.uint64)
    orders = np.tile(np.arange(graph.size) if order is None else order, (2, 1)).astype(np.int32)
    bases = structure.first, Basis.empty(structure.K), Basis.empty(structure.K)
    _read(
        words,
        lost,
        orders,
        order is None,
        structure.rank,
        structure.terms,
        *bases,
        states,
        is_fixed,
    )
    return states, is_fixed


def is_fixed(graph: Graph, lost: np.ndarray) -> np.ndarray:
    fixed, rows = np.ones(len(lost), np.bool_), np.flatnonzero(lost.any(axis=1))
    if len(rows):
        fixed[rows] = read_logical(graph, lost[rows], lost[rows])[1]
    return fixed


def from_estimate(graph: Graph, physical: np.ndarray, lost: np.ndarray) -> PackedEstimate:
    """An estimate of every spin, which is valid if it is a code state."""
    logical = read_logical(graph, physical, np.zeros_like(lost))[0]
    valid = (graph.encode(logical) == physical).all(axis=1) & is_fixed(graph, lost)
    return PackedEstimate(physical, logical, valid)


def filled_in(graph: Graph, words: np.ndarray, lost: np.ndarray) -> np.ndarray:
    """The readouts, with the values that the other spins imply for the lost ones."""
    return words | graph.encode(read_logical(graph, words, lost)[0]) & lost if lost.any() else words


def none(graph: Graph) -> WordDecoder:
    return lambda words, lost: from_estimate(graph, filled_in(graph, words, lost), lost)


def spanning_tree(graph: Graph, *, trees: int = 101, seed: int = 0) -> WordDecoder:
    """Random bases vote on each logical spin. A tie goes to the first of them."""
    trees, seed = whole("trees", trees, 1, MAX_TREES), whole("seed", seed, 0)

    def decode(words: np.ndarray, lost: np.ndarray) -> PackedEstimate:
        generator, K = np.random.default_rng(seed), graph.structure.K
        votes = np.zeros((len(words), K), np.int16)
        for tree in range(trees):
            states, fixed = read_logical(graph, words, lost, generator.permutation(graph.size))
            votes += unpack(states, K) * np.int8(2 if tree or trees % 2 else 3)
        logical = pack(votes)
        return PackedEstimate(graph.encode(logical), logical, fixed)

    return decode


@kernel
def _read(
    words: np.ndarray,
    lost: np.ndarray,
    orders: np.ndarray,
    is_first: bool,
    rank: int,
    terms: Rows,
    first: Basis,
    shared: Basis,
    own: Basis,
    states: np.ndarray,
    fixed: np.ndarray,
) -> None:
    """Readouts without a loss share one basis, and each of the others gets its own."""
    size, width = orders.shape[1], states.shape[1]
    given, order, is_ready = pointer(orders[0]), pointer(orders[1]), is_first
    shared = first if is_first else shared
    for n in range(len(words)):
        gaps, any_lost = pointer(lost[n]), np.uint64(0)
        for w in range(lost.shape[1]):
            any_lost |= gaps[w]
        basis = own if any_lost else shared
        if any_lost or not is_ready:
            early, late = 0, size - 1
            for place in range(size):
                if bit(gaps, np.int64(given[place])) == ONE:
                    order[late], late = given[place], late - 1
                else:
                    order[early], early = given[place], early + 1
            eliminate(order, size, rank, terms, basis, width, False)
            is_ready |= not any_lost
            for spin in basis.spins:
                fixed[n] &= spin == NO_SPIN or bit(gaps, np.int64(spin)) != ONE
        solve(basis, pointer(words[n]), width, pointer(states[n]))
        fix_symmetries(first, width, pointer(states[n]))
