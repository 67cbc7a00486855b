"""Record the files that a user's decoder has read, and tell whether they have changed since."""

import ast
import os
from functools import cache
from glob import glob
from pathlib import Path

from paritylab.io.stored.receipts import Read, ReadKind, content_digest
from paritylab.support.digest import code_digest, short_hash
from paritylab.support.errors import InputError
from paritylab.support.syntax import meaning

# The digest of a file that was looked for and did not exist.
MISSING = ""
# The name under which a receipt notes that a decoder may use any part of this package.
WHOLE_PACKAGE = "paritylab"


def file_stamp(path: str) -> str:
    """Describe the file's status, which every write changes, even one that keeps its time."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return MISSING
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"


def _source_digest(path: str) -> str:
    try:
        return short_hash(meaning(ast.parse(Path(path).read_bytes()), is_users=True))
    except (SyntaxError, ValueError):
        return content_digest(path)


@cache
def _digest(path: str, kind: ReadKind, stamp: str) -> str:
    try:
        if kind == "folder":
            return short_hash(ascii(sorted(set(os.listdir(path)) - {"__pycache__"})))
        return _source_digest(path) if kind == "code" else content_digest(path)
    except (OSError, ValueError):
        return MISSING


def read_now(path: str, kind: ReadKind) -> Read:
    """Describe a file or a folder as it is now."""
    if kind == "package":
        return Read(kind, code_digest(WHOLE_PACKAGE), "")
    stamp = file_stamp(path)
    return Read(kind, _digest(path, kind, stamp), stamp)


def changed_reads(reads: dict[str, Read]) -> list[str]:
    """Say in words which of the files differ from what was read."""
    return [
        f"{path} changed"
        for path, read in reads.items()
        if not (read.stamp and read.stamp == file_stamp(path))
        and read_now(path, read.kind).digest != read.digest
    ]


def _files_named(pattern: str) -> list[Path]:
    path = Path(pattern).expanduser()
    matches = [path] if path.exists() else [Path(name) for name in glob(str(path), recursive=True)]
    inside = (file for match in matches for file in (match, *match.rglob("*")))
    return [file for file in inside if file.is_file() and "__pycache__" not in file.parts]


def listed_files(patterns: tuple[str, ...]) -> dict[str, str]:
    """Give the digests of the files, folders and glob patterns in the key ``decoder_files``."""
    digests: dict[str, str] = {}
    for pattern in patterns:
        files = _files_named(pattern)
        if not files:
            raise InputError(
                f"config key decoder_files: there is no file {pattern}; give a path from the "
                "folder in which the workflow runs"
            )
        digests |= {os.path.join(".", file): content_digest(str(file)) for file in sorted(files)}
    return digests
