"""A vote over uniformly random spanning trees of the triangle."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.counting import compare_rows, counter
from paritylab.decoding.triangle.lines import from_logical
from paritylab.encodings.triangle import Triangle


def random_trees(nodes: int, trees: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Draw uniform spanning trees, as parents and children with shape (nodes − 1, trees).

    A random walk from node 0 keeps the edge by which it first enters each node (Aldous and Broder),
    so a parent always comes before its child.
    """
    generator = np.random.default_rng(seed)
    edges = np.empty((2, nodes - 1, trees), np.int64)
    for tree in range(trees):
        walk = np.zeros(1, np.int64)
        while len(entries := np.unique(walk, return_index=True)[1]) < nodes:
            walk = np.append(walk, generator.integers(0, nodes, 8 * nodes))
        entries = np.sort(entries)[1:]
        edges[:, :, tree] = walk[entries - 1], walk[entries]
    return edges[0], edges[1]


def tree_vote(layout: Triangle, trees: int, seed: int) -> Kernel:
    """Let each tree read Z_0 Z_j along its path to j, and take a vote. A tie goes to r_0j."""
    nodes = layout.nodes
    parents, children = random_trees(nodes, trees, seed)
    each = np.arange(trees)
    # Row j holds the trees' ballots on node j. Those on node 0 are all +1.
    rows = np.arange(nodes * trees).reshape(nodes, trees)
    others = np.arange(1, nodes)
    contests = np.column_stack([np.zeros_like(others), others, rows.size + others - 1])
    start = counter(trees // 2 + 1, (trees + 1) // 2)

    def decode(batch: Batch) -> PlaneEstimate:
        planes = batch.spins
        ballots = np.zeros((rows.size + nodes - 1, planes.shape[1]), np.uint64)
        ballots[rows.size :] = planes[: nodes - 1]
        for parent, child in zip(parents, children, strict=True):
            edge = planes[layout.index[parent, child]]
            ballots[rows[child, each]] = ballots[rows[parent, each]] ^ edge
        votes = compare_rows(ballots, rows, contests, start)
        return from_logical(layout, np.concatenate([ballots[:1], votes]), batch.shots)

    return decode
