"""Decode a layout on a chip: each chain votes, and a decoder of the layout takes the result."""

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
    """A decoder behind the chains' votes.

    The spin of a broken chain counts as lost.

    If that gives no state, or the decoder cannot handle lost spins, the majority of each chain is
    used instead. ``build`` makes the inner decoder from an encoding and from ``may_lose``.
    """

    def __init__(
        self, encoding: Encoding, may_lose: bool, build: Callable[[Encoding, bool], PackedDecoder]
    ) -> None:
        lengths = encoding.layout.chains
        inner = without_chains(encoding.layout)
        self._owners = np.arange(len(lengths)).repeat(lengths)
        self._copies = Assembled(Rows.of_table(self._owners[:, None]), range(len(lengths)))
        self._trusting = build(Encoding(inner, encoding.problem), may_lose)
        try:
            self._doubting: PackedDecoder | None = build(self._trusting.encoding, True)
        except InputError:
            self._doubting = None
        self.encoding = encoding
        self.batch_size = self._trusting.batch_size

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
