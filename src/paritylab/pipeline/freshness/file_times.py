"""Keep a file's time from counting as a change.

Snakemake reruns a job whose input is newer than its outputs. Where the receipt shows that the input
still has the content that the job read, the file was only touched or copied.
"""

import os
from collections.abc import Mapping
from contextlib import suppress

from paritylab.io.stored.receipts import Receipt


def undo_touches(results: str, makers: Mapping[str, Receipt]) -> None:
    """Set such inputs back to the time of the outputs. ``makers`` holds each file's receipt."""
    pending = {receipt.outputs[0]: receipt for receipt in makers.values()}
    while pending:
        _, receipt = pending.popitem()
        try:
            made = min(os.stat(f"{results}/{name}").st_mtime_ns for name in receipt.outputs)
        except OSError:
            continue  # The job is stale in any case.
        for name, seen in receipt.inputs.items():
            path = f"{results}/{name}"
            with suppress(OSError):  # Another user's file keeps its time, and the job runs again.
                if os.stat(path).st_mtime_ns > made and seen.matches(path):
                    os.utime(path, ns=(made, made))
                    if name in makers:  # This file's own inputs may now be newer than the file.
                        pending[makers[name].outputs[0]] = makers[name]
