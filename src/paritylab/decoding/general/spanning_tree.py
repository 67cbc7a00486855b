"""A vote over random spanning trees, after Albash, Vinci and Lidar."""

from typing import Annotated

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate, code_states
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import read_logical
from paritylab.decoding.options import count
from paritylab.decoding.triangle.trees import tree_vote
from paritylab.kernels.bits import pack, unpack


@decoder("spanning-tree", needs=Needs.CHECKS, sees=Sees.READOUT, follows_gauge=True)
def spanning_tree(
    code: Code, *, trees: Annotated[int, count(1, 1001)] = 101, seed: Annotated[int, count(0)] = 0
) -> Kernel:
    """Let random spanning trees vote on each logical spin.

    On other layouts, use random bases.

    A tie goes to the first tree.
    """
    layout = code.layout

    def decode(batch: Batch) -> PlaneEstimate:
        generator = np.random.default_rng(seed)
        words, lost = batch.packed()
        votes = np.zeros((batch.shots, layout.K), np.int16)
        for tree in range(trees):
            states, fixed = read_logical(layout, words, lost, generator.permutation(layout.size))
            votes += unpack(states, layout.K) * np.int8(2 if tree or trees % 2 else 3)
        return code_states(layout, pack(votes), fixed)

    return decode


@spanning_tree.on(Needs.TRIANGLE)
def _on_the_triangle(code: Code, *, trees: int, seed: int) -> Kernel:
    return tree_vote(code.triangle, trees, seed)
