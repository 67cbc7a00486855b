"""Write files atomically, so that each file appears whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PARTIAL_SUFFIX = ".partial"
_IN_PROGRESS: set[Path] = set()


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path, which replaces ``path`` if the block succeeds.

    If the block fails, the scratch file is removed. If ``path`` is a symbolic link, the link stays
    and its target is replaced.
    """
    target = Path(os.path.realpath(path) if os.path.islink(path) else path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}{PARTIAL_SUFFIX}")
    _IN_PROGRESS.add(scratch)
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        if error.errno is None or error.filename not in (None, str(scratch)):
            raise
        raise OSError(error.errno, os.strerror(error.errno), str(path)) from None
    finally:
        scratch.unlink(missing_ok=True)
        _IN_PROGRESS.discard(scratch)


def discard_unfinished() -> None:
    """Remove the scratch files of this process, which is about to be ended by a signal."""
    for scratch in list(_IN_PROGRESS):
        scratch.unlink(missing_ok=True)


def write_bytes(path: str | Path, data: bytes) -> None:
    """Write ``data`` to ``path`` atomically."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(data)
