"""Run one method's restarts on one instance within a budget, and measure their CPU time."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from paritylab.decoding.gauges import for_comparison
from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.problems.problem import Problem
from paritylab.sampling.chains import EngineClass, Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.metropolis import MetropolisEngine
from paritylab.searching.hit_tests import CompiledTest, compiled_test
from paritylab.statistics.first_hits import Measure
from paritylab.studies.landscape.decoded_search import DecodedSearch
from paritylab.studies.landscape.searches import Effort, Search
from paritylab.studies.landscape.settings import Point
from paritylab.studies.verdict.methods import DECODERS, Method, Setting
from paritylab.studies.verdict.replica_search import ReplicaSearch

BP_ERROR_RATE = 0.25


@dataclass(frozen=True)
class SolvedInstance:
    problem: Problem
    energy: float

    @cached_property
    def encoding(self) -> Encoding:
        return parity_encoding(self.problem)


@lru_cache(maxsize=64)
def hit_test_for(decoder: str, instance: SolvedInstance, rounds: float) -> Measure:
    values = {"error_rate": BP_ERROR_RATE} if decoder == "bp" else {}
    values |= {"rounds": int(rounds)} if "rounds" in DECODERS[decoder].options else {}
    return for_comparison(DECODERS[decoder], instance.encoding, **values).reaches(instance.energy)


@lru_cache(maxsize=64)
def _compiled_test(decoder: str, instance: SolvedInstance, rounds: float) -> CompiledTest | None:
    return compiled_test(decoder, instance.encoding, instance.energy, int(rounds))


def search_for(
    method: Method, instance: SolvedInstance, setting: Setting, seed: int, purpose: str
) -> Search:
    """Set up a method's restarts. Each method has its own chains, so that controls cannot tie."""
    purpose = f"{purpose} {method.name}"
    problem = instance.problem
    metropolis = method.control == "metropolis"
    length = method.restart_length(problem.K, setting)
    if method.family != "parity":
        point = Point(*setting[:2])
        replicas = method.physical_spins(problem.K) // problem.K
        strategy = method.decoder if method.family == "qac" else "best-replica"
        return ReplicaSearch(
            problem,
            instance.energy,
            point,
            replicas,
            strategy,
            metropolis,
            length,
            f"{seed} {purpose}",
        )
    engine: EngineClass = MetropolisEngine if metropolis else LatticeEngine
    sampler = Sampler(instance.encoding.hamiltonian.at(setting.beta, setting.gamma), engine)
    is_hit = hit_test_for(method.decoder, instance, setting.rounds)
    compiled = _compiled_test(method.decoder, instance, setting.rounds)
    stride, undecoded = int(setting.stride), method.decoder == "none"
    return DecodedSearch(sampler, is_hit, length, seed, purpose, stride, undecoded, compiled)


def spend(
    search: Search, method: Method, K: int, setting: Setting, seconds: float, hits: int
) -> Effort:
    """Restart until there are enough ``hits``, or the nominal ``seconds`` are spent."""
    step = method.step_seconds(K, setting)
    return search.spend(seconds / step, hits, method.start_seconds(K) / step)
