"""A receipt says what made a job's outputs: code, settings and inputs. It is written last.

Receipts live with the results, so they outlast Snakemake's own records. Their paths are relative
to the results folder, which may therefore be moved.
"""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from pydantic import TypeAdapter

from paritylab.support.atomic import write_bytes

FORMAT_VERSION = 1


def content_digest(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


@dataclass(frozen=True)
class Fingerprint:
    """A file's content. While its time stays the same, the content need not be read again."""

    digest: str
    modified_ns: int

    @classmethod
    def of(cls, path: str) -> "Fingerprint":
        return cls(content_digest(path), os.stat(path).st_mtime_ns)

    def matches(self, path: str) -> bool:
        try:
            return (
                os.stat(path).st_mtime_ns == self.modified_ns or content_digest(path) == self.digest
            )
        except OSError:
            return False


ReadKind = Literal["data", "code", "folder", "package"]


@dataclass(frozen=True)
class Read:
    """A file or folder that a user's decoder read. While its ``stamp`` stays, it is unchanged."""

    kind: ReadKind
    digest: str
    stamp: str


@dataclass(frozen=True, kw_only=True)
class Receipt:
    """The record of one job.

    ``code`` is the joint digest of ``files``.

    Receipts of the first format end at ``versions``. If ``--touch`` has accepted newer code,
    ``made_by`` is the code that really ran. ``reads`` are named from the workflow's folder.
    """

    format: int = FORMAT_VERSION
    key: str
    outputs: list[str]
    stage: str
    code: str
    seed: int
    settings: dict[str, Any]
    versions: dict[str, str]
    rule: str = ""
    wildcards: dict[str, str] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    inputs: dict[str, Fingerprint] = field(default_factory=dict)
    reads: dict[str, Read] = field(default_factory=dict)
    made_by: str | None = None


_JSON = TypeAdapter(Receipt)


def receipt_path(results: str, first_output: str) -> str:
    return f"{results}/provenance/{os.path.relpath(first_output, results)}.json"


def write_receipt(results: str, receipt: Receipt) -> None:
    write_bytes(
        f"{results}/provenance/{receipt.outputs[0]}.json", _JSON.dump_json(receipt, indent=1)
    )


def read_receipt(path: str | Path) -> Receipt | None:
    """Read a receipt. Return None if it is missing or damaged."""
    try:
        return _JSON.validate_json(Path(path).read_bytes())
    except (OSError, ValueError):
        return None


def all_receipts(results: str) -> Iterator[Receipt]:
    return filter(None, map(read_receipt, Path(results, "provenance").rglob("*.json")))


def accepted_code(results: str) -> set[str]:
    """Return the digests of earlier code whose results ``--touch`` has declared current."""
    return {receipt.made_by for receipt in all_receipts(results) if receipt.made_by}
