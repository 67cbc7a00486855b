"""A user's own runs, from a sample sheet or from a mapping."""

import csv
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from statistics import fmean
from typing import Any

from paritylab.pipeline.adapter.call import refuse
from paritylab.pipeline.config.loading import Config, load_config
from paritylab.pipeline.execution import costs
from paritylab.pipeline.study import Figure, Study
from paritylab.report.settings import ShownTable
from paritylab.studies.experiment.columns import tables_of
from paritylab.studies.experiment.config import StudyKeys
from paritylab.studies.experiment.decoder_lists import DecoderList
from paritylab.studies.experiment.plan import Step, StepPlan
from paritylab.studies.experiment.rows import Request
from paritylab.studies.experiment.runs import checked_runs
from paritylab.studies.experiment.settings import SCORES, THRESHOLD, Tables
from paritylab.support.errors import InputError

GROUP = "experiment"
_SHORT_SECONDS = 60  # A longer job is submitted to a cluster by itself.
_MOST_WARNINGS_PRINTED = 5


def _decoders(config: Config, request: Request) -> DecoderList:
    """Take the experiment's own decoders, or else the config's, if the user has set those."""
    if (own := request.mapping.get("decoders")) is not None:
        return DecoderList(own, "experiment.decoders")
    usual = load_config({"problem": config.values["problem"]}).values["decoders"]
    given = config.values["decoders"]
    return DecoderList(None if given == usual else given, "decoders")


class ExperimentStudy(Study):
    """The runs of the config key ``experiment``. The rules ask it for each job's step."""

    target = "experiment"
    title = "Your experiment"
    has_configs_problem = False
    more_tables = ("timing-experiment",)
    listings = (
        ShownTable("experiment-conclusions", "Conclusions", is_text=True, comes_first=True),
        ShownTable("experiment-failures", "Runs that failed", is_text=True, comes_first=True),
        ShownTable("experiment-warnings", "Warnings", is_text=True, comes_first=True),
        ShownTable("experiment-settings", "Conclusions at each setting", is_text=True),
        ShownTable("experiment-summary", "The summary"),
        ShownTable("experiment", "Every run"),
    )

    def __init__(self, config: Config) -> None:
        super().__init__(config)
        self._given = config.section(StudyKeys).experiment
        self._steps: dict[tuple[str, str], Step] = {}
        self.tables = Tables((), (), (), {}, ())
        if self._given is not None:
            request = Request(self._given)
            plan = StepPlan(checked_runs(request, config.seed), _decoders(config, request))
            self._steps = plan.steps
            self.tables = tables_of(request, plan.runs)

    @property
    def applies(self) -> bool:
        return self._given is not None

    @property
    def by_default(self) -> bool:
        return True

    @cached_property
    def figures(self) -> dict[str, Figure]:
        kinds = super().figures
        figures = {}
        for name, setting in self.tables.figures.items():
            kind = kinds[THRESHOLD if name == THRESHOLD else "experiment-by"]
            title = kind.caption.title.format(setting=setting)
            figures[name] = replace(kind, caption=replace(kind.caption, name=name, title=title))
        return figures

    @property
    def final_checks(self) -> list[str]:
        return ["<results>/experiment/complete.txt"]

    def required_files(self) -> list[str]:
        """List what the target ``experiment`` makes besides the report."""
        if not self.applies:
            refuse(
                InputError(
                    "the target experiment needs the config key experiment; set it to a sample "
                    "sheet or a mapping, as docs/experiments.md shows"
                )
            )
        return self.final_checks

    def closing_lines(self) -> list[str]:
        path = f"{self.config.results}/tables/experiment-warnings.csv"
        lines = []
        with suppress(OSError), open(path, encoding="utf-8") as file:
            lines = [f"Warning: {row['text']}" for row in csv.DictReader(file)]
        if len(lines) > _MOST_WARNINGS_PRINTED:
            lines[_MOST_WARNINGS_PRINTED:] = [f"All {len(lines):,} warnings are in {path}"]
        return [*lines, f"Summary: {self.config.results}/tables/experiment-summary.csv"]

    def _step(self, wildcards: Any) -> Step:
        try:
            return self._steps[wildcards.folder, wildcards.name]
        except KeyError:
            raise InputError(f"the experiment has no run or file {wildcards.name}") from None

    def inputs(self, wildcards: Any) -> list[str]:
        return [step.path for step in self._step(wildcards).inputs]

    def settings(self, wildcards: Any) -> Any:
        return self._step(wildcards).settings

    def group(self, wildcards: Any) -> str | None:
        return GROUP if self._step(wildcards).seconds <= _SHORT_SECONDS else None

    def takes(self, folder: str, megabytes: float = 0) -> dict[str, Any]:
        """Make the resources of a folder's jobs, each of which has its own time limit."""

        def runtime(wildcards: Any, attempt: int) -> int:
            seconds = self._step(wildcards).seconds
            return costs.runtime(seconds, seconds <= _SHORT_SECONDS, attempt)

        seconds = [step.seconds for step in self._steps.values() if step.folder == folder]
        return costs.takes(fmean(seconds or [0]), megabytes) | {"runtime": runtime}

    def score_files(self, wildcards: Any) -> list[str]:
        return [self._steps[SCORES, run].path for run in self.tables.runs]
