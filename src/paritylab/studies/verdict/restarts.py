"""Run chains until their first hit, decoding as they go, and turn hits into a cost at 99%."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paritylab.codes.hamiltonian import logical_hamiltonian
from paritylab.codes.parity import ParityHamiltonian, parity_hamiltonian
from paritylab.codes.qac import qac_hamiltonian
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import EngineClass, Path, Sampler
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.metropolis import MetropolisEngine
from paritylab.sampling.replay import packed_states
from paritylab.sampling.visits import code_visits
from paritylab.statistics.first_hits import NEVER, Measure, is_repeat, note_first_hits, reaches
from paritylab.studies.verdict.methods import Method

BP_ERROR_RATE = 0.25
_STEPS_AT_ONCE = 1 << 17


class Setting(NamedTuple):
    beta: float
    gamma: float
    rounds: float
    sweeps: float


@dataclass(frozen=True)
class Instance:
    problem: Problem
    energy: float


def physical_spins(method: Method, K: int) -> int:
    """QAC has K // 2 replicas, which is about as many spins as the parity layout."""
    return {"parity": K * (K - 1) // 2, "qac": K * (K // 2), "logical": K}[method.family]


def restart_length(method: Method, K: int, setting: Setting) -> int:
    return max(1, round(setting.sweeps * physical_spins(method, K)))


def affordable(method: Method, K: int, length: int, seconds: float) -> float:
    """How many restarts of this length the method's cost model fits into ``seconds``."""
    a, b = method.nanoseconds
    step = a + b * (K**3 if method.family == "parity" else K)
    start = 1500 + physical_spins(method, K) * (20 if method.family == "parity" else 2 * K)
    return (
        1e9
        * seconds
        / (start + length * (25 + step / 4 if method.control == "metropolis" else step))
    )


@lru_cache(maxsize=64)
def hit_test_for(method: Method, instance: Instance, rounds: float) -> Measure:
    name, options = method.decoder, {}
    if method.family != "parity":
        name = "best-replica" if method.family == "logical" else name
        options["replicas"] = physical_spins(method, instance.problem.K) // instance.problem.K
    elif method.decoder in ("iterated", "bit-flip", "best-line", "bp"):
        options["rounds"] = int(rounds)
    more = {"error_rate": BP_ERROR_RATE} if name == "bp" else {}
    return reaches(instance.problem, instance.energy, name, {**options, **more})


class HitSearch:
    """One method on one instance, at one setting."""

    def __init__(
        self, method: Method, instance: Instance, setting: Setting, seed: int, purpose: str
    ) -> None:
        problem, (beta, gamma) = instance.problem, setting[:2]
        if method.family == "logical":
            H = logical_hamiltonian(problem, beta)
        elif method.family == "qac":
            H = qac_hamiltonian(problem, beta, gamma, problem.K // 2)
        else:
            H = parity_hamiltonian(problem, beta, gamma)
        engine: EngineClass = LatticeEngine if method.family == "parity" else GeneralEngine
        self.sampler = Sampler(H, MetropolisEngine if method.control == "metropolis" else engine)
        self.is_hit = hit_test_for(method, instance, setting.rounds)
        self.length = restart_length(method, problem.K, setting)
        self._undecoded, self._seed, self._purpose = method.decoder == "none", seed, purpose

    def _candidates(self, path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The readouts worth decoding: no repeats, and without a decoder only code states."""
        H = self.sampler.hamiltonian
        if self._undecoded and isinstance(H, ParityHamiltonian):
            return code_visits(H.layout, path)
        count, steps = path.flips.shape
        words = packed_states(path).reshape(count * steps, -1)
        rows = np.flatnonzero(~is_repeat(np.arange(count, dtype=np.int32).repeat(steps), words))
        return *np.divmod(rows, steps), words.take(rows, axis=0)

    def first_hits(self, indices: range, stop_early: bool = True) -> np.ndarray:
        """Each restart's step of first hit, or ``NEVER``."""
        chains = self.sampler.start(self._seed, indices, self._purpose)
        first, running, done = np.full(len(indices), NEVER), np.arange(len(indices)), 0
        while done < self.length and len(running):
            steps = max(_STEPS_AT_ONCE // len(running), 1)
            if stop_early:  # Pieces double in length, so little is decoded after a hit.
                steps = min(steps, max(done, 1024 // len(running), 1))
            steps = min(steps, self.length - done)
            chain, step, words = self._candidates(chains.advance(steps))
            if stop_early:
                note_first_hits(first, self.is_hit, running[chain], done + step + 1, words)
                waiting = first[running] == NEVER
                chains.keep(waiting)
                running = running[waiting]
            else:
                self.is_hit(words)
            done += steps
        return first

    def batches(self, restarts: int, enough_hits: int) -> Iterator[np.ndarray]:
        """First hits of up to ``restarts`` chains, in batches that grow until enough have hit."""
        done = hits = 0
        while done < restarts and hits < enough_hits:
            size = min(max(2 * enough_hits, done), 1 << 14, restarts - done)
            first = self.first_hits(range(done, done + size))
            done, hits = done + size, hits + int((first != NEVER).sum())
            yield first

    def seconds_a_restart(self, restarts: int) -> float:
        """CPU time of a whole restart: seeding, sampling, decoding and energies."""
        started = time.process_time()
        self.first_hits(range(restarts), stop_early=False)
        return (time.process_time() - started) / restarts


def restarts_for_99(hits: int, restarts: int) -> float:
    """Restarts needed to hit with probability 0.99. With no hit, a 95% lower bound."""
    misses = 1 - hits / restarts if hits else 0.05 ** (1 / restarts)
    return max(1.0, math.log(0.01) / math.log(misses)) if misses else 1.0
