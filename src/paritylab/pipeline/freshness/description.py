"""The complete description of a job, which travels as JSON to the process that runs the job."""

import json
import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from paritylab.io.stored.receipts import Fingerprint, Read, Receipt
from paritylab.support.digest import code_files, joint_digest, short_hash


def stage_module(stage: str) -> str:
    """Return the module that runs the stage named ``STUDY.STAGE``."""
    study, _, name = stage.partition(".")
    return f"paritylab.studies.{study}.stages.{name}"


@dataclass(frozen=True)
class Recipe:
    """Everything that decides a job's outputs, apart from the content of its inputs.

    ``more_files`` holds the digests of code that the stage loads by name, and not by an import.
    """

    stage: str
    more_files: dict[str, str]
    seed: int
    settings: dict[str, Any]

    @cached_property
    def files(self) -> dict[str, str]:
        return {**code_files(stage_module(self.stage)), **self.more_files}

    @cached_property
    def code(self) -> str:
        return joint_digest(self.files)

    @property
    def key(self) -> str:
        parts = [self.stage, self.code, self.seed, self.settings]
        return short_hash(json.dumps(parts, sort_keys=True))


@dataclass(frozen=True)
class Description:
    """One job. ``key`` is its recipe's key at planning, and ``inputs`` omits ancient files."""

    rule: str
    wildcards: dict[str, str]
    recipe: Recipe
    key: str
    results: str
    inputs: dict[str, list[str]]
    outputs: dict[str, list[str]]

    @property
    def output_files(self) -> list[str]:
        return [path for paths in self.outputs.values() for path in paths]

    def fingerprints(self) -> dict[str, Fingerprint]:
        files = dict.fromkeys(path for paths in self.inputs.values() for path in paths)
        return {os.path.relpath(path, self.results): Fingerprint.of(path) for path in files}

    def receipt(
        self, inputs: dict[str, Fingerprint], reads: dict[str, Read], versions: dict[str, str]
    ) -> Receipt:
        recipe = self.recipe
        return Receipt(
            key=recipe.key,
            outputs=[os.path.relpath(path, self.results) for path in self.output_files],
            stage=recipe.stage,
            code=recipe.code,
            seed=recipe.seed,
            settings=recipe.settings,
            versions=versions,
            rule=self.rule,
            wildcards=self.wildcards,
            files=recipe.files,
            inputs=inputs,
            reads=reads,
        )
