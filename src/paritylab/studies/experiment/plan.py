"""Turn runs into the steps that make their files. Runs share every step that they can."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from paritylab.annealing.registry import METHODS
from paritylab.io.conditions import read_equations
from paritylab.io.sheets import as_key
from paritylab.io.sites import read_sites
from paritylab.problems.families import ProblemFamily
from paritylab.sampling.interface import ALGORITHMS
from paritylab.studies.experiment import keys
from paritylab.studies.experiment import settings as s
from paritylab.studies.experiment.decoder_lists import DecoderList
from paritylab.studies.experiment.file_digests import file_digests
from paritylab.studies.experiment.runs import CheckedRun, UsersFile
from paritylab.studies.landscape.settings import GridOptions
from paritylab.support.digest import import_path_of, short_hash

_SOURCES = "paritylab.studies.experiment.sources"
# Rough costs, which only decide what is asked of a cluster. A file's problem is not read for them.
_GUESSED_SPINS = 200
_SECONDS_AN_UPDATE = {"path-integral": 1e-7, "exact": 1e-5}
_SECONDS_A_DECODED_SPIN = 2e-7
_SECONDS_A_BYTE = 5e-7


@dataclass(frozen=True)
class Step:
    """One job: the folder and the name of its file, its settings, and the steps before it."""

    folder: str
    name: str
    settings: Any
    inputs: tuple["Step", ...]
    seconds: float

    @property
    def path(self) -> str:
        ending = "/0.parquet" if self.folder == s.BATCHES else ".parquet"
        return f"<results>/experiment/{self.folder}/{self.name}{ending}"


class PlannedRun(NamedTuple):
    """A run with its step of scoring. ``TableRow`` explains the other two fields."""

    run: CheckedRun
    scores: Step
    evidence: str
    simulation: str


def _among(values: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: values[name] for name in names if name in values}


def _hashed(*parts: Any) -> str:
    return short_hash(json.dumps(parts, sort_keys=True, default=repr))


def _grid_options(values: Mapping[str, Any]) -> GridOptions:
    """Gather the compiler's options. A file of dead sites is small, and is read at once."""
    dead = tuple(sorted(set(read_sites(values["dead"].path)))) if "dead" in values else ()
    conditions = read_equations(",".join(values.get("conditions", ())))
    return GridOptions(
        values.get("effort", 0), values.get("shape"), dead, tuple(conditions.items())
    )


def _qubits(values: Mapping[str, Any]) -> Any:
    """Give the calibration's qubit for each spin. The final layout is the default."""
    named = (value for name, value in values.items() if as_key(name) == keys.QUBITS)
    return next(named, values.get("final_layout"))


def _simulation(run: CheckedRun) -> s.Simulation:
    values = run.values
    method = values["method"]
    options = _among(values, [*keys.method_keys(values), "layout"])
    if "family" not in values:
        options |= _among(values, ["spins"])
    options = {key: value for key, value in options.items() if not isinstance(value, UsersFile)}
    function = None
    if method in METHODS:
        source = "anneals:Anneals"
        options["method"] = method
    elif method in ALGORITHMS:
        source = "chains:LastSteps"
        function = s.NamedCode(import_path_of(ALGORITHMS[method]))
    elif method == keys.FLIPS:
        source = "flips:RandomFlips"
    else:
        source = "own_function:OwnFunction"
        function = s.NamedCode(method, dict(sorted(run.arguments.items())))
    return s.Simulation(f"{_SOURCES}.{source}", options, values["seed"], values["reads"], function)


def _seconds_a_shot(values: Mapping[str, Any]) -> tuple[float, float]:
    """Guess the time to make one shot, and the time to decode it."""
    spins = values["spins"] ** 2 / 2 if "spins" in values else _GUESSED_SPINS
    updates = spins * values.get("sweeps", 1) + 10 * values.get("steps", 0)
    making = updates * _SECONDS_AN_UPDATE.get(values["method"], 1e-8)
    return making, spins * _SECONDS_A_DECODED_SPIN


