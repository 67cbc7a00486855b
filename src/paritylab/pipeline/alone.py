"""Run the job of a log again, alone: ``python -m pdb -m paritylab.pipeline.alone LOG``.

It runs the code as it is now, in this process, with no Snakemake and nothing caught. It writes the
job's real outputs, with a receipt for that code.
"""

import sys
from pathlib import Path

from paritylab.pipeline.execution.runner import DESCRIPTION, execute
from paritylab.pipeline.freshness.description import Description


def _described_in(arguments: list[str]) -> Description:
    if len(arguments) != 1:
        sys.exit("usage: python -m paritylab.pipeline.alone results/logs/RULE/JOB.log")
    try:
        return DESCRIPTION.validate_json(Path(arguments[0]).read_bytes().partition(b"\n")[0])
    except OSError as error:
        sys.exit(f"paritylab: {arguments[0]}: {error.strerror}; check the path")
    except ValueError:
        sys.exit(f"paritylab: {arguments[0]} describes no job; run the workflow to write it anew")


if __name__ == "__main__":
    execute(_described_in(sys.argv[1:]))
