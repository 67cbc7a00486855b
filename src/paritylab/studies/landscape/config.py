"""The config keys of the landscapes, and of the points that are chosen on them."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from paritylab.pipeline.config.keys import (
    Axis,
    Keys,
    Nullable,
    Weight,
    as_option,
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
        return {
            k: v if k in cls.model_fields else as_option(v) for k, v in lower_keys(given).items()
        }


class StudyKeys(Keys):
    spins: Annotated[int, whole(3, 512)]
    """The number K of logical spins. With more than 32, the target is the best state found."""
    instance: Nullable[Annotated[int, whole(0, 10**9)]]
    """Which instance of the seed's ensemble the figures show. Null is [a typical
    one](../docs/paper.md#the-instance-in-the-figures) for the default `seed` and `spins`, and
    otherwise 0."""
    ensemble_instances: Nullable[Annotated[int, whole(2, 10_000)]]
    """If this is set, every claim of `paper` and `qac` is judged on this many instances, starting
    at instance 0. With null, each ensemble has the size given by its own key, and starts after the
    32 instances of the trial run."""
    betas: Axis
    """The grid's values of β. A grid has up to 40,000 points."""
    gammas: Axis
    """The grid's values of γ."""
    chains: Annotated[int, whole(1, 10**6)]
    """The number of Markov chains at each grid point."""
    steps: Annotated[int, whole(3, 10**10)]
    """The number of flips in each chain."""
    window: Annotated[int, whole(1, 10**9)]
    """The number of readouts that each chain keeps for decoding."""
    stride: Nullable[Annotated[int, whole(1, 999_999), AfterValidator(_odd)]]
    """The number of flips between two kept readouts, which must be odd. Null spreads the readouts
    over twelve flips for each physical spin."""
    decoders: Annotated[tuple[DecoderEntry, ...], listed(1, 32)]
    """The decoders, with your own as `module:function`. `none` and `two-vote` are always added; on
    another layout than the triangle, `none` and `nearest`."""
    rounds: Annotated[int, whole(1, 16)]
    """The number n of rounds in F^(n). It applies to Fig. 16, and to decoders that do not set their
    own."""
    point_a: Nullable[Pair]
    """The point A as `[beta, gamma]`. Null chooses it by [the rule](../docs/paper.md#rules)."""
    point_b: Nullable[Pair]
    """The point B as `[beta, gamma]`. Null chooses it by the same rule."""
    point_b_prime: Nullable[Pair]
    """The point B′ as `[beta, gamma]`. Null chooses it by the same rule."""
    series_chains: Annotated[int, whole(2, 1000)]
    """The number of chains whose every step is kept, at each of A, B and B′."""
    burn_in: Annotated[int, whole(0, 10**6)]
    """The number of steps that are dropped from the start of each of the `series_chains`."""
    fresh_length: Annotated[int, whole(1, 100)]
    """Fresh chains run this many times `steps` at A, and are decoded for this many times `window`
    at B and B′."""

    @model_validator(mode="after")
    def _grid_fits(self) -> Self:
        check_grid(self, "betas", "gammas")
        return self
