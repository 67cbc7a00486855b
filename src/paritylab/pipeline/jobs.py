"""Turn a rule into a call of its stage, and tell whether its outputs are current.

A job's key is a digest of its stage's code, its settings and the root seed. Outputs are stale
if their receipt holds another key, or one of them is missing.
"""

import json
import os
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from paritylab.pipeline.job import stage_module
from paritylab.pipeline.this_run import STATE
from paritylab.storage.receipts import read_receipt, receipt_path
from paritylab.support.digest import code_digest, short_hash

Settings = dict[str, Any]


@dataclass
class Jobs:
    results: str
    seed: int
    python: str
    _rules: dict[str, tuple[str, Callable[[Any], Settings]]] = field(default_factory=dict)

    def register(self, rule: str, stage: str, settings: Callable[[Any], Settings]) -> None:
        self._rules[rule] = stage, settings

    def stages(self) -> list[str]:
        return sorted({stage for stage, _ in self._rules.values()})

    def _describe(self, rule: str, wildcards: Any) -> dict[str, Any]:
        stage, settings = self._rules[rule]
        job = {
            "stage": stage,
            "code": code_digest(stage_module(stage)),
            "seed": self.seed,
            "settings": settings(wildcards),
        }
        return {**job, "key": short_hash(json.dumps(job, sort_keys=True))}

    def is_stale(self, rule: str, wildcards: Any, outputs: list[str]) -> bool:
        if not all(map(os.path.exists, outputs)):
            return True
        receipt = read_receipt(receipt_path(self.results, outputs[0]))
        return receipt.get("key") != self._describe(rule, wildcards)["key"]

    def command(
        self, rule: str, wildcards: Any, inputs: Mapping[str, Any], outputs: Mapping[str, Any]
    ) -> str:
        """The shell command. The job goes by standard input, which has no limit on its length."""
        job = {
            **self._describe(rule, wildcards),
            "results": self.results,
            "inputs": {name: paths for name, paths in inputs.items() if name != "changed"},
            "outputs": dict(outputs),
        }
        return f"printf %s {shlex.quote(json.dumps(job))} | {self.python} -P -m paritylab.pipeline"


def importable_here() -> str:
    """A folder that holds this package alone, for the PYTHONPATH of another environment."""
    link, package = (STATE / "path" / "paritylab").absolute(), Path(__file__).parent.parent
    if link.resolve() != package.resolve():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(package)
    return str(link.parent)
