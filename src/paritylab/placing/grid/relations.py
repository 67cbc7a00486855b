"""Linear algebra over GF(2) on labels. A label is the bit mask of a qubit's logical spins.

A *relation* is a set of terms whose labels XOR to zero. It is held as a bit mask over the terms.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def relations_of(labels: Sequence[int]) -> list[int]:
    """Find, for each term that follows from earlier ones, its relation with the earliest."""
    rows: dict[int, tuple[int, int]] = {}
    found = []
    for n, label in enumerate(labels):
        terms = 1 << n
        while label and (row := rows.get(label.bit_length())):
            label, terms = label ^ row[0], terms ^ row[1]
        if label:
            rows[label.bit_length()] = label, terms
        else:
            found.append(terms)
    return found


def shortest(relations: Sequence[int]) -> list[int]:
    """Shorten the relations, keeping their span, until adding one to another shortens none."""
    rows = list(relations)
    is_changed = True
    while is_changed:
        is_changed = False
        for a, b in permutations(range(len(rows)), 2):
            if (rows[a] ^ rows[b]).bit_count() < rows[a].bit_count():
                rows[a] = rows[a] ^ rows[b]
                is_changed = True
    return rows


def separate_parts(labels: Sequence[int]) -> list[list[int]]:
    """Split the labels into groups that share no relation, and so can be placed apart."""
    groups: list[int] = []
    for relation in relations_of(labels):
        joined = [group for group in groups if group & relation]
        groups = [group for group in groups if not group & relation] + [relation | sum(joined)]
    alone = ((1 << len(labels)) - 1) ^ sum(groups)
    masks = sorted([*groups, *(1 << n for n in bits_of(alone))], key=lambda mask: mask & -mask)
    return [[labels[n] for n in bits_of(mask)] for mask in masks]


def coordinates(labels: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return the earliest independent labels, and every label as a mask over them."""
    relations = {relation.bit_length() - 1: relation for relation in relations_of(labels)}
    basis = [n for n in range(len(labels)) if n not in relations]
    place = {term: n for n, term in enumerate(basis)}
    masks = (relations[n] ^ 1 << n if n in relations else 1 << n for n in range(len(labels)))
    return [labels[n] for n in basis], [sum(1 << place[t] for t in bits_of(m)) for m in masks]


def reduced_basis(labels: Sequence[int]) -> dict[int, int]:
    """Find a basis of the labels in which each has a highest bit that no other has, by that bit."""
    basis: dict[int, int] = {}
    for label in labels:
        for pivot, row in basis.items():
            label ^= row * (label >> pivot & 1)
        if label:
            top = label.bit_length() - 1
            basis = {pivot: row ^ label * (row >> top & 1) for pivot, row in basis.items()}
            basis[top] = label
    return basis
