"""Warm processes that run the jobs of one machine, so that imports and kernels load once.

A job's command hands its description to an idle worker over a socket in a private folder.
"""

import atexit
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path

from paritylab.pipeline.execution.submit import ADDRESS, INTERRUPTED
from paritylab.pipeline.execution.warm_up import warm_up
from paritylab.support.garbage import collect_now


@cache  # A module's Snakefile may be read several times.
def start(count: int) -> None:
    """Start workers that live as long as this process, and advertise them to its children."""
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            folder = tempfile.mkdtemp(prefix="paritylab-")
            atexit.register(shutil.rmtree, folder, ignore_errors=True)
            listener.bind(f"{folder}/jobs")
        except OSError:
            return
        listener.listen(count)
        lifeline, held = os.pipe()
        command = [sys.executable, "-P", "-m", __name__, str(listener.fileno())]
        # A shell makes them deaf to Ctrl-C until they are ready to end on it in silence.
        command = ["/bin/sh", "-c", 'trap "" INT; exec "$@"', "sh", *command]
        workers = [
            subprocess.Popen(command, stdin=lifeline, pass_fds=[listener.fileno()])
            for _ in range(count)
        ]
    os.close(lifeline)
    os.environ[ADDRESS] = f"{folder}/jobs"

    def note_interruption(worker: subprocess.Popen[bytes]) -> None:
        if worker.wait() in (0, -signal.SIGINT):
            with suppress(OSError):
                Path(f"{folder}/jobs{INTERRUPTED}").touch()

    for worker in workers:
        threading.Thread(target=note_interruption, args=[worker], daemon=True).start()

    def stop() -> None:
        os.close(held)
        for worker in workers:
            worker.wait()

    atexit.register(stop)


def _serve(listener: socket.socket) -> None:
    def die_with_parent() -> None:
        os.read(0, 1)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=die_with_parent, daemon=True).start()
    run = warm_up()
    while True:
        with listener.accept()[0] as connection:
            log, _, job = connection.makefile("rb").read().partition(b"\0")
            connection.sendall(b"." + run(os.fsdecode(log), job).encode(errors="replace"))
        collect_now()


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
