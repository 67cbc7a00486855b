"""The command line. Exit codes: 0 done, 1 a fault, 2 bad input, 130 interrupted."""

import errno
import os
import sys
import warnings
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from paritylab import __version__
from paritylab.cli.options import Format, Maximize, OnceEach, ProblemNumber, Vartype
from paritylab.support.garbage import collect_rarely

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"paritylab {__version__}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, Option("--version", callback=_version, help="Print the version.")
    ] = False,
) -> None:
    """Sample and decode parity-encoded Ising problems.

    \b
    Examples:
      paritylab reproduce --quick
      paritylab why --quick
      paritylab solve graph.txt --format rudy
      paritylab decode shots.csv --decoder nearest
    """


_TO_SNAKEMAKE = {"allow_extra_args": True, "ignore_unknown_options": True}
Quick = Annotated[bool, Option("--quick", help="A small problem and grid, in results/quick.")]


@app.command(context_settings=_TO_SNAKEMAKE)
def reproduce(
    context: typer.Context,
    quick: Quick = False,
    verbose: Annotated[
        int,
        Option(
            "--verbose",
            count=True,
            show_default=False,
            metavar="",
            help="Show Snakemake's whole log. Twice, its debugging output too.",
        ),
    ] = 0,
) -> None:
    """Run the workflow in the current folder. Other arguments go to Snakemake.

    \b
    Examples:
      paritylab reproduce
      paritylab reproduce --quick everything
      paritylab reproduce --configfile mine.yaml --cores 4
      paritylab reproduce verdict --configfile cluster.yaml --profile slurm
    """
    from paritylab.cli import reproduce as command

    command.run(context.args, quick, verbose)


@app.command(context_settings=_TO_SNAKEMAKE)
def why(context: typer.Context, quick: Quick = False) -> None:
    """Say what reproduce would run with the same arguments, and why. It runs nothing.

    \b
    Examples:
      paritylab why
      paritylab why verdict --config verdict_budget=1
    """
    from paritylab.cli import why as command

    command.run(context.args, quick)


@app.command(cls=OnceEach)
def solve(
    problem: Annotated[Path, Argument(help="The problem's file, of up to 512 variables.")],
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    beta: Annotated[
        float | None, Option(help="On the paper's scale; chosen by a pilot if left out.")
    ] = None,
    gamma: Annotated[
        float | None, Option(help="The penalty; chosen by a pilot if left out.")
    ] = None,
    readouts: Annotated[
        int | None, Option(help="How many to decode; it follows the size if left out.")
    ] = None,
    seed: Annotated[int, Option(help="The same seed gives the same answer.")] = 0,
    polish: Annotated[
        bool, Option(help="Descend on the logical energy from the decoded states.")
    ] = True,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Sample a problem's parity layout, decode the readouts and keep the best state.

    \b
    Examples:
      paritylab solve graph.txt --format rudy
      paritylab solve model.qubo --format qbsolv --maximize --json
      paritylab solve couplings.csv --format matrix --no-polish
    """
    from paritylab.cli import solve as command
    from paritylab.problems.formats import read_problem

    read = read_problem(
        problem, format, maximize=maximize, vartype=vartype, problem_number=problem_number
    )
    command.run(read, as_json, beta=beta, gamma=gamma, readouts=readouts, seed=seed, polish=polish)


@app.command(cls=OnceEach)
def decode(
    readouts: Annotated[
        Path, Argument(help="A table, .npy, .b8, counts, or a result of Qiskit, dimod or Braket.")
    ],
    decoder: Annotated[
        str,
        Option(
            help="none, mvd, two-vote, iterated, bit-flip, best-line, weighted-mvd, bp, "
            "spanning-tree, nearest, minimum-weight, or your own module:function."
        ),
    ] = "bit-flip",
    problem: Annotated[
        Path | None, Option(help="A problem's file, for energies and their summary.")
    ] = None,
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    values: Annotated[
        str | None,
        Option(help="spins (±1), bits (1 is −1), dimod-bits (1 is +1) or inverted-spins."),
    ] = None,
    bit_order: Annotated[
        str | None,
        Option(help="as-written, or qiskit (the first spin is last). Plain JSON needs it."),
    ] = None,
    registers: Annotated[
        str | None, Option(help="Read only these, by name or from 1 on the left: 1,3.")
    ] = None,
    width: Annotated[
        int | None, Option(help="The bits of a shot, for .b8 and for keys that are numbers.")
    ] = None,
    result_number: Annotated[
        int | None, Option(help="Which result of a JSON document, counting from 1.")
    ] = None,
    rounds: Annotated[int | None, Option(help="For iterated, bit-flip, best-line and bp.")] = None,
    error_rate: Annotated[float | None, Option(help="For weighted-mvd and bp.")] = None,
    trees: Annotated[int | None, Option(help="For spanning-tree.")] = None,
    seed: Annotated[int | None, Option(help="For spanning-tree.")] = None,
    out: Annotated[Path | None, Option(help="Write the CSV here, not to standard output.")] = None,
    plot: Annotated[
        Path | None, Option(help="Draw the marginals and syndromes: PNG, PDF or SVG.")
    ] = None,
) -> None:
    """Decode readouts into logical states, as CSV. A summary goes to standard error.

    \b
    Examples:
      paritylab decode shots.csv --decoder nearest --out states.csv
      paritylab decode counts.json --bit-order qiskit --plot shots.png
      paritylab decode shots.npy --decoder best-line --problem graph.txt --format rudy
    """
    from paritylab.cli import decode as command
    from paritylab.problems.formats import read_problem
    from paritylab.readouts.shots import Shots

    if problem is None and (format, maximize, vartype, problem_number) != (None,) * 4:
        raise ValueError(
            "--format, --maximize, --vartype and --problem-number describe a --problem; give one"
        )
    command.check_outputs([readouts, *filter(None, [problem])], out, plot)
    read = (
        None
        if problem is None
        else read_problem(
            problem, format, maximize=maximize, vartype=vartype, problem_number=problem_number
        )
    )
    given = {"rounds": rounds, "error_rate": error_rate, "trees": trees, "seed": seed}
    options = {name: value for name, value in given.items() if value is not None}
    shots = Shots(readouts, read, values, bit_order, registers, width, result_number)
    command.run(shots, read, decoder, options, out, plot)


def main() -> None:
    collect_rarely()
    warnings.formatwarning = lambda message, *_, **__: f"paritylab: warning: {message}\n"  # type: ignore[misc]
    try:
        app(prog_name="paritylab")
    except ValueError as error:
        print(f"paritylab: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        missing = error.errno in (errno.ENOENT, errno.ENOTDIR, errno.EISDIR)
        place = f"{error.filename}: " if error.filename else ""
        cure = "check the path" if missing else "mend that and run again"
        print(f"paritylab: {place}{error.strerror or error}; {cure}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # What is still buffered cannot be written.
        sys.exit(2 if missing else 1)
