"""What one run of the workflow holds besides its jobs: a lock, and its closing lines."""

import csv
import fcntl
import os
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

from paritylab.support.atomic import PARTIAL_SUFFIX, write_bytes

STATE = Path(".snakemake", "paritylab")
STAMP = STATE / "changed"  # Written as a run begins, so newer than every earlier output.


_COMPLAINTS = STATE / "complaints"


def note_complaint(complaint: str) -> None:
    """Keep a failed job's one line for the end of the run, below Snakemake's long account of it."""
    with suppress(OSError), open(_COMPLAINTS, "a", encoding="utf-8") as file:
        print(complaint, file=file)


class ThisRun:
    def __init__(self) -> None:
        self.alone = self.started = False
        self.deferred = False  # Whether the command around Snakemake prints the closing lines.
        self.results: str | None = None  # Set once the run is known to end with a report.

    def begin(self) -> None:
        """Renew the stamp, and clear Snakemake's lock if the run that left it is dead.

        Every live run holds a shared lock on one file, which the system drops when it dies.
        """
        write_bytes(STAMP, os.urandom(8).hex().encode())
        held = os.open(STATE / "live", os.O_RDWR | os.O_CREAT)
        with suppress(OSError):  # A run is alive, or this file system has no locks.
            fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.alone = True
            _COMPLAINTS.unlink(missing_ok=True)
            for lock in Path(".snakemake/locks").glob("*.input.lock"):
                if os.fsencode(STAMP) not in lock.read_bytes():
                    continue  # Another workflow's, in the same folder.
                lock.with_name(lock.name.replace("input", "output")).unlink(missing_ok=True)
                lock.unlink()
                print("Cleared the lock of a run that is no longer alive.", file=sys.stderr)
        with suppress(OSError):
            fcntl.flock(held, fcntl.LOCK_SH)

    def start(self, results: str) -> None:
        """Before the first job, remove the scratch files of jobs that were killed as they wrote."""
        self.started = True
        if self.alone:
            for folder, inside, files in os.walk(results):
                if folder != results and "provenance" in inside:
                    inside.clear()  # Another config's results, which may be in use.
                    continue
                for name in files:
                    if name.startswith(".") and name.endswith(PARTIAL_SUFFIX):
                        Path(folder, name).unlink(missing_ok=True)

    def failure_lines(self) -> str:
        """What the jobs of this run complained of."""
        if not self.started or not _COMPLAINTS.is_file():
            return ""
        lines = dict.fromkeys(_COMPLAINTS.read_text("utf-8").splitlines())
        return "".join(f"Failed: {line}\n" for line in list(lines)[:10])

    def closing_lines(self) -> str:
        """Where the report is and how many claims held; nothing if the run made no report."""
        if self.results is None or not Path(self.results, "report.html").is_file():
            return ""
        lines = f"Report: {self.results}/report.html\n"
        with suppress(OSError), open(f"{self.results}/claims.csv", encoding="utf-8") as file:
            verdicts = Counter(row["verdict"] for row in csv.DictReader(file))
            if verdicts:
                lines += (
                    f"Claims: {verdicts['reproduced']} of {verdicts.total()} reproduced, "
                    f"{verdicts['not reproduced']} not reproduced, "
                    f"{verdicts['inconclusive']} inconclusive\n"
                )
        return lines


THIS_RUN = ThisRun()
