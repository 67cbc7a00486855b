"""Find short checks of a layout, and among them a complete set.

With any basis, each other spin is a product of basis spins, and so gives a check. A basis that
grows outward from one logical spin gives short checks near it; on a graph these are the cycles of
a breadth-first tree, among which is a shortest complete set (Horton). So many such bases are tried,
each spin keeps the shortest checks that it is given, and these are taken in order of length.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from paritylab.encodings.elimination import Basis, Structure, eliminate, lowest_bit, read_spin
from paritylab.encodings.span import Check, Span
from paritylab.kernels.bits import ONE
from paritylab.kernels.jit import helper, kernel
from paritylab.kernels.lanes import Pointer, pointer, popcount
from paritylab.problems.terms import Rows

_KEPT = 6  # For each spin.
_ROOM = 1 << 23  # For the spins of all the checks that are kept.
_UNFILLED = 1 << 30


@helper
def _levels(root: int, terms: Rows, lines: Rows, queue: Pointer, levels: Pointer, K: int) -> None:
    """Find each logical spin's distance from the root. Disconnected parts come afterwards."""
    starts, members = pointer(terms.starts), pointer(terms.entries)
    firsts = pointer(lines.starts)
    spins = pointer(lines.entries)
    done = 0
    queued = 0
    for v in range(K):
        levels[v] = -1
    for step in range(K):
        if levels[(root + step) % K] < 0:
            queue[queued] = (root + step) % K
            levels[(root + step) % K] = 0
            queued = queued + 1
        while done < queued < K:
            v = queue[done]
            done = done + 1
            for n in range(firsts[v], firsts[v + 1]):
                for k in range(starts[spins[n]], starts[spins[n] + 1]):
                    if levels[members[k]] < 0:
                        queue[queued] = members[k]
                        levels[members[k]] = levels[v] + 1
                        queued += 1


@kernel
def _depths(root: int, terms: Rows, lines: Rows, work: np.ndarray, out: np.ndarray) -> None:
    """Give each physical spin a sort key: its farthest logical spin, and then the others."""
    levels, starts, members = pointer(work[1]), pointer(terms.starts), pointer(terms.entries)
    _levels(root, terms, lines, pointer(work[0]), levels, work.shape[1])
    for spin in range(len(out)):
        farthest = nearness = 0
        for k in range(starts[spin], starts[spin + 1]):
            farthest = max(farthest, levels[members[k]])
        for k in range(starts[spin], starts[spin + 1]):
            nearness += levels[members[k]] == farthest
        out[spin] = 4 * farthest + min(nearness, 3)


@kernel
def _collect(
    order: np.ndarray,
    rank: int,
    terms: Rows,
    basis: Basis,
    words: np.ndarray,
    lengths: np.ndarray,
    names: np.ndarray,
    checks: np.ndarray,
) -> None:
    """Keep each spin's check in that basis, if it is new and among the spin's shortest.

    The XOR of ``words`` over a check is its name, and zero for one that is not wanted.
    """
    width = basis.reads.shape[1]
    column = pointer(basis.spare)
    spins = pointer(basis.spins)
    starts, members, reads = pointer(terms.starts), pointer(terms.entries), pointer(basis.reads)
    eliminate(pointer(order), len(order), rank, terms, basis, width, False)
    for spin in range(len(order)):
        read_spin(spin, starts, members, reads, width, column)
        group = spin % len(lengths)
        slot = 0
        length = 1
        name = words[spin]
        for w in range(width):
            length += popcount(column[w])
        for other in range(_KEPT):
            slot = other if lengths[group, other] > lengths[group, slot] else slot
        if length > min(lengths[group, slot], checks.shape[2]):
            continue
        for write in range(2):
            place = 1
            for w in range(width):
                word = column[w]
                while word:
                    other = spins[64 * w + lowest_bit(word)]
                    if write:
                        checks[group, slot, place] = other
                    else:
                        name ^= words[other]
                    word = word & (word - ONE)
                    place = place + 1
            if write:
                checks[group, slot, 0] = spin
                lengths[group, slot] = length
                names[group, slot] = name
            # Among equally short checks, keep the ones with the lowest names, which is a fair draw.
            is_known = name == 0 or (length == lengths[group, slot] and name >= names[group, slot])
            for other in range(_KEPT):
                is_known |= names[group, other] == name
            if is_known:
                break


def _candidates(
    structure: Structure, words: np.ndarray, longest: int, generator: np.random.Generator
) -> list[list[Check]]:
    """List the shortest checks of each spin, or group of spins, in order of length."""
    K, size, terms = structure.K, structure.size, structure.terms
    groups = min(size, max(1, _ROOM // (_KEPT * longest)))
    lengths = np.full((groups, _KEPT), _UNFILLED)
    names = np.zeros((groups, _KEPT), np.uint64)
    checks, basis = np.empty((groups, _KEPT, longest), np.int32), Basis.empty(K)
    work, depths = np.empty((2, K), np.int64), np.empty(size, np.int16)
    trials = min(max(K, 200), max(24, 3_000_000 // size))
    for root in np.resize(generator.permutation(K), trials).tolist():
        _depths(root, terms, structure.lines, work, depths)
        shuffled = generator.permutation(size).astype(np.int32)
        order = shuffled[np.argsort(depths[shuffled], kind="stable")]
        _collect(order, structure.rank, terms, basis, words, lengths, names, checks)
    return [
        sorted(
            (
                tuple(sorted(check[:n].tolist()))
                for check, n in zip(*own, strict=True)
                if n < _UNFILLED
            ),
            key=len,
        )
        for own in zip(checks, lengths, strict=True)
    ]


def _shortest_first(groups: Iterable[list[Check]]) -> Iterator[Check]:
    """Order checks by length, and among equal lengths take each spin's first before a second."""
    ranked = sorted((len(check), n, check) for own in groups for n, check in enumerate(own))
    return iter(dict.fromkeys(check for _, _, check in ranked))


def short_checks(structure: Structure) -> list[list[Check]]:
    """Find a few of the shortest checks of each spin."""
    generator = np.random.default_rng(0)
    longest = min(structure.rank + 1, max(8, _ROOM // (_KEPT * structure.size)))
    return _candidates(structure, Span(structure).witnesses(generator), longest, generator)


def completion(structure: Structure, span: Span, short: list[list[Check]]) -> list[Check]:
    """Find short independent checks that complete ``span``, and add them to it."""
    generator = np.random.default_rng(1)
    found = span.extend(_shortest_first(short))
    while span.missing:
        more = _candidates(structure, span.witnesses(generator), structure.rank + 1, generator)
        found += span.extend(_shortest_first(more))
    return sorted(found, key=lambda check: (len(check), check))
