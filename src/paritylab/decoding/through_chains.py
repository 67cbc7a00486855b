"""Decode a layout on a chip: each chain votes, and a decoder of the layout takes the result."""

from collections.abc import Callable

import numpy as np

from paritylab.decoding.batches import Batch
from paritylab.decoding.copy_votes import Votes, WeightedVotes
from paritylab.decoding.packed import PackedDecoder, PackedEstimate
from paritylab.encodings.chains import without_chains
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Assembled
from paritylab.kernels.bits import pack
from paritylab.kernels.planes import from_planes, to_planes
from paritylab.problems.terms import Rows
from paritylab.support.errors import InputError


class ThroughChains(PackedDecoder):
    """A decoder behind the chains' votes.

    If the qubits have weights, the weight of a chain's spin is their sum, with the dissenting
    qubits subtracted. Otherwise the spin of a broken chain counts as lost. If that gives no state,
    or the decoder cannot handle lost spins, the majority of each chain is used instead. ``build``
    makes the inner decoder from an encoding and from ``may_lose``.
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

    def _by_votes(self, batch: Batch, may_lose: bool, physical: bool) -> PackedEstimate:
        votes = Votes(self._copies, batch)
        spins, doubtful, unread = (
            from_planes(own, batch.shots)
            for own in (votes.majority(), ~votes.unbroken, ~(votes.unbroken | votes.broken))
        )
        if not self._doubting:
            return self._trusting.decode(spins, unread if may_lose else None, physical)
        out = self._doubting.decode(spins, doubtful, physical)
        rows = ~out.valid
        again = self._trusting.decode(spins[rows], unread[rows] if may_lose else None, physical)
        out.physical[rows], out.logical[rows], out.valid[rows] = again
        return out

    def decode(
        self,
        words: np.ndarray,
        lost: np.ndarray | None = None,
        physical: bool = True,
        weights: np.ndarray | None = None,
    ) -> PackedEstimate:
        shots, size = len(words), len(self._owners)
        planes = to_planes(words, self.encoding.size)
        gaps = np.zeros_like(planes[:size]) if lost is None else to_planes(lost, size)
        batch = Batch(planes[:size] & ~gaps, gaps, shots)
        if weights is None:
            out = self._by_votes(batch, lost is not None, physical)
        else:
            sums = WeightedVotes(self._copies, batch._replace(weights=weights[:, :size])).sums
            out = self._trusting.decode(pack(sums), None, physical, np.abs(sums, dtype=np.float32))
        if not physical:
            return out
        planes[:size] = to_planes(out.physical, self._copies.K)[self._owners]
        return out._replace(physical=from_planes(planes, shots))
