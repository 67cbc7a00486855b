"""Compare the ensemble's search for A and B with a thorough search, on the same instances.

The thorough search is the code of commit 846e0dc.

``python benchmarks/search.py [INSTANCES]``. The instances are in no ensemble of the default run.
"""

import subprocess
import sys
import tempfile
import time
from io import StringIO
from pathlib import Path

import numpy as np
import pandas as pd
from release import checked_out, environment

from paritylab.pipeline.config.loading import load_config
from paritylab.problems.problem import Problem
from paritylab.statistics.intervals import bootstrap
from paritylab.studies.landscape.study import Landscape
from paritylab.studies.paper.protocol import SCOUTED, Experiment, target_of
from paritylab.studies.paper.settings import Protocol
from paritylab.studies.paper.stages.single_setting import pilot_experiments, single_setting
from paritylab.studies.paper.study import Paper

RELEASE, FIRST_SEED = "846e0dc", 10_000
COLUMNS = ["instance", "decoder", "beta", "flips", "median", "seconds"]
THOROUGH_SEARCH = """
import time
from paritylab.problems.problem import Problem
from paritylab.studies.paper.protocol import Experiment
from paritylab.studies.paper.settings import EnsembleMember
from paritylab.studies.paper.stages.instance_protocol import _target

settings = EnsembleMember(0, {p.spins}, {p.betas}, {p.gammas}, {p.steps}, {p.window}, 5, 16, 50)
for seed in {seeds}:
    problem = Problem.random(settings.spins, seed)
    experiment = Experiment(problem, _target(problem, 1), settings, 1)
    for decoder in ("none", "two-vote"):
        start, tuned = time.process_time(), experiment.tune(decoder)
        costs = tuned.cost.mean.low, tuned.cost.median.low, time.process_time() - start
        print(seed, decoder, tuned.point.beta, *map(float, costs), sep=",", flush=True)
"""


def cheap_search(paper: Paper, seeds: range) -> pd.DataFrame:
    scouts, rows = pilot_experiments(paper.single_setting, 0), []
    starts = {decoder: single_setting(scouts, decoder) for decoder in SCOUTED}
    for seed in seeds:
        problem = Problem.random(paper.single_setting.protocol.spins, seed)
        experiment = Experiment(problem, target_of(problem, 0), paper.single_setting.protocol, 0)
        for decoder in SCOUTED:
            start, tuned = time.process_time(), experiment.tune(decoder, starts[decoder])
            costs = tuned.cost.mean.low, tuned.cost.median.low, time.process_time() - start
            rows.append((seed, decoder, tuned.point.beta, *map(float, costs)))
    return pd.DataFrame(rows, columns=COLUMNS)


def report(thorough: pd.DataFrame, cheap: pd.DataFrame, protocol: Protocol) -> None:
    old, new = (table.pivot(index="instance", columns="decoder") for table in (thorough, cheap))
    rows = {
        f"steps to solution, {name}": [t["flips", name] for t in (old, new)] for name in SCOUTED
    }
    for kind, words in (
        ("flips", "steps to solution"),
        ("median", "steps to a probability of 1/2"),
    ):
        rows[f"speed-up in {words}"] = [t[kind, "none"] / t[kind, "two-vote"] for t in (old, new)]
    on_edge = old["beta", "two-vote"] == protocol.betas[-1]
    rows["steps to solution, two-vote, where B had the largest β"] = [
        t["flips", "two-vote"][on_edge] for t in (old, new)
    ]
    print("| median | n | thorough | cheap | ratio (95%) | ratio, instance by instance |")
    print("| --- " * 6 + "|")
    for name, (a, b) in rows.items():
        shifts = (
            "{:.2f} [{:.2f}, {:.2f}]".format(*bootstrap(statistic, np.column_stack([a, b])))
            for statistic in (
                lambda pairs: np.median(pairs[:, 1]) / np.median(pairs[:, 0]),
                lambda pairs: np.median(pairs[:, 1] / pairs[:, 0]),
            )
        )
        print(f"| {name} | {len(a)} | {a.median():,.0f} | {b.median():,.0f} |", end=" ")
        print(" | ".join(shifts), "|")
    print(f"\nThe search takes {cheap.seconds.sum() / thorough.seconds.sum():.2f} of the CPU time.")


if __name__ == "__main__":
    config = load_config({})
    paper = Paper(config, Landscape(config, str))
    seeds = range(FIRST_SEED, FIRST_SEED + int(sys.argv[1] if sys.argv[1:] else 384))
    with tempfile.TemporaryDirectory() as scratch:
        earlier = subprocess.Popen(
            [
                sys.executable,
                "-c",
                THOROUGH_SEARCH.format(p=paper.single_setting.protocol, seeds=seeds),
            ],
            env=environment(checked_out(RELEASE, Path(scratch))),
            stdout=subprocess.PIPE,
            text=True,
        )
        cheap = cheap_search(paper, seeds)
        thorough = pd.read_csv(StringIO(earlier.communicate()[0]), names=COLUMNS)
    report(thorough, cheap, paper.single_setting.protocol)
