"""The config key of a user's experiment. The module ``keys`` checks what the key holds."""

from typing import Annotated, Any

from pydantic import WithJsonSchema

from paritylab.pipeline.config.keys import Keys, Nullable

_SCHEMA = {"type": ["string", "object"], "x-wanted": "the path of a sample sheet, or a mapping"}


class StudyKeys(Keys):
    experiment: Nullable[Annotated[str | dict[str, Any], WithJsonSchema(_SCHEMA)]]
    """[Your own runs](../docs/experiments.md), as a sample sheet or as a mapping whose lists are
    swept. With this key, the default target is `experiment`."""
