"""Simulated quantum annealing of every encoding, on random instances or on the user's problem."""

from typing import Any

from paritylab.decoding.registry import suited
from paritylab.decoding.triangle.weighted_mvd import weighted_mvd
from paritylab.encodings.encoding import parity_encoding
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.problems.problem import Problem
from paritylab.studies.annealing.config import StudyKeys
from paritylab.studies.annealing.settings import (
    CONTROL,
    PARITY,
    UNENCODED,
    AnnealDecoding,
    Annealing,
    AnnealInstance,
    ExactFiles,
    ExactPair,
    OutcomeFiles,
    Plan,
)
from paritylab.studies.landscape.decoder_groups import BUILT_IN, decoder_groups
from paritylab.studies.landscape.study import Landscape
from paritylab.support.errors import InputError

QUESTIONS = (
    "anneal-decoding-pays",
    "anneal-decoder-or-schedule",
    "anneal-parity-vs-minor",
    "anneal-penalty-helps",
    "anneal-beats-no-annealer",
)
_LARGEST_CLIQUES = {"chimera": 64, "zephyr": 184}


class AnnealingStudy(Study):
    target, title = "annealing", "Quantum annealing"

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.keys = keys = config.section(StudyKeys)
        if keys.anneal_penalties[0] != 0:
            raise InputError("config key anneal_penalties: it must include 0; add that")
        self.is_own, own = config.problem is not None, landscape.problem
        self.claims = () if self.is_own else ("claims-annealing", "claims-exact-annealing")
        problem = own if self.is_own else Problem.random(keys.anneal_sizes[-1])
        parity = landscape.encoding if self.is_own else parity_encoding(problem)
        self._layout = parity.layout
        chips = [
            c for c, most in _LARGEST_CLIQUES.items() if most >= problem.K and not problem.higher
        ]
        self.plan = Plan(
            (PARITY, *chips, "qac", UNENCODED, CONTROL),
            keys.anneal_schedules,
            keys.anneal_millikelvin,
            keys.anneal_sweeps,
            keys.anneal_penalties,
            keys.anneal_reads,
        )
        # With one error rate for all spins, weighted-mvd would add nothing to mvd.
        names = [d.name for d in suited(parity) if not d.exhaustive and d is not weighted_mvd]
        # Only the user's own decoders come from the config, whose options suit one size.
        theirs = tuple(entry for entry in landscape.keys.decoders if ":" in entry.name)
        named = landscape.keys.model_copy(update={"decoders": theirs})
        self.groups = decoder_groups(named, parity, names)
        counts = {"pilot": keys.anneal_pilots, "fresh": keys.anneal_instances}
        self.instances = tuple(
            AnnealInstance(K, purpose, index)
            for K in ([own.K] if self.is_own else keys.anneal_sizes)
            for purpose, count in counts.items()
            for index in range(count)
        )
        self.outcome_files = OutcomeFiles(tuple(self.groups), self.instances, self.plan)
        each = keys.anneal_exact_instances
        self.exact_files = ExactFiles(
            tuple(
                ExactPair(AnnealInstance(K, "exact", index))
                for K in keys.anneal_exact_sizes
                for index in range(-(-each // 4) if K == 7 else each)
            )
        )

    @property
    def shown(self) -> list[str]:
        return ["anneal-choices", "anneal-penalties"] if self.is_own else list(self.figures)

    @staticmethod
    def instance(wildcards: Any) -> AnnealInstance:
        size, purpose, index = wildcards.case.split("-")
        return AnnealInstance(int(size[1:]), purpose, int(index))

    def file_of(self, folder: str, case: str = "{case}") -> str:
        """The instance's problem or target. All instances of the user's problem are that one."""
        return f"<results>/{folder}/{'J' if self.is_own else f'anneal-{case}'}.parquet"

    def annealing(self, wildcards: Any) -> Annealing:
        return Annealing(self.instance(wildcards), self.plan)

    def decoding(self, wildcards: Any) -> AnnealDecoding:
        encodings = self.plan.encodings if wildcards.group == BUILT_IN else (PARITY, CONTROL)
        return AnnealDecoding(self.annealing(wildcards), self.groups[wildcards.group], encodings)

    @property
    def anneal_seconds(self) -> float:
        """For the largest instance. The other encodings together cost twice the parity layout."""
        sweeps = sum(run.sweeps for run in self.plan.runs(PARITY))
        return 2 + 2e-7 * self._layout.size * sweeps * self.plan.reads

    @property
    def decode_seconds(self) -> float:
        return 1 + 1e-6 * self._layout.size * len(self.plan.runs(PARITY)) * self.plan.reads
