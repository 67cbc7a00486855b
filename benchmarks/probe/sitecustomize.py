"""Loaded into the workflow's processes by benchmarks/workflow.py, to split the workers' CPU time.

Time goes to the innermost of the wrapped calls.
"""

import os
import sys

if "paritylab.pipeline.execution.workers" in sys.orig_argv:
    import importlib._bootstrap as bootstrap
    import json
    import time
    from collections import Counter
    from collections.abc import Callable
    from typing import Any

    totals: Counter[str] = Counter()
    stack, last = ["imports"], [0.0]

    def settle() -> None:
        now = time.process_time()
        totals[stack[-1]] += now - last[0]
        last[0] = now

    def charged(function: Callable[..., Any], account: str) -> Callable[..., Any]:
        def wrapper(*args: Any, **options: Any) -> Any:
            settle()
            stack.append(account)
            try:
                return function(*args, **options)
            finally:
                settle()
                stack.pop()

        return wrapper

    def wrap(owner: Any, name: str, account: str) -> None:
        setattr(owner, name, charged(getattr(owner, name), account))

    wrap(bootstrap, "_find_and_load_unlocked", "imports")
    from numba.core.dispatcher import Dispatcher

    from paritylab.io.stored import parquet
    from paritylab.pipeline.execution import runner

    wrap(Dispatcher, "compile", "compilation")
    for name in ("_to_arrow", "_columns", "as_bytes"):
        wrap(parquet, name, "parquet")
    for name in ("__init__", "read", "read_row_group"):
        wrap(parquet.pq.ParquetFile, name, "parquet")
    for name in ("__init__", "write_table", "close"):
        wrap(parquet.pq.ParquetWriter, name, "parquet")
    run = runner.run

    def run_and_record(log: str, job: bytes) -> str:
        accounts = {
            "landscape.sample": "sampling",
            "landscape.decode": "decoding",
            "report.figure": "drawing",
            "paper.instance_protocol": "ensembles",
            "paper.single_setting": "ensembles",
            "paper.timing": "ensembles",
            "qac.instance_protocol": "ensembles",
            "qac.longest_chain": "ensembles",
        }
        stage = json.loads(job)["recipe"]["stage"]
        complaint = charged(run, accounts.get(stage, "analysis"))(log, job)
        with open(f"cpu-{os.getpid()}.json", "w") as file:
            json.dump(totals, file)
        return complaint

    runner.run = run_and_record
