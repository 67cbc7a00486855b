"""What a stage is given."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Job:
    """``inputs`` and ``outputs`` hold a path, or a list of paths, under each name in the rule."""

    inputs: dict[str, Any]
    outputs: dict[str, Any]
    settings: dict[str, Any]
    seed: int
    provenance: dict[str, Any]

    def header(self, **details: Any) -> dict[str, Any]:
        """The header of a stored file."""
        return {**details, "seed": self.seed, "provenance": self.provenance}


def stage_module(stage: str) -> str:
    study, name = stage.split(".")
    return f"paritylab.{'' if study == 'report' else 'studies.'}{study}.stages.{name}"