class StepPlan:
    """The steps of an experiment, by their folder and name.

    A step's name follows from its settings and its inputs, so labels and the order of the rows
    never enter it. Nor does the content of a file: a changed file is the same step, run again.
    """

    def __init__(self, runs: list[CheckedRun], decoders: DecoderList) -> None:
        files = (own for run in runs for own in run.values.values() if isinstance(own, UsersFile))
        self._digests = file_digests(file.path for file in files)
        self._decoders = decoders
        self.steps: dict[tuple[str, str], Step] = {}
        self.runs = [self._planned(run) for run in runs]

    def _step(
        self,
        folder: str,
        title: str,
        identity: Any,
        settings: Any,
        inputs: Iterable[Step] = (),
        seconds: float = 0,
    ) -> Step:
        before = tuple(inputs)
        plain = re.sub(r"[^A-Za-z0-9]+", "-", title)[:32].strip("-") or "run"
        name = f"{plain}-{_hashed(identity, [step.path for step in before])[:12]}"
        return self.steps.setdefault((folder, name), Step(folder, name, settings, before, seconds))

    def _imported(
        self,
        folder: str,
        file: UsersFile,
        options: dict[str, Any],
        inputs: Iterable[Step] = (),
        simulation: s.Simulation | None = None,
    ) -> Step:
        settings = s.FileImport(folder, {file.path: self._digests[file.path]}, options, simulation)
        path = Path(file.path)
        seconds = path.stat().st_size * _SECONDS_A_BYTE if path.exists() else 0
        identity = file.path, options, simulation
        return self._step(folder, path.stem, identity, settings, inputs, seconds)

    def _problem_and_layout(self, values: Mapping[str, Any]) -> list[Step]:
        steps = []
        if "problem" in values:
            reading = _among(values, keys.PROBLEM_OPTIONS)
            steps.append(self._imported(s.PROBLEMS, values["problem"], reading))
        elif "family" in values:
            family = ProblemFamily(values["family"], values["spins"], values.get("terms", 0))
            drawn = s.RandomProblem(family, values["instance"])
            steps.append(
                self._step(s.RANDOM_PROBLEMS, f"{family.name}-{drawn.index}", drawn, drawn)
            )
        layout = values.get("layout")
        if isinstance(layout, UsersFile):
            steps.append(self._imported(s.LAYOUTS, layout, {}))
        elif layout == "grid" or "conditions" in values:
            options = _grid_options(values)
            title = steps[0].name.rpartition("-")[0]
            placing = s.LayoutMaking(layout == "grid", options)
            seconds = 20 + 40 * options.effort
            steps.append(self._step(s.GRIDS, title, placing, placing, steps, seconds))
        return steps

    def _inputs_of_anneal(
        self, values: Mapping[str, Any], before: list[Step], simulation: s.Simulation
    ) -> list[Step]:
        steps = list(before)
        if isinstance(schedule := values.get("schedule"), UsersFile):
            options = _among(values, ["schedule_columns"])
            steps.append(self._imported(s.SCHEDULES, schedule, options))
        if isinstance(embedding := values.get("embedding"), UsersFile):
            steps.append(self._imported(s.EMBEDDINGS, embedding, {}))
        if working_graph := values.get("working_graph"):
            steps.append(self._imported(s.WORKING_GRAPHS, working_graph, {}))
        if states := values.get("initial_states"):
            any_run = replace(simulation, seed=0, reads=1)
            steps.append(self._imported(s.INITIAL_STATES, states, {}, steps, any_run))
        return steps

    def _planned(self, run: CheckedRun) -> PlannedRun:
        values = run.values
        decoders = self._decoders.for_run(run)
        scoring = s.Scoring(*decoders, values.get("target"), values["gauge"])
        inputs = self._problem_and_layout(values)
        distribution = ""
        if file := values.get("shots"):
            options = _among(values, keys.READING_OPTIONS)
            named = {"layout": values["layout"]} if isinstance(values.get("layout"), str) else {}
            shots = self._imported(s.SHOTS, file, options | named, inputs)
            parts = _among(values, ("result_number", "registers", "where"))
            evidence = _hashed(self._digests[file.path], parts, [step.path for step in inputs[:1]])
            seconds = 2 + shots.seconds
            inputs = [step for step in inputs if step.folder in (s.PROBLEMS, s.RANDOM_PROBLEMS)]
        else:
            simulation = _simulation(run)
            inputs = self._inputs_of_anneal(values, inputs, simulation)
            making, decoding = _seconds_a_shot(values)
            title = values["method"].rpartition(":")[2]
            first = making * simulation.reads
            shots = self._step(s.BATCHES, title, simulation, simulation, inputs, first)
            sampled = _hashed(replace(simulation, reads=0, seed=0), [own.path for own in inputs])
            evidence = _hashed(sampled, simulation.seed)
            # A user's function may run a device, whose runs differ by more than their seeds.
            distribution = "" if ":" in values["method"] else sampled
            seconds = 2 + (making + decoding) * values["max_shots"] - first
            if values["max_shots"] != simulation.reads:
                stopping = s.Stopping(values["max_shots"], values.get("max_failures"))
                scoring = replace(scoring, simulation=simulation, stopping=stopping)
        # The config's decoders are no part of the name, so that `why` can say which was added.
        identity: Any = scoring.target, scoring.gauge, scoring.stopping, values.get("decoders")
        if isinstance(noise := values.get("noise"), UsersFile):
            inputs = [*inputs, self._imported(s.NOISE, noise, {"qubits": _qubits(values)})]
        elif noise:
            scoring = replace(scoring, learns_noise=True)
            identity = *identity, noise
        title = shots.name.rpartition("-")[0]
        scores = self._step(s.SCORES, title, identity, scoring, [shots, *inputs], max(seconds, 1))
        return PlannedRun(run, scores, evidence, distribution)
