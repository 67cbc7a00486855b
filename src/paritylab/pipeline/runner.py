"""Run one job: its stage, its log and its receipt."""

import json
import os
import platform
import resource
import time
import traceback
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from paritylab import __version__
from paritylab.pipeline.job import Job, stage_module
from paritylab.storage.receipts import receipt_path, write_receipt
from paritylab.support.digest import code_digest

_LIBRARIES = ("numpy", "numba", "scipy", "pandas", "pyarrow", "matplotlib", "seaborn", "snakemake")


@cache
def _versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in _LIBRARIES}
    return {"paritylab": __version__, "python": platform.python_version(), **libraries}


def _execute(job: dict[str, Any]) -> None:
    module, results = stage_module(job["stage"]), job["results"]
    stage = import_module(module)
    if code_digest(module) != job["code"]:
        raise ValueError("the code changed while the workflow was running; run it again")
    outputs = [p for v in job["outputs"].values() for p in ([v] if isinstance(v, str) else v)]
    receipt = receipt_path(results, outputs[0])
    Path(receipt).unlink(missing_ok=True)
    provenance = {name: job[name] for name in ("stage", "code", "seed", "settings")}
    provenance["versions"] = _versions()
    stage.run(Job(job["inputs"], job["outputs"], job["settings"], job["seed"], provenance))
    write_receipt(receipt, job["key"], [os.path.relpath(p, results) for p in outputs], provenance)


def run(log: str, description: bytes) -> str:
    """Returns "" for success, or what went wrong in one line."""
    started = time.process_time()
    try:
        Path(log).parent.mkdir(parents=True, exist_ok=True)
        with open(log, "w", encoding="utf-8") as file, redirect_stdout(file), redirect_stderr(file):
            job = json.loads(description)
            print("stage", job["stage"], json.dumps(job["settings"]))
            try:
                _execute(job)
            except (ValueError, OSError) as error:
                print(error)
                raise
            except Exception as error:
                traceback.print_exc()
                return f"{type(error).__name__}: {error}; the traceback is in {log}"
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
            print(f"cpu_seconds {time.process_time() - started:.3f} process_peak_mib {peak}")
    except OSError as error:
        return f"{error.filename or log}: {error.strerror or error}; mend that and run again"
    except ValueError as error:
        return str(error) or repr(error)
    return ""
