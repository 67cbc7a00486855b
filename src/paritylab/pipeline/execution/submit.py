"""A job's command: ``python -P -S submit.py LOG``, with the job's description on standard input.

It hands the job to a warm worker, or where there is none, as under conda, runs the job itself.
It starts for every job, so until then it loads no site-packages and only modules that are built in.
"""

import _signal  # type: ignore[import-not-found]
import _socket
import os
import sys
import time

ADDRESS = "PARITYLAB_WORKERS"
INTERRUPTED = ".interrupted"  # A file with this ending appears beside the socket after Ctrl-C.


def _was_interrupted(address: str) -> bool:
    """Find out whether a worker ended with its run. The run needs a moment to say so."""
    for _ in range(20):
        if os.path.exists(address + INTERRUPTED) or not os.path.exists(address):
            return True
        time.sleep(0.05)
    return False


def _hand_over(log: str, job: bytes) -> str | None:
    """Send the job to a worker. Return its complaint, "" for success, or None without a worker."""
    connection = _socket.socket(_socket.AF_UNIX)
    answer = b""
    try:
        connection.connect(os.environ[ADDRESS])
    except (KeyError, OSError):
        return None
    try:
        connection.sendall(os.fsencode(log) + b"\0" + job)
        connection.shutdown(_socket.SHUT_WR)
        while more := connection.recv(1 << 16):
            answer += more
    except OSError:
        answer = b""
    if not answer and _was_interrupted(os.environ[ADDRESS]):
        sys.exit(130)
    return answer[1:].decode() if answer else "the process running this job died; is memory short?"


def main() -> None:
    # The command ignores Ctrl-C while Python starts. From here it ends the job, with no traceback.
    _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
    log = sys.argv[1]
    job = sys.stdin.buffer.read()
    complaint = _hand_over(log, job)
    if complaint == "":
        return
    import site

    site.main()
    from paritylab.pipeline.execution import failures
    from paritylab.pipeline.execution.warm_up import warm_up

    if complaint is None:
        complaint = warm_up()(log, job)
    if complaint:
        failures.note(complaint)
        # On a terminal, the line takes the place of the progress bar.
        clear_line = "\r\x1b[K" if sys.stderr.isatty() else ""
        # Any further lines are printed at the end of the run.
        sys.exit(f"{clear_line}paritylab: {complaint.splitlines()[0]}")


if __name__ == "__main__":
    main()
