"""Seeded layouts of the kinds that chips have, for studies, tests and benchmarks."""

from itertools import combinations

import numpy as np

from paritylab.encodings.layout import Layout


def holed_triangle(K: int, holes: int, seed: int = 0) -> Layout:
    """Build a triangle from which random spins are missing."""
    pairs = list(combinations(range(K), 2))
    kept = np.sort(np.random.default_rng(seed).permutation(len(pairs))[holes:])
    return Layout([pairs[n] for n in kept], variables=range(K))


def regular(K: int, degree: int, seed: int = 0) -> Layout:
    """Build a graph from random rings, so that each spin has about ``degree`` neighbours."""
    generator = np.random.default_rng(seed)
    rings = [generator.permutation(K).tolist() for _ in range(degree // 2)]
    return Layout(sorted({tuple(sorted((r[n - 1], r[n]))) for r in rings for n in range(K)}))


def mixed_order(K: int, counts: tuple[int, ...], seed: int = 0) -> Layout:
    """Build a layout with ``counts[n]`` different random terms of n + 1 spins."""
    generator = np.random.default_rng(seed)
    terms = []
    for order, count in enumerate(counts, 1):
        found: set[tuple[int, ...]] = set()
        while len(found) < count:
            found.add(tuple(sorted(generator.choice(K, order, replace=False).tolist())))
        terms += sorted(found)
    return Layout(terms, variables=range(K))


def torus(side: int) -> Layout:
    """Build a layout with one spin for each bond of a periodic square lattice."""
    sites = np.arange(side * side).reshape(side, side)
    ends = (zip(sites.flat, np.roll(sites, 1, axis).flat, strict=True) for axis in (0, 1))
    return Layout(sorted((int(min(pair)), int(max(pair))) for bonds in ends for pair in bonds))
