"""The class Study, which tells the workflow what it needs to know about a study."""

from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import yaml

from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.project import PACKAGE
from paritylab.report.settings import Answer, Caption, Drawing, ShownTable


@dataclass(frozen=True)
class Figure:
    """A figure with its caption. It is drawn from the table of the same name."""

    caption: Caption
    drawing: Drawing


@cache
def _figures_of(package: str) -> dict[str, Figure]:
    path = PACKAGE / "studies" / package / "captions.yaml"
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    figures = {}
    for name, entry in yaml.load(path.read_text("utf-8"), loader).items():
        shared = entry["draw"].startswith("plotting.")
        home = "paritylab" if shared else f"paritylab.studies.{package}"
        module, _, function = f"{home}.{entry['draw']}".rpartition(".")
        answers = tuple(Answer(**answer) for answer in entry.get("answers", ()))
        claims = tuple(entry.get("claims", ()))
        notes = entry.get("if_inconclusive", {})
        caption = Caption(name, entry["title"], entry["caption"], claims, answers, notes)
        figures[name] = Figure(caption, Drawing(f"{module}:{function}"))
    return figures


class Study:
    """A study's ``study.py`` derives from this class, and turns the config into stages' settings.

    ``target`` is the rule that asks for it, and ``claims`` are its tables of claims.
    """

    target: ClassVar[str]
    title: ClassVar[str]
    claims: tuple[str, ...] = ()
    more_tables: ClassVar[tuple[str, ...]] = ()  # To be made although no figure draws them.
    quoted: ClassVar[tuple[str, ...]] = ()  # Tables like those of claims, which only answers use.
    listings: ClassVar[tuple[ShownTable, ...]] = ()  # Tables that the report shows at its top.
    # Whether it studies the config's problem or the paper's, or else brings its own problems.
    has_configs_problem: ClassVar[bool] = True
    needs_points: ClassVar[bool] = False  # Whether it runs the landscapes, to choose A and B.

    def __init__(self, config: Config) -> None:
        self.config = config

    @property
    def applies(self) -> bool:
        """Whether it exists at all under this config."""
        return True

    @property
    def by_default(self) -> bool:
        """Whether it runs when no study is named."""
        return False

    @property
    def final_checks(self) -> list[str]:
        """Files that are made after the report, by rules that fail if the study is incomplete."""
        return []

    def closing_lines(self) -> list[str]:
        """Say what the user should see when a run of this study has ended."""
        return []

    @property
    def package(self) -> str:
        return type(self).__module__.split(".")[2]

    @property
    def figures(self) -> dict[str, Figure]:
        """The figures in the ``captions.yaml`` of the study's package."""
        return _figures_of(self.package)

    @property
    def undrawn_tables(self) -> tuple[str, ...]:
        listed = (listing.table for listing in self.listings)
        return (*self.claims, *self.quoted, *self.more_tables, *listed)

    @property
    def figure_names(self) -> list[str]:
        """The figures in its section of the report, which may be other studies' too."""
        return list(self.figures)


def table(name: str) -> str:
    return f"<results>/tables/{name}.csv"
