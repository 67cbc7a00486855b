"""Run with the arguments ``slurm|pbs|sge JOB``, it prints running, success or failed.

A job that the scheduler has forgotten counts as a success, and Snakemake then looks for its
outputs. A scheduler that does not answer leaves the job running, to be asked about again.
"""

import re
import subprocess
import sys

RUNNING, SUCCESS, FAILED = "running", "success", "failed"
_SLURM_FAILURES = "BOOT_FAIL CANCELLED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT"


def _ask(*command: str) -> str:
    """Both of its output streams; nothing if the command is missing or hangs."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout + done.stderr


def _number(job: str) -> str:
    """Submit commands print "12", "12;cluster" or a sentence around the number."""
    found = re.search(r"\d+", job)
    return found[0] if found else job


def _by_exit_code(answer: str, pattern: str) -> str:
    """The last code counts, since a scheduler's numbers come round again."""
    codes = re.findall(pattern, answer, re.IGNORECASE | re.MULTILINE)
    return FAILED if codes and int(codes[-1]) else SUCCESS


def slurm(job: str) -> str:
    cluster = [f"--clusters={job.partition(';')[2]}"] if ";" in job else []
    options = ["--noheader", f"--jobs={_number(job)}", *cluster]
    answer = _ask("squeue", *options, "--states=all", "--format=%T")
    forgotten = "Invalid job id" in answer
    if forgotten:
        answer = _ask("sacct", *options, "--allocations", "--parsable2", "--format=State")
    if set(_SLURM_FAILURES.split()) & set(answer.split()):
        return FAILED
    return SUCCESS if forgotten or "COMPLETED" in answer.split() else RUNNING


def pbs(job: str) -> str:
    """PBS Pro and OpenPBS show a finished job only with -x. Torque shows it in state C."""
    answer = _ask("qstat", "-f", job)
    if "has finished" in answer:
        answer = _ask("qstat", "-x", "-f", job)
    elif "Unknown Job" not in answer and not re.search(r"job_state = [CF]\b", answer):
        return RUNNING
    return _by_exit_code(answer, r"^\s*exit_status = (-?\d+)")


def sge(job: str) -> str:
    """A job in the error state would stay in the queue for ever, so it is deleted."""
    number = _number(job)
    answer = _ask("qstat", "-j", number)
    if "do not exist" in answer:
        return _by_exit_code(_ask("qacct", "-j", number), r"^exit_status\s+(\d+)")
    if re.search(r"^error reason", answer, re.MULTILINE):
        _ask("qdel", number)
        return FAILED
    return RUNNING


if __name__ == "__main__":
    print({"slurm": slurm, "pbs": pbs, "sge": sge}[sys.argv[1]](sys.argv[2]))
