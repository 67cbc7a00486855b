"""What the workflow adds to Snakemake's cluster plugins."""

import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import Any


def add_scheduler_commands(settings: Any) -> None:
    """Give cluster-generic the status command that suits its submit command, unless it has one.

    Without one, a job that the scheduler kills is waited for without end. A submit command that is
    not known here gets none, since a wrong one would fail every job.
    """
    words = getattr(settings, "submit_cmd", "").split()
    program = Path(words[0]).name if words else ""
    if program not in ("sbatch", "qsub"):
        return
    is_sge = "-terse" in words or "SGE_ROOT" in os.environ
    scheduler = "slurm" if program == "sbatch" else "sge" if is_sge else "pbs"
    query, cancel = ("squeue", "scancel") if scheduler == "slurm" else ("qstat", "qdel")
    if not settings.status_cmd and shutil.which(query):
        command = [sys.executable, "-P", "-m", "paritylab.pipeline.execution.job_status", scheduler]
        # If Ctrl-C ended a status command, the plugin would lose track of the running jobs.
        settings.status_cmd = f"trap '' INT; {shlex.join(command)}"
    if not shutil.which(settings.cancel_cmd or "") and shutil.which(cancel):
        settings.cancel_cmd = cancel
