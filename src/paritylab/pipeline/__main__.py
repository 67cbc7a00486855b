"""``python -m paritylab.pipeline LOG``, with a job's description on standard input."""

import os
import sys

from paritylab.pipeline import workers

log, job = sys.argv[1], sys.stdin.buffer.read()
complaint = workers.submit(log, job)
if complaint is None:
    os.environ.update(workers.ONE_THREAD)
    from paritylab.pipeline.runner import run

    complaint = run(log, job)
if complaint:
    from paritylab.pipeline import complaints

    complaints.note(complaint)
    # On a terminal, the line takes the place of the progress bar.
    sys.exit("\r\x1b[K" * sys.stderr.isatty() + f"paritylab: {complaint}")
