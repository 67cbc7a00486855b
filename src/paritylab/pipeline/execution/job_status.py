"""Print a cluster job's status, given ``slurm|pbs|sge JOB``: running, success or failed.

A job that the scheduler has forgotten counts as a success, and Snakemake then looks for its
outputs. If the scheduler does not answer, the job counts as running and is asked about again.
"""

import re
import subprocess
import sys

RUNNING, SUCCESS, FAILED = "running", "success", "failed"
_SLURM_FAILURES = "BOOT_FAIL CANCELLED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT"


def _ask(*command: str) -> str:
    """Run a command and return all its output, or nothing if the command is missing or hangs."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout + done.stderr


def _number(job: str) -> str:
    """Extract the job's number. Submit commands print "12", "12;cluster" or a sentence."""
    found = re.search(r"\d+", job)
    return found[0] if found else job


def _by_exit_code(answer: str, pattern: str) -> str:
    """Judge a job by the last exit code in the answer, since job numbers are reused."""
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
    """Ask PBS. PBS Pro and OpenPBS show a finished job only with -x, and Torque in state C."""
    answer = _ask("qstat", "-f", job)
    if "has finished" in answer:
        answer = _ask("qstat", "-x", "-f", job)
    elif "Unknown Job" not in answer and not re.search(r"job_state = [CF]\b", answer):
        return RUNNING
    return _by_exit_code(answer, r"^\s*exit_status = (-?\d+)")


def sge(job: str) -> str:
    """Ask Grid Engine. Delete a job in the error state, which would stay in the queue for ever."""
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
