"""Clear the lock of a run that died, and never that of one that lives.

Every live run holds a shared ``flock`` on one file, which the system drops when the run dies. On
Lustre and BeeGFS it is seen on that host only. So the host is part of the stamp's name, which
Snakemake lists in its lock as an input of every job, and another host's lock is left alone.
"""

import fcntl
import os
import re
import socket
from contextlib import suppress
from pathlib import Path

from paritylab.pipeline.adapter.workflow import locks
from paritylab.pipeline.project import STATE
from paritylab.support.atomic import PARTIAL_SUFFIX, write_bytes

_STAMP_IN_LOCK = re.compile(rf"^{re.escape(str(STATE))}/changed(?:-on-(.+))?$", re.MULTILINE)


class RunLock:
    """The lock of one run. Its file ``stamp`` is written first, so it is newer than all outputs."""

    def __init__(self) -> None:
        self._host = re.sub(r"[^\w.-]", "_", socket.gethostname())
        self.stamp = str(STATE / f"changed-on-{self._host}")
        self.cleared = self._alone = False
        self.other_host: str | None = None
        write_bytes(self.stamp, os.urandom(8).hex().encode())
        held = os.open(STATE / "live", os.O_RDWR | os.O_CREAT)
        with suppress(OSError):  # A run is alive, or this file system has no locks.
            fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self._alone = True
        for lock in locks():
            with suppress(FileNotFoundError):  # The lock's run has just ended.
                self._look_at(*lock)
        with suppress(OSError):
            fcntl.flock(held, fcntl.LOCK_SH)

    def _look_at(self, lock: Path, twin: Path) -> None:
        stamp = _STAMP_IN_LOCK.search(lock.read_text(errors="replace"))
        if stamp is None:
            return  # Another workflow's, in the same folder.
        if stamp[1] not in (None, self._host):
            self.other_host = stamp[1]
        elif self._alone:
            twin.unlink(missing_ok=True)
            lock.unlink()
            self.cleared = True

    @property
    def alone(self) -> bool:
        """Whether no other run can be at work in this folder."""
        return self._alone and self.other_host is None


def remove_scratch_files(results: str) -> None:
    """Remove what jobs left that were killed as they wrote."""
    for folder, inside, files in os.walk(results):
        if folder != results and "provenance" in inside:
            inside.clear()  # Another config's results, which may be in use.
            continue
        for name in files:
            if name.startswith(".") and name.endswith(PARTIAL_SUFFIX):
                Path(folder, name).unlink(missing_ok=True)
