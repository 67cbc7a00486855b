"""Warm processes that run the jobs of one machine, so that imports and kernels load once.

A job's command hands its description to an idle worker over a socket in a private folder. Where
there is none, as under conda, it does the same work itself.
"""

import os
import socket
import sys

ADDRESS = "PARITYLAB_WORKERS"
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)


def start(count: int) -> None:
    """Start workers that live as long as this process, and advertise them to its children."""
    import atexit
    import shutil
    import subprocess
    import tempfile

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
        workers = [
            subprocess.Popen(
                command, stdin=lifeline, pass_fds=[listener.fileno()], env=os.environ | ONE_THREAD
            )
            for _ in range(count)
        ]
    os.close(lifeline)
    os.environ[ADDRESS] = f"{folder}/jobs"

    def stop() -> None:
        os.close(held)
        for worker in workers:
            worker.wait()

    atexit.register(stop)


def submit(log: str, job: bytes) -> str | None:
    """Have a worker run the job. Returns its complaint, "" for success, or None if none answers."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[ADDRESS])
        except (KeyError, OSError):
            return None
        try:
            connection.sendall(os.fsencode(log) + b"\0" + job)
            connection.shutdown(socket.SHUT_WR)
            answer = connection.makefile("rb").read()
        except OSError:
            answer = b""
    return answer[1:].decode() if answer else "the process running this job died; is memory short?"


def _serve(listener: socket.socket) -> None:
    import signal
    import threading

    from paritylab.support.garbage import collect_now, collect_rarely

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    collect_rarely()
    from paritylab.pipeline.runner import run

    def die_with_parent() -> None:
        os.read(0, 1)
        os._exit(0)

    threading.Thread(target=die_with_parent, daemon=True).start()
    while True:
        with listener.accept()[0] as connection:
            log, _, job = connection.makefile("rb").read().partition(b"\0")
            connection.sendall(b"." + run(os.fsdecode(log), job).encode(errors="replace"))
        collect_now()


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
