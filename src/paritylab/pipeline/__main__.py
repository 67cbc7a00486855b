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
    from paritylab.pipeline.this_run import note_complaint

    note_complaint(complaint)
    sys.exit(f"paritylab: {complaint}")
