"""Merge the config and check it against its types, before any job starts.

The keys are flat. Those that every study needs are typed here, and the others in the ``config``
module of the study that they belong to.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeVar, cast

from pydantic import AfterValidator, BeforeValidator, ConfigDict, ValidationError, model_validator

from paritylab.io.problems.formats import FORMATS
from paritylab.pipeline.config.allowed_values import wanted_value
from paritylab.pipeline.config.files import read_config
from paritylab.pipeline.config.keys import (
    Keys,
    Nullable,
    as_word,
    listed,
    lower_keys,
    number,
    unknown_key,
    whole,
)
from paritylab.pipeline.project import PACKAGE, PROJECT
from paritylab.support.errors import InputError

Section = TypeVar("Section", bound=Keys)
if TYPE_CHECKING:
    Format = str
else:
    Format = Literal[tuple(FORMATS)]


def _plain_folder(name: str) -> str:
    if re.search(r"[{}\n]|<[a-z][a-z0-9_]*>", name):
        raise InputError("Snakemake reads braces, and a <word>, as placeholders")
    return name


class OwnProblem(Keys):
    model_config = ConfigDict(
        json_schema_extra={
            "x-wanted": "`{path: FILE}`, with `format`, `maximize`, `vartype`, `problem_number`, "
            "`penalty_weight`, `layout`, `effort`, `shape`, `dead`, `conditions` and `optimum` if "
            "wanted, where the format is one of " + ", ".join(FORMATS)
        }
    )

    path: str
    format: Nullable[Annotated[Format, BeforeValidator(as_word)]] = None
    maximize: Nullable[bool] = None
    vartype: Nullable[Annotated[Literal["spin", "binary"], BeforeValidator(as_word)]] = None
    problem_number: Nullable[Annotated[int, whole(1, 10**6)]] = None
    penalty_weight: Nullable[Annotated[float, number(gt=0)]] = None
    layout: Nullable[str] = None
    effort: Nullable[Annotated[float, number(ge=0, le=1000)]] = None
    shape: Nullable[str | tuple[int, int]] = None
    dead: Nullable[str] = None
    conditions: Nullable[str | dict[str | int, int]] = None
    optimum: Nullable[Annotated[float, number()]] = None

    @property
    def is_on_grid(self) -> bool:
        return str(self.layout).lower() == "grid"

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        if unknown := lower_keys(given).keys() - cls.model_fields:
            raise unknown_key(f"problem.{min(unknown)}", cls.model_fields)
        return lower_keys(given)


class SharedKeys(Keys):
    results: Nullable[Annotated[str, AfterValidator(_plain_folder)]]
    """The output folder. Null is `results`, or `results/problems/FILE` for your own problem. A
    folder holds one config's results, so give each config its own."""
    seed: Annotated[int, whole(0, 2**63 - 1)]
    """The seed from which all other seeds are derived, including those of the instances."""
    problem: Nullable[OwnProblem]
    """[Your own problem](../docs/tutorial.md). With more than 32 variables, `optimum` may give its
    best known objective. `layout` replaces the triangle by a layout's file, `derived` or `grid`,
    and is `derived` by default if the triangle cannot hold the problem.
    `effort`, a `shape` such as 8x8, a file of `dead` sites and `conditions` such as `a*b=-1` go to
    [the grid compiler](../docs/compiler.md); a derived layout takes the conditions too.
    `penalty_weight` weighs the problem's [constraints](../docs/constraints.md)."""
    decoder_files: Nullable[Annotated[tuple[str, ...], listed(0, 1000)]]
    """Further files, folders or glob patterns that your own decoders depend on. When one changes,
    [their decoding is run again](../docs/workflow.md#what-reruns)."""


@cache
def sections() -> list[type[Keys]]:
    """List the shared keys, and the class ``StudyKeys`` of every study that has one."""
    studies = sorted(path.parent.name for path in PACKAGE.glob("studies/*/config.py"))
    kinds = {s: import_module(f"paritylab.studies.{s}.config").StudyKeys for s in studies}
    for study, kind in kinds.items():
        if bare := [name for name, field in kind.model_fields.items() if not field.description]:
            raise InputError(
                f"the config key {bare[0]} has no docstring; write one below it in "
                f"studies/{study}/config.py, for its row in config/README.md"
            )
    return [SharedKeys, *kinds.values()]


@dataclass(frozen=True)
class Config:
    """The checked config. ``values`` holds every key as plain data, in config.yaml's order."""

    _sections: dict[type[Keys], Keys]
    values: dict[str, Any]

    def section(self, kind: type[Section]) -> Section:
        return cast(Section, self._sections[kind])

    @property
    def seed(self) -> int:
        return self.section(SharedKeys).seed

    @property
    def problem(self) -> OwnProblem | None:
        return self.section(SharedKeys).problem

    @property
    def results(self) -> str:
        return str(Path(self.section(SharedKeys).results or self.within("results")).expanduser())

    def within(self, folder: str) -> str:
        """Return the results folder. A user's own problem gets a subfolder of ``folder``."""
        name = re.sub(r"[^\w.-]+", "_", Path(self.problem.path).name) if self.problem else ""
        return f"{folder}/problems/{name}" if self.problem else folder


def _checked(kind: type[Section], values: Mapping[str, Any]) -> Section:
    try:
        return kind.model_validate({k: v for k, v in values.items() if k in kind.model_fields})
    except ValidationError as failure:
        error = failure.errors()[0]
    names = [part for part in error["loc"] if isinstance(part, str)]
    cause = error["msg"].removeprefix("Value error, ")
    if "config key" in cause:
        raise InputError(cause)
    if error["type"] == "missing":
        cause = "it is missing"
    elif error["type"] != "value_error":
        cause = f"{repr(error['input'])[:200]} is not allowed"
    wanted = wanted_value(kind.model_json_schema(), names[0])
    raise InputError(f"config key {'.'.join(names)}: {cause}. Give {wanted}")


def load_config(overrides: Mapping[str, Any]) -> Config:
    """Merge the default config, the changes for a user's own problem, and the ``overrides``."""
    given = lower_keys(overrides)
    values = read_config(PROJECT / "config/config.yaml")
    if problem := _checked(SharedKeys, values | given).problem:
        values |= read_config(PROJECT / "config/problem.yaml")
        values |= read_config(PROJECT / "config/layout.yaml") if problem.layout else {}
    values |= given
    known = [name for kind in sections() for name in kind.model_fields]
    for name in values:
        if name not in known:
            raise unknown_key(name, known)
    checked = {kind: _checked(kind, values) for kind in sections()}
    plain: dict[str, Any] = {}
    for keys in checked.values():
        plain |= keys.model_dump(mode="json", exclude_unset=True)
    return Config(checked, {name: plain[name] for name in values})
