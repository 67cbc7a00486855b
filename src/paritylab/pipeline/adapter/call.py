"""Run Snakemake's command line in this process."""

import io
import signal
import sys
from contextlib import redirect_stderr
from threading import Event
from types import FrameType
from typing import NoReturn

from snakemake import cli
from snakemake.exceptions import print_exception


def refuse(error: Exception) -> NoReturn:
    """End a run on bad input. Snakemake would print a Snakefile's exception with its frames."""
    print(f"paritylab: {error}", file=sys.stderr)
    sys.exit(2)


class Call:
    """One call of Snakemake. It notes a Ctrl-C, which Snakemake would report like a failure."""

    def __init__(self, command: list[str]) -> None:
        self._command = command
        self.interrupted = Event()

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        self.interrupted.set()
        raise KeyboardInterrupt

    def succeeds(self) -> bool:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)
        remarks = io.StringIO()
        try:
            try:
                with redirect_stderr(remarks):
                    parser, arguments = cli.parse_args(self._command)
            finally:
                lines = remarks.getvalue().splitlines(keepends=True)
                sys.stderr.writelines(
                    line for line in lines if not line.startswith("Using profile")
                )
            return cli.args_to_api(arguments, parser)
        except KeyboardInterrupt:
            self.interrupted.set()
        except Exception as error:
            print_exception(error)
        return False
