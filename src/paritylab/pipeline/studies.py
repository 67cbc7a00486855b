"""Choose the report's studies: those that were asked for, and any others that are current."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from paritylab.pipeline.adapter.call import refuse
from paritylab.pipeline.adapter.workflow import IncompleteCheckpointException, WorkflowError
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.freshness.staleness import Jobs
from paritylab.pipeline.project import PACKAGE
from paritylab.pipeline.study import Figure, Study, table
from paritylab.report.settings import ClaimTables, Page, Section
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError

S = TypeVar("S", bound=Study)


def _files(study: Study) -> list[str]:
    """List all the files that a study leaves in the results folder."""
    figures = [f"figures/{name}.{kind}" for name in study.figure_names for kind in ("png", "pdf")]
    return figures + [f"tables/{name}.csv" for name in study.undrawn_tables]


class Studies:
    """The studies in the order of their rule files. ``is_target`` knows what the user asked for."""

    def __init__(self, config: Config, jobs: Jobs, is_target: Callable[[str], bool]) -> None:
        self._config = config
        self._jobs = jobs
        self._is_target = is_target
        self._studies: list[Study] = []
        self._stale: dict[Study, str | None] = {}  # Decided once, while the run changes the files.
        self.figures: dict[str, Figure] = {}

    def add(self, kind: Callable[..., S], *more: Any) -> S:
        """Make a study from the config and ``more``. A bad value ends the run with its message."""
        try:
            study = kind(self._config, *more)
        except (InputError, OSError) as error:
            refuse(error)
        self.figures |= study.figures
        if study.applies:
            self._studies.append(study)
        return study

    def check_tables(self, is_made: Callable[[str], bool]) -> None:
        """Refuse a study that shows a table which no rule makes."""
        for study in self._studies:
            for name in (*study.figure_names, *study.undrawn_tables):
                if not is_made(f"{self._config.results}/tables/{name}.csv"):
                    what = "has a figure" if name in study.figure_names else "lists the table"
                    raise WorkflowError(
                        f"The study {study.target} {what} {name}, but no rule makes its table; "
                        f'give one of its rules the output table("{name}").'
                    )

    def asked_for(self) -> list[Study]:
        is_target = self._is_target
        usual = is_target("all") or not any(is_target(study.target) for study in self._studies)
        defaults = [study for study in self._studies if study.by_default]
        # A study of the user's own runs takes the place of the paper.
        defaults = [study for study in defaults if not study.has_configs_problem] or defaults
        return [
            study
            for study in self._studies
            if is_target(study.target) or is_target("everything") or (usual and study in defaults)
        ]

    def final_checks(self) -> list[str]:
        return [file for study in self.asked_for() for file in study.final_checks]

    def figure_targets(self) -> list[str]:
        """List the figures that can be drawn under this config."""
        return list(dict.fromkeys(name for study in self._studies for name in study.figure_names))

    def problem_file(self, folder: str) -> list[str]:
        """Name the config's problem or its target, unless no study in the report concerns it."""
        is_shown = any(study.has_configs_problem for study in self.in_report())
        return [f"<results>/{folder}/J.parquet"] if is_shown else []

    def in_report(self) -> list[Study]:
        """List the studies to show. Raise Snakemake's exception while that depends on A and B."""
        asked = self.asked_for()
        may_wait = any(study.needs_points for study in asked)
        waiting = None
        for study in self._studies:
            was_run = f"figures/{next(iter(study.figures), None)}.png" in self._jobs.makers
            if study not in asked and study not in self._stale and was_run:
                try:
                    self._stale[study] = self._jobs.first_reason(_files(study), may_wait)
                except IncompleteCheckpointException as unknown:
                    waiting = unknown
        if waiting:
            raise waiting
        return [s for s in self._studies if s in asked or self._stale.get(s, "never run") is None]

    def left_out(self) -> dict[str, str]:
        """Return a sentence on each study that was run here before and is now stale."""
        return {
            study.target: f"The study {study.target} is left out, since it is stale ({reason}). "
            f"The target {study.target} brings it up to date."
            for study, reason in self._stale.items()
            if reason
        }

    @staticmethod
    def files(studies: list[Study]) -> list[str]:
        return [f"<results>/{name}" for study in studies for name in _files(study)]

    @staticmethod
    def claim_files(studies: list[Study]) -> list[str]:
        return [table(name) for study in studies for name in study.claims]

    def claim_tables(self) -> ClaimTables:
        return ClaimTables(tuple(name for study in self.in_report() for name in study.claims))

    def page(self) -> Page:
        reported = self.in_report()
        own = self._config.problem
        packages = {"landscape", "report", *(study.package for study in reported)}
        stages = {rule.stage for rule in self._jobs.rules.values()}
        return Page(
            tuple(
                Section(
                    s.title,
                    tuple(self.figures[n].caption for n in s.figure_names),
                    s.claims,
                    s.quoted,
                    s.listings,
                )
                for s in reported
            ),
            self.left_out(),
            tuple(sorted(stage for stage in stages if stage.partition(".")[0] in packages)),
            own.path if own else None,
            {key: value for key, value in self._config.values.items() if key != "results"},
        )

    @staticmethod
    def page_template() -> Mapping[str, str]:
        name = "report/page.html.j2"
        return {name: short_hash(Path(PACKAGE, name).read_bytes())}
