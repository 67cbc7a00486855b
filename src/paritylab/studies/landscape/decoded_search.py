"""Restart chains until they hit, decoding as they go and storing nothing."""

import numpy as np

from paritylab.sampling.chains import Chains, Sampler, Walk
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.replay import packed_states
from paritylab.sampling.visits import code_visits
from paritylab.searching.hit_tests import CompiledTest
from paritylab.searching.loop import UNDECIDED, first_hits
from paritylab.statistics.first_hits import NEVER, Measure, is_repeat, note_first_hits
from paritylab.studies.landscape.searches import Search

_STEPS_AT_ONCE = 1 << 17
_LEAST_AT_ONCE = 1 << 12  # Over all chains that are running.


class DecodedSearch(Search):
    """Restarts that test every ``stride``-th readout, or if ``undecoded`` every code state.

    With a ``compiled`` form of the same test, a rejection-free chain on the triangle is sampled and
    tested in one loop. Otherwise pieces of the chains pass through ``is_hit``.
    """

    def __init__(
        self,
        sampler: Sampler,
        is_hit: Measure,
        length: int,
        seed: int,
        purpose: str,
        stride: int = 1,
        undecoded: bool = False,
        compiled: CompiledTest | None = None,
    ) -> None:
        self.sampler = sampler
        self.is_hit = is_hit
        self.length = length
        self._seed = seed
        self._purpose = purpose
        self._stride = stride
        self._undecoded = undecoded
        self._compiled = compiled if isinstance(sampler.engine, LatticeEngine) else None

    def _candidates(self, walk: Walk, done: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the chain, the step and the state of each readout that is worth decoding."""
        if self._undecoded:
            return code_visits(self.sampler.hamiltonian.layout, walk)
        skipped = (-done - 1) % self._stride
        states = packed_states(walk)[:, skipped :: self._stride]
        count, kept, width = states.shape
        words = states.reshape(-1, width)
        rows = np.flatnonzero(~is_repeat(np.arange(count, dtype=np.int32).repeat(kept), words))
        chain, place = np.divmod(rows, max(kept, 1))
        return chain, skipped + place * self._stride, words.take(rows, axis=0)

    def first_hits(self, restarts: range, stop_early: bool = True) -> np.ndarray:
        chains = self.sampler.start(self._seed, restarts, self._purpose)
        if self._compiled is None:
            return self._in_pieces(chains, stop_early)
        first = first_hits(chains, self._compiled, self.length, self._stride, stop_early)
        if (undecided := first == UNDECIDED).any():
            chains.keep(undecided)
            first[undecided] = self._in_pieces(chains, stop_early)
        return first

    def _in_pieces(self, chains: Chains, stop_early: bool) -> np.ndarray:
        first = np.full(len(chains.spins), NEVER)
        running = np.arange(len(first))
        done = 0
        # A piece must be worth its calls. A step that is rejected, or not decoded, costs little.
        cheapness = 16 if self._undecoded else 4 if self.sampler.engine.holds_rejections else 1
        least = _LEAST_AT_ONCE * self._stride * cheapness
        while done < self.length and len(running):
            steps = max(_STEPS_AT_ONCE // len(running), 1)
            if stop_early:  # Pieces grow with the chains, so little is done after a hit.
                steps = min(steps, max(done // 6, least // len(running), 1))
            steps = min(steps, self.length - done)
            chain, step, words = self._candidates(chains.advance(steps), done)
            if stop_early:
                note_first_hits(first, self.is_hit, running[chain], done + step + 1, words)
                waiting = first[running] == NEVER
                chains.keep(waiting)
                running = running[waiting]
            else:
                self.is_hit(words)
            done += steps
        return first
