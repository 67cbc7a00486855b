"""``python -m paritylab.pipeline LOG``, with a job's description on standard input."""

import os
import signal
import sys

from paritylab.pipeline import workers

# The command ignores Ctrl-C while Python starts. From here it ends the job, without a traceback.
signal.signal(signal.SIGINT, signal.SIG_DFL)
log, job = sys.argv[1], sys.stdin.buffer.read()
complaint = workers.submit(log, job)
if complaint is None:
    os.environ.update(workers.ONE_THREAD)
    from paritylab.support.garbage import collect_rarely

    collect_rarely()
    from paritylab.pipeline.runner import run

    complaint = run(log, job)
if complaint:
    from paritylab.pipeline import complaints

    complaints.note(complaint)
    # On a terminal, the line takes the place of the progress bar.
    sys.exit("\r\x1b[K" * sys.stderr.isatty() + f"paritylab: {complaint}")
