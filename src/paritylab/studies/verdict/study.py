"""Does decoding pay? Every method, tuned on pilot instances and measured on fresh ones."""

from typing import Any

from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.studies.verdict.config import StudyKeys
from paritylab.studies.verdict.methods import METHODS, PLUS_MINUS, UNIFORM
from paritylab.studies.verdict.settings import Measurement, Measurements, Pilot, VerdictEnsemble


class Verdict(Study):
    target = "verdict"
    title = "The cost of a solution, thermally"
    claims = ("claims-verdict", "timing-claims")

    def __init__(self, config: Config) -> None:
        super().__init__(config)
        self.keys = config.section(StudyKeys)
        self.measurements = Measurements(tuple(METHODS), self.keys.verdict_sizes)

    @property
    def tables(self) -> list[str]:
        more = ["verdict-settings", "verdict-instances", "verdict-plus-minus", "verdict-growth"]
        return [*self.figures, *self.claims, *more, "timing-growth"]

    def ensemble(self, wildcards: Any) -> VerdictEnsemble:
        keys = self.keys
        couplings = PLUS_MINUS if wildcards.family else UNIFORM
        pilots = keys.verdict_tunings * keys.verdict_pilots
        return VerdictEnsemble(int(wildcards.size), couplings, pilots, keys.verdict_instances)

    def ensemble_file(self, wildcards: Any) -> str:
        family = "" if METHODS[wildcards.method].couplings == UNIFORM else f"-{PLUS_MINUS}"
        return f"<results>/instances/ensemble/K{wildcards.size}{family}.parquet"

    def pilot(self, wildcards: Any) -> Pilot:
        smaller = [K for K in self.keys.verdict_sizes if int(wildcards.size) > K]
        budget, tunings = self.keys.verdict_budget, self.keys.verdict_tunings
        return Pilot(wildcards.method, budget, tunings, max(smaller, default=None))

    def choice_before(self, wildcards: Any) -> list[str]:
        K = self.pilot(wildcards).size_before
        return [f"<results>/outcomes/verdict/{wildcards.method}/K{K}-choice.parquet"] if K else []

    def measurement(self, wildcards: Any) -> Measurement:
        return Measurement(wildcards.method, self.keys.verdict_budget)
