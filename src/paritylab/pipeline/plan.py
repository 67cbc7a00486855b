"""From a config to the settings of each job. A job's settings hold only what it depends on."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from paritylab.codes.parity import layout_of
from paritylab.decoding.replicas import STRATEGIES
from paritylab.decoding.soft import MAX_NODES
from paritylab.pipeline import costs, studies
from paritylab.pipeline.config import Config
from paritylab.pipeline.job import stage_module
from paritylab.pipeline.project import PROJECT
from paritylab.problems.formats import read_problem
from paritylab.problems.ground import MAX_EXACT
from paritylab.problems.problem import Problem
from paritylab.studies.landscape.decoder_groups import BUILT_IN, decoder_groups
from paritylab.studies.verdict.methods import ARMS
from paritylab.support.digest import code_digest, short_hash

Run = dict[str, Any]
_COMPARED = [
    "none",
    "mvd",
    "two-vote",
    "iterated",
    "bit-flip",
    "best-line",
    "spanning-tree",
    "nearest",
]
_SWEEPS = 12  # The paper's window of 1,092 steps is twelve flips a spin.


def _run(instance: str, purpose: str, chains: int, steps: int, window: int, **more: Any) -> Run:
    usual = {
        "model": instance,
        "encoding": "parity",
        "stride": 1,
        "escapes": False,
        "normalise": False,
    }
    sizes = {"chains": chains, "steps": steps, "window": window}
    return {"instance": instance, "purpose": purpose, **usual, **sizes, **more}


class Plan:
    arms = tuple(ARMS)
    verdict_tables = tuple(studies.VERDICT_TABLES)
    uncoupled_betas = (1.0, 2.0, 4.0)
    fresh_decoders: tuple[dict[str, Any], ...] = tuple(
        {"label": n, "name": n, "options": {}} for n in ("none", "two-vote")
    )

    def __init__(self, config: Config) -> None:
        self.config, own = config, config["problem"]
        self.own_source: dict[str, Any] = {}
        if own:
            source = {"path": own["path"], "format": own["format"], "maximize": own.get("maximize")}
            self.problem = read_problem(**source)
            content = self.problem._digest, self.problem.offset, self.problem.labels
            self.own_source = {
                **source,
                "content": short_hash(repr((*content, self.problem.maximize))),
            }
        else:
            self.problem = Problem.random(config["spins"], config["seed"])
        self.optimum = own.get("optimum") if own else None
        self.layout = layout_of(self.problem)
        self.spins = self.layout.size
        self.stride = config["stride"] or (_SWEEPS * self.spins - 1) // config["window"] | 1
        self.steps = max(config["steps"], self.stride * config["window"] * bool(own))
        if self.steps < config["burn_in"] + 2 * self.stride:
            raise ValueError("config key steps: it must exceed burn_in by two strides; raise it")
        self.landscape_decoders = decoder_groups(config, self.problem, ["none", "two-vote"])
        soft = ["weighted-mvd", "bp"] if self.layout.nodes <= MAX_NODES else []
        self.compared_decoders = decoder_groups(config, self.problem, _COMPARED + soft)

        self.instances = {
            "glass": {"kind": "J", "K": config["qac_spins"]},
            "fields": {"kind": "fields", "K": 5},
            **{f"chain-{K}": {"kind": "antiferromagnet", "K": K} for K in config["qac_lengths"]},
        }
        main = ["J"] if own else ["J", "minus-J"]
        self.unproven = main if self.problem.K > MAX_EXACT else []
        self.enumerable = [*self.instances, *(name for name in main if name not in self.unproven)]
        if not own:
            self.instances |= {name: {"kind": name, "K": self.problem.K} for name in main}
        self.points = {"A": config["point_a"], "B": config["point_b"]}
        if not own:
            self.points["B-prime"] = config["point_b_prime"]
        self.point_runs = {
            (run["purpose"], run["instance"]): run
            for point in self.points
            for run in (self.point_run("series", point), self.fresh_run(point))
        }

    def _parity_run(self, instance: str, purpose: str, chains: int, steps: int, window: int) -> Run:
        scaling = {"stride": self.stride, "normalise": bool(self.config["problem"])}
        return _run(instance, purpose, chains, steps, min(window, steps // self.stride), **scaling)

    def grid(self) -> dict[str, Any]:
        chains, window = self.config["chains"], self.config["window"]
        runs = [self._parity_run("J", "landscape", chains, self.steps, window)]
        if "B-prime" in self.points:
            short = runs[0]["window"] * self.stride
            runs.append(self._parity_run("minus-J", "landscape", chains, short, window))
        axes = {key: self.config[key] for key in ("betas", "gammas")}
        return {"groups": self.landscape_decoders, "runs": runs, **axes}

    def on_grid(self, axis: str, point: str, value: float) -> float:
        """The config's own number, of which a table holds only ten digits."""
        chosen = self.points[point]
        known = [chosen[axis == "gamma"]] if chosen else self.config[f"{axis}s"]
        return min(known, key=lambda exact: abs(exact - value))

    def point_run(self, purpose: str, point: str) -> Run:
        instance = "minus-J" if point == "B-prime" else "J"
        chains = self.config["series_chains" if purpose == "series" else "chains"]
        steps, window = self.steps, self.steps
        if purpose == "fresh-long":
            steps, window = self.config["fresh_length"] * self.steps, 1
        elif purpose == "fresh-decoded":
            window = self.config["fresh_length"] * self.config["window"]
        return self._parity_run(instance, purpose, chains, steps, window)

    def fresh_run(self, point: str) -> Run:
        return self.point_run("fresh-long" if point == "A" else "fresh-decoded", point)

    def _qac_run(self, instance: str, penalty: str, purpose: str = "qac", **more: Any) -> Run:
        config, steps = self.config, self.config["qac_steps"]
        code = {"encoding": "qac", "penalty": penalty, "replicas": config["qac_replicas"]}
        run = _run(instance, purpose, config["qac_chains"], steps, steps, **code)
        return run | {"model": f"{instance}-{penalty}"} | more

    def qac_grid(self) -> dict[str, Any]:
        runs = [self._qac_run("glass", penalty) for penalty in ("star", "chain")]
        runs += [self._qac_run(f"chain-{K}", "star") for K in self.config["qac_lengths"]]
        options = {"replicas": self.config["qac_replicas"]}
        strategies = [{"label": name, "name": name, "options": options} for name in STRATEGIES]
        axes = {key: self.config[f"qac_{key}"] for key in ("betas", "gammas")}
        return {"groups": {BUILT_IN: strategies}, "runs": runs, **axes}

    def uncoupled_run(self) -> Run:
        steps = 10 * self.config["qac_steps"] + self.config["burn_in"]
        sizes = {"replicas": 3, "steps": steps, "window": steps, "chains": 50}
        return self._qac_run("fields", "star", "uncoupled", escapes=True, **sizes)

    def transmission(self, code: str, channel: str) -> dict[str, Any]:
        """A flip probability of 0.25 and a Gaussian width of 1.5 spoil about as many signs."""
        settings = {"code": code, "channel": channel, "shots": self.config["channel_shots"]}
        noises = {"binary": [0.1, 0.25, 0.4], "gaussian": [1.0, 1.5, 3.0]}[channel]
        if code == "repetition":
            return settings | {"size": 9, "noises": noises}
        if code == "sampled":
            settings["shots"] = self.config["channel_sampled_shots"]
        return settings | {"size": self.config[f"channel_{code}_spins"], "noises": noises[1:2]}

    def flips(self, K: int) -> dict[str, Any]:
        return {"K": K, "rates": self.config["flip_rates"], "shots": self.config["flip_shots"]}

    @property
    def thermal_readouts(self) -> int:
        """Readouts a chain; fewer for large problems, where bp takes milliseconds for each."""
        return max(10, min(2000, int(3e7 / self.spins**1.5)))

    def size_before(self, K: int) -> list[int]:
        return [size for size in self.config["verdict_sizes"] if size < K][-1:]

    def sampling_seconds(self, runs: Iterable[Run]) -> float:
        return sum(run["chains"] * run["steps"] for run in runs) * costs.flip_seconds(self.spins)

    def decoding_seconds(self, runs: Iterable[Run]) -> float:
        each = costs.decode_seconds(self.spins, len(self.landscape_decoders[BUILT_IN]))
        return sum(run["chains"] * run["window"] for run in runs) * each

    @property
    def series_seconds(self) -> float:
        return 5 * self.decoding_seconds([self.point_run("series", "A")])

    @property
    def flip_seconds(self) -> float:
        shots = self.config["flip_shots"] * len(self.config["flip_rates"])
        return shots * (3e-9 * max(self.config["flip_sizes"]) ** 3 + 1e-4)

    @staticmethod
    def grid_files(grid: Mapping[str, Any]) -> int:
        return len(grid["groups"]) * len(grid["runs"]) * len(grid["betas"]) * len(grid["gammas"])

    def studies(self, targets: set[str]) -> list[str]:
        """Those that ``targets`` name, or else the usual ones, and those run here before."""
        main = "own" if self.config["problem"] else "paper"
        known = [main, "qac", "channels", "decoders", "verdict"]
        wanted = {main if name == "paper" else name for name in targets} & set(known)
        if "everything" in targets:
            return known
        if not wanted or "all" in targets:
            wanted |= {main} if main == "own" else {main, "qac"}
        receipts = Path(self.config["results"], "provenance", "figures")
        return [
            study
            for study in known
            if study in wanted or (receipts / f"{self.figures(study)[0]}.png.json").exists()
        ]

    @staticmethod
    def figures(study: str) -> list[str]:
        return list(studies.FIGURES[study])

    @staticmethod
    def claim_tables(names: list[str]) -> list[str]:
        return [table for study in names for table in studies.CLAIMS[study]]

    @staticmethod
    def drawing(name: str) -> dict[str, str]:
        draw = next(figures[name] for figures in studies.FIGURES.values() if name in figures)
        return {"draw": draw, "code": code_digest(f"paritylab.{draw.rpartition('.')[0]}")}

    def report(self, names: list[str], stages: list[str]) -> dict[str, Any]:
        texts = sorted((PROJECT / "workflow" / "report").iterdir())
        return {
            "figures": {study: self.figures(study) for study in names},
            "config": {key: value for key, value in self.config.items() if key != "results"},
            "digests": {stage: code_digest(stage_module(stage)) for stage in stages},
            "texts": short_hash(b"".join(path.read_bytes() for path in texts if path.is_file())),
        }
