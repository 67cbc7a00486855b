"""Decode a layout on a chip: first each chain votes, and then a decoder of the layout goes on."""

from collections.abc import Callable

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.decoding.copy_votes import Votes
from paritylab.decoding.packed import PackedDecoder, PackedEstimate
from paritylab.encodings.chains import without_chains
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Assembled
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.problems.terms import Rows
from paritylab.support.errors import InputError


class ThroughChains(PackedDecoder):
    """A broken chain is doubtful, and so the decoder is told that its spin is lost.

    The chains' majorities stand in where that gives no state, or the decoder takes no losses.
    ``build`` makes the decoder from an encoding, and from whether it may be told of losses.
    """

    def __init__(
        self, encoding: Encoding, may_lose: bool, build: Callable[[Encoding, bool], PackedDecoder]
    ) -> None:
        lengths, inner = encoding.layout.chains, without_chains(encoding.layout)
        self._owners = np.arange(len(lengths)).repeat(lengths)
        self._copies = Assembled(Rows.of_table(self._owners[:, None]), range(len(lengths)))
        self._trusting = build(Encoding(inner, encoding.problem), may_lose)
        try:
            self._doubting: PackedDecoder | None = build(self._trusting.encoding, True)
        except InputError:
            self._doubting = None
        self.encoding, self.batch_size = encoding, self._trusting.batch_size

    def decode(
        self, words: np.ndarray, lost: np.ndarray | None = None, physical: bool = True
    ) -> PackedEstimate:
        shots, size = len(words), len(self._owners)
        planes = to_planes(words, self.encoding.size)
        gaps = np.zeros_like(planes[:size]) if lost is None else to_planes(lost, size)
        votes = Votes(self._copies, Batch(planes[:size] & ~gaps, gaps, shots))
        spins, doubtful, unread = (
            from_planes(own, shots)
            for own in (votes.majority(), ~votes.unbroken, ~(votes.unbroken | votes.broken))
        )
        if self._doubting:
            out = self._doubting.decode(spins, doubtful, physical)
            rows = ~out.valid
            again = self._trusting.decode(
                spins[rows], None if lost is None else unread[rows], physical
            )
            out.physical[rows], out.logical[rows], out.valid[rows] = again
        else:
            out = self._trusting.decode(spins, None if lost is None else unread, physical)
        if not physical:
            return out
        planes[:size] = to_planes(out.physical, self._copies.K)[self._owners]
        return out._replace(physical=from_planes(planes, shots))
