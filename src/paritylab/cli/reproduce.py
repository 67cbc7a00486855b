"""The command ``paritylab reproduce``, which runs the packaged workflow in the current folder."""

import sys

from paritylab.cli.console import Console
from paritylab.cli.snakemake_arguments import command_line
from paritylab.pipeline.adapter.call import Call
from paritylab.pipeline.this_run import ThisRun


def run(arguments: list[str], quick: bool, verbosity: int) -> None:
    call = Call(command_line(["--verbose", *arguments] if verbosity > 1 else arguments, quick))
    ThisRun.prints_closing_lines = False
    with Console(brief=not verbosity, interrupted=call.interrupted).opened():
        succeeded = call.succeeds()
        if call.interrupted.is_set() and ThisRun.current:
            ThisRun.current.workflow.cancel_what_is_left()
    if call.interrupted.is_set():
        print("Interrupted. Run the same command to go on from the finished jobs.", file=sys.stderr)
        sys.exit(130)
    if this_run := ThisRun.current:
        for line in this_run.closing_lines() if succeeded else this_run.failure_lines():
            print(line, file=sys.stderr)
    sys.exit(0 if succeeded else 1)
