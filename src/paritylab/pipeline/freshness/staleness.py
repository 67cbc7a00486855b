"""From a rule's ``params`` to the jobs' recipes, and whether their outputs are current.

A rule names its ``stage``, and may give ``settings`` and ``more_code``: each a value, or a function
of the wildcards. Outputs are stale if one is missing, if their receipt holds another recipe, or if
an input, or a file that a user's decoder read, no longer has the content that the receipt notes.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from pydantic_core import PydanticSerializationError, to_jsonable_python

from paritylab.io.stored.receipts import (
    Receipt,
    all_receipts,
    read_receipt,
    receipt_path,
    write_receipt,
)
from paritylab.pipeline.adapter.workflow import IncompleteCheckpointException, awaited_file
from paritylab.pipeline.freshness.changes import changed_files, changed_settings
from paritylab.pipeline.freshness.description import Description, Recipe
from paritylab.pipeline.freshness.named_code import named_files, users_entries
from paritylab.pipeline.freshness.reads import changed_reads, read_now
from paritylab.support.errors import InputError

Wildcards = Mapping[str, str]
Paths = Mapping[str, str | list[str]]


@dataclass(frozen=True)
class StageRule:
    """A rule's stage and settings. ``ancient`` names inputs whose changes do not count."""

    stage: str
    settings: Any
    more_code: Any
    ancient: frozenset[str]


@dataclass(frozen=True)
class Staleness:
    """The reasons why a job must run. ``--touch`` may accept it if its settings are the same."""

    reasons: tuple[str, ...] = ()
    acceptable: bool = False


def _evaluated(param: Any, wildcards: Wildcards) -> Any:
    return param(SimpleNamespace(**wildcards)) if callable(param) else param


@dataclass
class Jobs:
    """The jobs of the workflow. ``decoder_files`` holds digests of files that decoders need."""

    results: str
    seed: int
    decoder_files: dict[str, str] = field(default_factory=dict)
    rules: dict[str, StageRule] = field(default_factory=dict)

    @cached_property
    def makers(self) -> dict[str, Receipt]:
        """The receipt of every file, by its path within the results, as this run found them."""
        return {name: r for r in all_receipts(self.results) for name in r.outputs}

    def recipe(self, name: str, wildcards: Wildcards) -> Recipe:
        """Make a job's recipe.

        Raise Snakemake's exception if its settings wait for a checkpoint.
        """
        rule = self.rules[name]
        try:
            settings = to_jsonable_python(_evaluated(rule.settings, wildcards))
        except PydanticSerializationError as error:
            raise InputError(
                f"the settings of the rule {name} cannot be stored ({error}); make them a "
                "dataclass with annotated fields"
            ) from None
        return self._recipe(rule, wildcards, settings)

    def _recipe(self, rule: StageRule, wildcards: Wildcards, settings: dict[str, Any]) -> Recipe:
        more_files = named_files(settings) | dict(_evaluated(rule.more_code, wildcards))
        if self.decoder_files and users_entries(settings):
            more_files |= self.decoder_files
        return Recipe(rule.stage, more_files, self.seed, settings)

    def describe(
        self, name: str, wildcards: Wildcards, inputs: Paths, outputs: Paths
    ) -> Description:
        def listed(files: Paths, without: frozenset[str] = frozenset()) -> dict[str, list[str]]:
            return {
                key: [str(paths)] if isinstance(paths, str) else [*map(str, paths)]
                for key, paths in files.items()
                if key not in without
            }

        recipe = self.recipe(name, wildcards)
        files = listed(inputs, self.rules[name].ancient)
        return Description(
            name, dict(wildcards), recipe, recipe.key, self.results, files, listed(outputs)
        )

    def staleness(self, name: str, wildcards: Wildcards, outputs: list[str]) -> Staleness:
        receipt = read_receipt(receipt_path(self.results, outputs[0]))
        missing = [path for path in outputs if not os.path.exists(path)]
        if receipt is None:
            return Staleness(("not made yet" if missing else "no receipt shows that it finished",))
        if not receipt.files:
            return Staleness(("made by an earlier release",))
        recipe = self.recipe(name, wildcards)
        others = [*changed_settings(receipt.seed, recipe.seed, "seed")]
        others += changed_settings(receipt.settings, recipe.settings)
        code = changed_files(receipt.files, recipe.files)
        if receipt.key != recipe.key and not others and not code:
            is_same_stage = receipt.stage == recipe.stage
            moved = sorted(receipt.files.keys() ^ recipe.files.keys()) if is_same_stage else []
            code = [f"{name} was added or removed" for name in moved]
            others = [] if code else ["its stage or the order of its settings changed"]
        code += changed_reads(receipt.reads) if not code else []
        if not others:
            others += [f"{path} is missing" for path in missing]
            others += [
                f"{path} changed"
                for file, seen in receipt.inputs.items()
                if os.path.exists(path := f"{self.results}/{file}") and not seen.matches(path)
            ]
        return Staleness(tuple(dict.fromkeys(code + others)), acceptable=not others)

    def changed_code(self, name: str, wildcards: Wildcards, outputs: list[str]) -> list[str]:
        """List the changes to a job's code, which are known even before a checkpoint has run."""
        rule = self.rules[name]
        receipt = read_receipt(receipt_path(self.results, outputs[0]))
        now = self._recipe(rule, wildcards, receipt.settings if receipt else {})
        if receipt is None:
            return []
        return changed_files(receipt.files, now.files) or changed_reads(receipt.reads)

    def first_reason(self, files: list[str], may_wait: bool) -> str | None:
        """Say why making these files would run a job, or return None if it would run none.

        If the answer depends on a checkpoint, Snakemake's exception makes it ask again later. A
        stale checkpoint is itself the reason, unless the caller ``may_wait`` for it to run.
        """
        pending = list(files)
        seen = set(files)
        visited: set[str] = set()
        waiting: Exception | None = None
        while pending:
            file = pending.pop()
            receipt = self.makers.get(file)
            if receipt is None or (receipt.files and receipt.rule not in self.rules):
                return f"{self.results}/{file} has not been made"
            if receipt.outputs[0] in visited:
                continue
            visited.add(receipt.outputs[0])
            outputs = [f"{self.results}/{o}" for o in receipt.outputs]
            sources = [*receipt.inputs]
            try:
                if reasons := self.staleness(receipt.rule, receipt.wildcards, outputs).reasons:
                    return reasons[0]
            except IncompleteCheckpointException as unknown:
                if may_wait:
                    raise
                # The job's inputs may belong to a point that has moved, so they wait as well.
                waiting = unknown
                sources = [os.path.relpath(awaited_file(unknown), self.results)]
            pending += [source for source in sources if source not in seen]
            seen.update(sources)
        if waiting:
            raise waiting
        return None

    def accept(self, job: Description) -> tuple[str, ...]:
        """Declare a job's outputs current for ``--touch``, or return why that is not allowed."""
        staleness = self.staleness(job.rule, job.wildcards, job.output_files)
        old = read_receipt(receipt_path(self.results, job.output_files[0]))
        if old is None or not staleness.acceptable:
            return staleness.reasons
        reads = {path: read_now(path, read.kind) for path, read in old.reads.items()}
        new = job.receipt(old.inputs, reads, old.versions)
        made_by = old.made_by or (old.code if old.code != new.code else None)
        write_receipt(self.results, replace(new, made_by=made_by))
        return ()
