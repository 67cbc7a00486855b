"""Simulated annealing of every route to hardware, on random instances or the user's problem."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

from paritylab.decoding.registry import suited
from paritylab.decoding.triangle.weighted_mvd import weighted_mvd
from paritylab.encodings.encoding import parity_encoding
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.problems.families import CUBIC, DENSE, REGULAR, ProblemFamily
from paritylab.problems.ground import MAX_EXACT
from paritylab.problems.problem import Problem
from paritylab.studies.annealing import conditions, questions
from paritylab.studies.annealing.config import StudyKeys
from paritylab.studies.annealing.settings import (
    BLIND,
    CONTROL,
    CONTROLS,
    EXACT,
    EXTRA,
    FINAL,
    FRESH,
    GRID,
    HARDWARE,
    HELP,
    METHODS,
    MINOR,
    ON_CHIP,
    PARITY,
    PILOT,
    PLACED,
    REDUCTIONS,
    SEARCH,
    UNENCODED,
    AnnealDecoding,
    Annealing,
    AnnealInstance,
    AnnealPlacing,
    Cohort,
    ExactFiles,
    ExactPair,
    Judging,
    OutcomeFiles,
    Plan,
    Shortlisting,
)
from paritylab.studies.landscape.decoder_groups import BUILT_IN, choice, decoder_groups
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
_MOST_PLACED_TERMS = 120  # Past that, the searches for a place take many minutes.
_SCREENED = 256
_PRIMARY = ProblemFamily(CUBIC, 20, 40)
_OF_THE_PRIMARY_TEST = PARITY, CONTROL
_SPARSE_DECODERS = "lowest-energy", "nearest", "none"
_QUBITS_A_TERM = 6  # For a route on hardware, to guess times from.


@dataclass(frozen=True)
class CaseKind:
    """A kind of instance. Those whose names fit the ``pattern`` have the same files and rule."""

    rule: str
    pattern: str
    problems: str
    encodings: tuple[str, ...]


def _check(keys: StudyKeys) -> None:
    if keys.anneal_penalties[0] != 0:
        raise InputError("config key anneal_penalties: it must include 0; add that")
    if any(nodes % 2 for nodes in keys.anneal_regular):
        raise InputError("config key anneal_regular: no 3-regular graph is odd; give even sizes")
    for K, terms in keys.anneal_cubic:
        if K > MAX_EXACT or not K <= terms <= math.comb(K, 3):
            raise InputError(
                f"config key anneal_cubic: [{K}, {terms}] cannot be drawn; give up to {MAX_EXACT} "
                "variables, and at least as many terms but no more than they have triples"
            )


def _placed(has_higher_terms: bool) -> tuple[str, ...]:
    return GRID, ON_CHIP, *(REDUCTIONS if has_higher_terms else (MINOR,))


class AnnealingStudy(Study):
    target, title = "annealing", "Quantum annealing"

    def __init__(self, config: Config, landscape: Landscape) -> None:
        super().__init__(config)
        self.keys = keys = config.section(StudyKeys)
        _check(keys)
        self.is_own = config.problem is not None
        own = landscape.problem
        self.claims = () if self.is_own else ("claims-annealing", "claims-exact-annealing")
        problem = own if self.is_own else Problem.random(keys.anneal_sizes[-1])
        parity = landscape.encoding if self.is_own else parity_encoding(problem)
        # With one error rate for all spins, weighted-mvd would add nothing to mvd.
        names = [d.name for d in suited(parity, exhaustive=False) if d is not weighted_mvd]
        # Only the user's own decoders come from the config, whose options suit one size.
        theirs = tuple(entry for entry in landscape.keys.decoders if ":" in entry.name)
        named = landscape.keys.model_copy(update={"decoders": theirs})
        self.groups = decoder_groups(named, parity, names)
        self._plans = self._planned(problem)
        self._spins = parity.layout.size

        families = [
            ProblemFamily(DENSE, K) for K in ([own.K] if self.is_own else keys.anneal_sizes)
        ]
        cubic = [ProblemFamily(CUBIC, K, terms) for K, terms in keys.anneal_cubic]
        self._primary = _PRIMARY if _PRIMARY in cubic else cubic[0]
        if not self.is_own:
            families += cubic + [ProblemFamily(REGULAR, K) for K in keys.anneal_regular]
        self.cohorts = {family.name: self._cohort(family) for family in families}
        each = keys.anneal_exact_instances
        self.exact_files = ExactFiles(
            tuple(
                ExactPair(AnnealInstance(ProblemFamily(DENSE, K), EXACT, index))
                for K in keys.anneal_exact_sizes
                for index in range(-(-each // 4) if K == 7 else each)
            )
        )

    def _planned(self, problem: Problem) -> dict[str, Plan]:
        """Plan each kind of problem. A user's own is planned as a dense one, with more routes."""
        keys = self.keys
        is_paired = not problem.higher
        chips = [chip for chip, most in _LARGEST_CLIQUES.items() if most >= problem.K and is_paired]
        is_placed = self.is_own and 0 < len(problem.terms) <= _MOST_PLACED_TERMS
        placed = _placed(not is_paired) if is_placed else ()
        dense = Plan(
            (PARITY, *chips, *placed, "qac", UNENCODED, CONTROL, SEARCH),
            keys.anneal_schedules,
            keys.anneal_millikelvin,
            keys.anneal_sweeps,
            keys.anneal_penalties,
            keys.anneal_scales,
            keys.anneal_sweeps[-1],
        )
        lengths = keys.anneal_sparse_sweeps
        sparse = replace(
            dense,
            schedules=dense.schedules[:1],
            millikelvin=dense.millikelvin[:1],
            sweeps=lengths,
            screened=max((n for n in lengths if n <= _SCREENED), default=lengths[0]),
            regimes=(HARDWARE,),
            methods=METHODS,
        )
        return {
            DENSE: dense,
            CUBIC: replace(sparse, encodings=(PARITY, *_placed(True), UNENCODED, *CONTROLS)),
            REGULAR: replace(
                sparse, encodings=(PARITY, *_placed(False), UNENCODED, CONTROL, SEARCH)
            ),
        }

    def _cohort(self, family: ProblemFamily) -> Cohort:
        keys = self.keys
        plan = self._plans[family.kind]
        counts = {
            PILOT: keys.anneal_pilots,
            FINAL: keys.anneal_pilots if plan.screened < plan.sweeps[-1] else 0,
            FRESH: keys.anneal_instances,
        }
        if family == self._primary:
            counts[EXTRA] = keys.anneal_primary_instances - keys.anneal_instances
        instances = (AnnealInstance(family, p, n) for p in counts for n in range(counts[p]))
        groups = tuple(self.groups) if family.kind == DENSE else (BUILT_IN,)
        return Cohort(family, plan, groups, tuple(instances), self.is_own)

    @property
    def figure_names(self) -> list[str]:
        own = ["anneal-choices", "anneal-penalties"]
        return own if self.is_own else list(self.figures)

    @property
    def undrawn_tables(self) -> tuple[str, ...]:
        return self.claims if self.is_own else (*self.claims, "timing-annealing")

    @property
    def kinds(self) -> list[CaseKind]:
        usual = f"-({PILOT}|{FINAL}|{FRESH})-\\d+"
        plans = self._plans
        return [
            CaseKind("anneal", rf"K\d+{usual}", DENSE, plans[DENSE].encodings),
            CaseKind("anneal_cubic", rf"{CUBIC}\d+x\d+{usual}", CUBIC, plans[CUBIC].encodings),
            CaseKind("anneal_regular", rf"{REGULAR}\d+{usual}", REGULAR, plans[REGULAR].encodings),
            CaseKind("anneal_primary", rf"\w+-{EXTRA}-\d+", CUBIC, _OF_THE_PRIMARY_TEST),
        ]

    @staticmethod
    def instance(wildcards: Any) -> AnnealInstance:
        family, purpose, index = wildcards.case.split("-")
        kind, K, triples = re.findall(r"(\D+)(\d+)x?(\d*)", family)[0]
        own = ProblemFamily(DENSE if kind == "K" else kind, int(K), int(triples or 0))
        return AnnealInstance(own, purpose, int(index))

    def _file(self, folder: str, wildcards: Any) -> str:
        """Name an instance's file. A final uses its pilot's, and a user's problem has only one."""
        case = wildcards.case.replace(FINAL, PILOT)
        return f"<results>/{folder}/{'J' if self.is_own else f'anneal-{case}'}.parquet"

    def placing(self, wildcards: Any) -> AnnealPlacing:
        kind = DENSE if self.is_own else CUBIC if CUBIC in wildcards.instance else REGULAR
        encodings = tuple(name for name in self._plans[kind].encodings if name in PLACED)
        return AnnealPlacing(encodings, self.keys.anneal_effort)

    def annealing(self, wildcards: Any) -> Annealing:
        instance = self.instance(wildcards)
        keys = self.keys
        (kind,) = (own for own in self.kinds if re.fullmatch(own.pattern, wildcards.case))
        reads = keys.anneal_pilot_reads if instance.purpose in (PILOT, FINAL) else keys.anneal_reads
        return Annealing(instance, self._plans[instance.family.kind], kind.encodings, reads)

    def anneal_inputs(self, wildcards: Any) -> dict[str, str]:
        annealing = self.annealing(wildcards)
        files = {"problem": self._file("instances", wildcards)}
        one = annealing.instance
        if set(annealing.encodings) & set(PLACED):
            files["placements"] = self._file("placements", wildcards)
        if one.purpose != PILOT:
            files["shortlist"] = f"<results>/shortlists/{one.family.name}-{one.purpose}.parquet"
        return files

    def decoding(self, wildcards: Any) -> AnnealDecoding:
        annealing = self.annealing(wildcards)
        is_dense = annealing.instance.family.kind == DENSE
        decoders = self.groups[wildcards.group] if is_dense else map(choice, _SPARSE_DECODERS)
        encodings = annealing.encodings if wildcards.group == BUILT_IN else (PARITY, CONTROL)
        instance = annealing.instance
        at_equal_work = instance.family == self._primary and instance.purpose != EXTRA
        return AnnealDecoding(annealing, tuple(decoders), encodings, at_equal_work)

    def decode_inputs(self, wildcards: Any) -> dict[str, str | list[str]]:
        encodings = self.annealing(wildcards).encodings
        return {
            "problem": self._file("instances", wildcards),
            "target": self._file("targets", wildcards),
            "readouts": [
                f"<results>/readouts/anneals/{e}/{wildcards.case}.parquet" for e in encodings
            ],
        }

    def pilots(self, wildcards: Any) -> Cohort:
        """Return the pilots with the built-in decoders only, so a user's needs no new anneal."""
        cohort = self.cohorts[wildcards.family]
        rounds = (PILOT,) if wildcards.purpose == FINAL else (PILOT, FINAL)
        instances = tuple(one for one in cohort.instances if one.purpose in rounds)
        return replace(cohort, groups=(BUILT_IN,), instances=instances)

    def shortlisting(self, wildcards: Any) -> Shortlisting:
        pilots = self.pilots(wildcards)
        plan = pilots.plan
        is_dense = pilots.family.kind == DENSE
        if wildcards.purpose == FINAL:
            selections = conditions.finalists(plan)
        elif wildcards.purpose == EXTRA:
            selections = questions.for_the_primary_test(plan)
        else:
            selections = conditions.for_the_tables(plan, HELP if is_dense else (BLIND,))
            if pilots.family == self._primary:
                selections += questions.for_the_primary_test(plan)
            if is_dense and not self.is_own:
                selections += questions.for_the_dense_questions(plan)
        if pilots.family == self._primary and wildcards.purpose != EXTRA:
            selections += questions.for_equal_work(plan, is_final=wildcards.purpose == FINAL)
        return Shortlisting(pilots, tuple(selections))

    @staticmethod
    def outcomes_of(*cohorts: Cohort) -> list[str]:
        return [
            f"<results>/outcomes/anneals/{group}/{one.name}.parquet"
            for cohort in cohorts
            for group in cohort.groups
            for one in cohort.instances
        ]

    def files_of(self, *kinds: str) -> OutcomeFiles:
        """List the outcomes without the extra instances, which only the primary test uses."""
        return OutcomeFiles(
            tuple(
                replace(own, instances=tuple(i for i in own.instances if i.purpose != EXTRA))
                for own in self.cohorts.values()
                if own.family.kind in kinds
            )
        )

    @property
    def judging(self) -> Judging:
        return Judging(tuple(self.cohorts.values()), self._primary)

    def anneal_seconds(self, kind: CaseKind) -> float:
        """Estimate the time for the largest instance of this kind."""
        plan = self._plans[kind.problems]
        keys = self.keys
        qubits = self._spins
        if kind.problems != DENSE:
            terms = (
                c.family.terms for c in self.cohorts.values() if c.family.kind == kind.problems
            )
            qubits = _QUBITS_A_TERM * max(terms, default=0)
        screened = sum(one.sweeps for one in plan.runs(PARITY) if one.sweeps <= plan.screened)
        sweeps = max(screened * keys.anneal_pilot_reads, sum(plan.sweeps) * keys.anneal_reads)
        is_one_run = kind.encodings == _OF_THE_PRIMARY_TEST
        return 1 + (1e-8 if is_one_run else 4e-8 * len(kind.encodings)) * qubits * sweeps
