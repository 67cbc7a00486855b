"""The config keys of the landscapes, and of the points that are chosen on them."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from paritylab.pipeline.config.keys import (
    Axis,
    Keys,
    Nullable,
    Weight,
    as_whole,
    check_grid,
    listed,
    lower_keys,
    whole,
)
from paritylab.support.errors import InputError

Pair = Annotated[tuple[Weight, ...], listed(2, 2)]


def _odd(stride: int) -> int:
    if stride % 2 == 0:
        raise InputError(f"{stride} is even, and must be odd since the chain has period 2")
    return stride


def _option(value: Any) -> Any:
    if isinstance(value, list):
        return [_option(item) for item in value]
    if str(value).lower() in ("true", "false"):
        return str(value).lower() == "true"
    return as_whole(value)


class DecoderEntry(Keys):
    """One decoder in the config. Further keys are its options, which the decoder checks."""

    model_config = ConfigDict(
        extra="allow",
        json_schema_extra={
            "type": ["string", "object"],
            "x-wanted": "names, or entries such as `{name: iterated, rounds: 3, label: F3}`",
        },
    )

    name: str
    label: Annotated[str, Field(pattern=r"^[A-Za-z_][^\n$]{0,79}$")] | None = None

    @model_validator(mode="before")
    @classmethod
    def _spelt_out(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return {"name": given}
        return {k: v if k in cls.model_fields else _option(v) for k, v in lower_keys(given).items()}


class StudyKeys(Keys):
    spins: Annotated[int, whole(3, 512)]
    """K. Past 32 the target is the best state found."""
    instance: Nullable[Annotated[int, whole(0, 10**9)]]
    """Which instance of the seed's ensemble the figures show. Null is [a typical
    one](../docs/paper.md#the-instance-in-the-figures) for the default `seed` and `spins`, and
    otherwise 0."""
    ensemble_instances: Nullable[Annotated[int, whole(2, 10_000)]]
    """Judge every claim of `paper` and `qac` on so many instances, from instance 0 on. With null
    each ensemble has the size of its own key, and starts after the 32 instances of the pilot."""
    betas: Axis
    """The grid's values of β. A grid has up to 40,000 points."""
    gammas: Axis
    """The grid's values of γ."""
    chains: Annotated[int, whole(1, 10**6)]
    """The chains at each point."""
    steps: Annotated[int, whole(3, 10**10)]
    """The flips of each chain."""
    window: Annotated[int, whole(1, 10**9)]
    """The readouts that each chain keeps."""
    stride: Nullable[Annotated[int, whole(1, 999_999), AfterValidator(_odd)]]
    """The flips between those readouts, an odd number. Null spreads them over twelve flips a
    spin."""
    decoders: Annotated[tuple[DecoderEntry, ...], listed(1, 32)]
    """The decoders, with your own as `module:function`. `none` and `two-vote` are always added; on
    another layout than the triangle, `none` and `nearest`."""
    rounds: Annotated[int, whole(1, 16)]
    """The n of F^(n), for decoders that do not set their own, and for Fig. 16."""
    point_a: Nullable[Pair]
    """`[beta, gamma]` of A, in place of [the rule](../docs/paper.md#rules)."""
    point_b: Nullable[Pair]
    """The same for B."""
    point_b_prime: Nullable[Pair]
    """The same for B′."""
    series_chains: Annotated[int, whole(2, 1000)]
    """The whole series that are kept at each of those points."""
    burn_in: Annotated[int, whole(0, 10**6)]
    """The steps that are dropped from each series."""
    fresh_length: Annotated[int, whole(1, 100)]
    """Fresh chains run this many times `steps` at A, and are decoded for this many times `window`
    at B and B′."""

    @model_validator(mode="after")
    def _grid_fits(self) -> Self:
        check_grid(self, "betas", "gammas")
        return self
