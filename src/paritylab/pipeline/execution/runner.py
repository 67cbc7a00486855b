"""Run one job: its stage, its log and its receipt."""

import platform
import resource
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from importlib import import_module, metadata
from inspect import signature
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import TypeAdapter

from paritylab import __version__
from paritylab.io.stored.receipts import receipt_path, write_receipt
from paritylab.pipeline.execution.watching import watching_reads
from paritylab.pipeline.freshness.description import Description, stage_module
from paritylab.pipeline.job import Files, Job, ToleratedError
from paritylab.support.errors import InputError

_LIBRARIES = ("numpy", "numba", "scipy", "pandas", "pyarrow", "matplotlib", "seaborn", "snakemake")
DESCRIPTION = TypeAdapter(Description)


@cache
def _versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in _LIBRARIES}
    return {"paritylab": __version__, "python": platform.python_version(), **libraries}


def peak_mib(usage: resource.struct_rusage) -> int:
    """Return the peak memory in MiB. macOS counts ``ru_maxrss`` in bytes, and Linux in KiB."""
    return usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)


@cache
def _load(stage: str) -> tuple[Callable[..., None], list[TypeAdapter[Any]]]:
    """Import a stage's ``run``, with the type of its settings if it takes any."""
    function = import_module(stage_module(stage)).run
    hints = get_type_hints(function)
    names = list(signature(function).parameters)[1:]
    if untyped := [name for name in names if name not in hints]:
        raise InputError(
            f"the stage {stage} does not say what its settings are; annotate the argument "
            f"{untyped[0]} of its function run with their dataclass"
        )
    return function, [TypeAdapter(hints[name]) for name in names]


def execute(description: Description) -> None:
    """Run the stage in this process, and write its receipt. Every exception passes."""
    recipe, results = description.recipe, description.results
    function, settings_types = _load(recipe.stage)
    Path(receipt_path(results, description.output_files[0])).unlink(missing_ok=True)
    provenance = {name: getattr(recipe, name) for name in ("stage", "code", "seed", "settings")}
    provenance["versions"] = _versions()
    job = Job(
        Files(description.inputs), Files(description.outputs), recipe.seed, results, provenance
    )
    inputs = description.fingerprints()
    with watching_reads(description, job.own_files) as reads:
        function(job, *(kind.validate_python(recipe.settings) for kind in settings_types))
    write_receipt(results, description.receipt(inputs, reads, _versions()))


def run(log: str, job: bytes) -> str:
    """Run a job and write its log. Return "" for success, or one line on what went wrong."""
    started = time.process_time()
    try:
        Path(log).parent.mkdir(parents=True, exist_ok=True)
        with open(log, "w", encoding="utf-8") as file, redirect_stdout(file), redirect_stderr(file):
            print(job.decode(), flush=True)
            try:
                description = DESCRIPTION.validate_json(job)
                if description.recipe.key != description.key:
                    raise InputError(
                        "the code changed while the workflow was running; run it again"
                    )
                execute(description)
            except ToleratedError as error:
                print(error)
            except (InputError, OSError) as error:
                print(error)
                raise
            except Exception as error:
                traceback.print_exc()
                first_line = str(error).partition("\n")[0]
                return f"{type(error).__name__}: {first_line}; the traceback is in {log}"
            peak = peak_mib(resource.getrusage(resource.RUSAGE_SELF))
            print(f"cpu_seconds {time.process_time() - started:.3f} process_peak_mib {peak}")
    except OSError as error:
        return f"{error.filename or log}: {error.strerror or error}; mend that and run again"
    except InputError as error:
        return str(error) or repr(error)
    return ""
