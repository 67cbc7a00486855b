"""The command line. Exit codes: 0 done, 1 a fault, 2 bad input, 130 interrupted."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from paritylab import __version__
from paritylab.cli.compiling import interruptions_noted, say_compiling, start_numba
from paritylab.cli.options import (
    BitOrder,
    ConditionsOption,
    EmptyIsLost,
    FinalLayout,
    Format,
    KeyKind,
    LayoutOption,
    Maximize,
    Noise,
    OnceEach,
    PenaltyWeight,
    ProblemNumber,
    ProblemOption,
    Qubits,
    Registers,
    ResultNumber,
    ShotsFile,
    Values,
    Vartype,
    Width,
    describe_decoders,
    describe_methods,
)
from paritylab.cli.outputs import check_outputs, warn_of_ending
from paritylab.kernels.cache import ON_COMPILING
from paritylab.support.errors import InputError
from paritylab.support.garbage import collect_rarely

if TYPE_CHECKING:
    from paritylab.problems.problem import Problem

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
      paritylab compile graph.txt --format rudy --out chip.layout --plot chip.png
      paritylab anneal graph.txt --format rudy --out shots.parquet
      paritylab decode shots.csv --decoder nearest
      paritylab compare shots.parquet --report shots.html
    """


_TO_SNAKEMAKE = {"allow_extra_args": True, "ignore_unknown_options": True}
Quick = Annotated[
    bool, Option("--quick", help="Run a small version, with its results in results/quick.")
]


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
            help="Show Snakemake's whole log. Give it twice for debugging output.",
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
    """Say what reproduce would run with the same arguments, and why, without running it.

    \b
    Examples:
      paritylab why
      paritylab why verdict --config verdict_budget=1
    """
    from paritylab.cli import why as command

    command.run(context.args, quick)


def _read_problem(
    path: Path,
    format: str | None,
    maximize: bool | None,
    vartype: str | None,
    problem_number: int | None,
    penalty_weight: float | None,
) -> "Problem":
    from paritylab.io.problems.formats import read_problem

    return read_problem(
        path,
        format,
        maximize=maximize,
        vartype=vartype,
        problem_number=problem_number,
        penalty_weight=penalty_weight,
    )


@app.command(cls=OnceEach)
def solve(
    problem: Annotated[Path, Argument(help="The problem's file, of up to 2,048 variables.")],
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    penalty_weight: PenaltyWeight = None,
    layout: LayoutOption = None,
    conditions: ConditionsOption = None,
    beta: Annotated[
        float | None,
        Option(
            help="The problem's weight, on the paper's scale. By default a pilot run chooses it."
        ),
    ] = None,
    gamma: Annotated[
        float | None, Option(help="The weight of the checks. By default a pilot run chooses it.")
    ] = None,
    readouts: Annotated[
        int | None,
        Option(help="The number of readouts to decode. The default depends on the size."),
    ] = None,
    seed: Annotated[int, Option(help="The random seed. The same seed gives the same answer.")] = 0,
    polish: Annotated[
        bool, Option(help="Finish by descent and by plain annealing, with no encoding.")
    ] = True,
    exact: Annotated[
        bool | None,
        Option(
            help="Prove the answer by trying every state, up to 32 variables. By default, that is "
            "done if it takes about a second or less.",
            show_default=False,
        ),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Sample a problem's parity layout, decode the readouts and keep the best state.

    \b
    Examples:
      paritylab solve graph.txt --format rudy
      paritylab solve model.qubo --format qbsolv --maximize --json
      paritylab solve couplings.csv --format matrix --no-polish
    """
    start_numba()
    from paritylab.cli import solve as command
    from paritylab.cli.compile import layout_for

    read = _read_problem(problem, format, maximize, vartype, problem_number, penalty_weight)
    command.run(
        read,
        as_json,
        beta=beta,
        gamma=gamma,
        readouts=readouts,
        seed=seed,
        polish=polish,
        exact=exact,
        layout=layout_for(layout, read, conditions),
    )


def _files_among(values: Iterable[str | Path | None]) -> list[Path]:
    """Pick the values that name files. The others are words or lists, of any length."""
    return [Path(value) for value in values if value and os.path.isfile(value)]


def _problem_of_shots(path: Path | None, *options: Any) -> "Problem | None":
    if path is not None:
        return _read_problem(path, *options)
    if any(option is not None for option in options):
        raise InputError(
            "--format, --maximize, --vartype, --problem-number and --penalty-weight describe a "
            "--problem; give one"
        )
    return None


@app.command(cls=OnceEach)
def decode(
    readouts: ShotsFile,
    decoder: str | None = None,
    problem: ProblemOption = None,
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    penalty_weight: PenaltyWeight = None,
    layout: LayoutOption = None,
    conditions: ConditionsOption = None,
    values: Values = None,
    bit_order: BitOrder = None,
    registers: Registers = None,
    width: Width = None,
    result_number: ResultNumber = None,
    empty_is_lost: EmptyIsLost = False,
    keys: KeyKind = None,
    final_layout: FinalLayout = None,
    noise: Noise = None,
    qubits: Qubits = None,
    error_rates: Annotated[
        Path | None, Option(help="A file with an --error-rate for each physical spin.")
    ] = None,
    out: Annotated[Path | None, Option(help="Write the CSV here, not to standard output.")] = None,
    plot: Annotated[
        Path | None, Option(help="Draw the layout and its errors: PNG, PDF or SVG.")
    ] = None,
    **given: Any,
) -> None:
    """Decode readouts into logical states, as CSV. A summary goes to standard error.

    \b
    Examples:
      paritylab decode shots.csv --decoder nearest --out states.csv
      paritylab decode counts.json --bit-order qiskit --plot shots.png
      paritylab decode shots.csv --layout chip.json --empty-is-lost --decoder nearest
      paritylab decode shots.npy --decoder best-line --problem graph.txt --format rudy
    """
    start_numba()
    from paritylab.cli import decode as command
    from paritylab.cli.compile import layout_for
    from paritylab.cli.noise import noise_option
    from paritylab.io.error_rates import read_error_rates
    from paritylab.io.shots.shots import Shots

    named = problem, layout, conditions, error_rates, noise, qubits, final_layout
    check_outputs([readouts, *_files_among(named)], out, plot)
    warn_of_ending(out, ".csv")
    read = _problem_of_shots(problem, format, maximize, vartype, problem_number, penalty_weight)
    options = {name: value for name, value in given.items() if value is not None}
    if error_rates and "error_rate" in options:
        raise InputError("--error-rate and --error-rates exclude each other; give one")
    if error_rates:
        options["error_rate"] = read_error_rates(error_rates)
    shots = Shots(
        readouts,
        read,
        values=values,
        bit_order=bit_order,
        registers=registers,
        width=width,
        result_number=result_number,
        layout=layout_for(layout, read, conditions),
        empty_is_lost=empty_is_lost,
        keys=keys,
        final_layout=final_layout,
    )
    command.run(shots, decoder, options, noise_option(noise, qubits, final_layout), out, plot)


@app.command(cls=OnceEach)
def compare(
    readouts: ShotsFile,
    decoder: Annotated[
        list[str] | None,
        Option(
            "--decoder",
            "--decoders",
            help="A built-in decoder, or your own module:function. Repeat the option, or put "
            "commas between names. By default all decoders that suit the layout are compared.",
        ),
    ] = None,
    problem: ProblemOption = None,
    target: Annotated[
        str | None,
        Option(
            help="What counts as a hit: an objective, a logical state such as +--+ or 0110, or "
            "values such as a=1,b=0. The default is the problem's optimum, or past 32 variables "
            "the best objective seen."
        ),
    ] = None,
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    penalty_weight: PenaltyWeight = None,
    layout: LayoutOption = None,
    conditions: ConditionsOption = None,
    values: Values = None,
    bit_order: BitOrder = None,
    registers: Registers = None,
    width: Width = None,
    result_number: ResultNumber = None,
    empty_is_lost: EmptyIsLost = False,
    keys: KeyKind = None,
    where: Annotated[
        str | None,
        Option(help="The setting to read from a study's file that has several, such as p=0.2."),
    ] = None,
    final_layout: FinalLayout = None,
    noise: Noise = None,
    qubits: Qubits = None,
    gauge: Annotated[
        bool,
        Option(
            "--gauge",
            help="Give your own decoders each shot in a random gauge, so that their ties cannot "
            "favour the target.",
        ),
    ] = False,
    out: Annotated[Path | None, Option(help="Also write the table to this CSV file.")] = None,
    report: Annotated[
        Path | None,
        Option(help="Write one HTML page with the table, a plot and each qubit's errors."),
    ] = None,
) -> None:
    """Run several decoders on the same shots, and say whether one does best.

    With a problem, also say whether the device did better than a simple classical recipe.

    \b
    Examples:
      paritylab compare shots.parquet --report shots.html
      paritylab compare shots.csv --problem graph.txt --format rudy
      paritylab compare shots.csv --target +--+-++-+ --decoder nearest --decoder mine:decode
      paritylab compare shots.csv --noise calibration.json --qubits 4,2,7,0,1,3
    """
    start_numba()
    from paritylab.cli import compare as command
    from paritylab.cli.compile import layout_for
    from paritylab.cli.noise import noise_option
    from paritylab.io.shots.shots import Shots
    from paritylab.io.stored.shots import problem_beside

    named = problem, layout, conditions, noise, qubits, final_layout
    check_outputs([readouts, *_files_among(named)], out, None, report)
    warn_of_ending(out, ".csv")
    warn_of_ending(report, ".html")
    read = _problem_of_shots(problem, format, maximize, vartype, problem_number, penalty_weight)
    if read is None and target is None:
        read = problem_beside(readouts)
    shots = Shots(
        readouts,
        read,
        values=values,
        bit_order=bit_order,
        registers=registers,
        width=width,
        result_number=result_number,
        layout=layout_for(layout, read, conditions),
        empty_is_lost=empty_is_lost,
        keys=keys,
        where=where,
        final_layout=final_layout,
    )
    given_noise = noise_option(noise, qubits, final_layout)
    command.run(shots, decoder or [], target, gauge, given_noise, out, report)


@app.command(cls=OnceEach)
def anneal(
    problem: Annotated[Path, Argument(help="The problem's file.")],
    out: Annotated[Path, Option(help="The parquet file for the readouts.")],
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    penalty_weight: PenaltyWeight = None,
    method: str = "path-integral",
    schedule: Annotated[
        str, Option(help="The schedule: dwave, linear, or a file with the columns s, A(s), B(s).")
    ] = "dwave",
    schedule_columns: Annotated[
        str | None,
        Option(help="The names of a schedule file's columns, with - to skip one, as in s,A,B,-"),
    ] = None,
    rescale: Annotated[
        bool, Option("--rescale", help="Divide the problem by its strongest coefficient.")
    ] = False,
    hardware_ranges: Annotated[
        bool,
        Option("--hardware-ranges", help="Fit all terms to fields of ±4, couplings −2 to 1."),
    ] = False,
    scale: Annotated[
        float, Option(help="A factor on A, B and C. For a vendor's table in GHz, π gives rad/ns.")
    ] = 1.0,
    strength: Annotated[
        float, Option(help="A factor on the penalty curve C, which by default equals B.")
    ] = 1.0,
    constraints: Annotated[
        str | None,
        Option(help="The penalty curve C at evenly spaced values of s, such as 0,0.5,4."),
    ] = None,
    pause: Annotated[
        str | None, Option(help="Pause at a value of s for a share of the run, as in 0.4:0.5.")
    ] = None,
    beta: Annotated[
        float | None,
        Option(help="The inverse temperature of a Monte Carlo method. The default is 1."),
    ] = None,
    sweeps: Annotated[
        int | None,
        Option(help="The number of sweeps of a Monte Carlo method. The default is 1000."),
    ] = None,
    time: Annotated[
        float | None, Option(help="The duration of an exact anneal, with ħ = 1.")
    ] = None,
    tolerance: Annotated[
        float | None,
        Option(help="The allowed error of an exact anneal's state. The default is 1e-4."),
    ] = None,
    encoding: Annotated[
        str | None,
        Option(help="The encoding: parity (default), grid, none, qac, chimera, pegasus or zephyr."),
    ] = None,
    layout: LayoutOption = None,
    conditions: ConditionsOption = None,
    replicas: Annotated[
        int | None, Option(help="The number of replicas for qac. The default is 3.")
    ] = None,
    penalty: Annotated[
        str | None, Option(help="How qac ties its replicas: star (the default) or chain.")
    ] = None,
    chip: Annotated[
        str | None, Option(help="Put the encoding's pair form on chimera, pegasus or zephyr.")
    ] = None,
    embedding: Annotated[
        str | None,
        Option(help="The minor embedding: clique, sparse, or a file with Ocean's chains."),
    ] = None,
    working_graph: Annotated[
        Path | None,
        Option(
            help="A D-Wave solver's properties as JSON. Chains use only its working qubits and "
            "couplers, and the terms are scaled to its ranges."
        ),
    ] = None,
    chip_size: Annotated[
        int | None,
        Option(
            help="The chip's size, such as 12 for Zephyr Z12. By default a clique gets the "
            "smallest chip that fits, and other embeddings get the largest that has been built."
        ),
    ] = None,
    chain_strength: Annotated[
        str | None,
        Option(help="The coupling within chains: auto, or a number in the problem's units."),
    ] = None,
    initial_states: Annotated[
        Path | None,
        Option(help="A file of physical states to start from: one, or one for each read."),
    ] = None,
    reads: Annotated[
        int | None,
        Option(help="The number of anneals. The default is 100, or one for each initial state."),
    ] = None,
    seed: Annotated[
        int, Option(help="The random seed. The same seed gives the same readouts.")
    ] = 0,
    threads: Annotated[
        int, Option(help="The number of threads. It does not change the readouts.")
    ] = 1,
) -> None:
    """Anneal a problem in an encoding, and store the readouts for `paritylab decode`.

    \b
    Examples:
      paritylab anneal graph.txt --format rudy --out shots.parquet
      paritylab anneal model.qubo --encoding zephyr --rescale --chain-strength auto --out s.parquet
      paritylab anneal small.coo --method exact --time 10 --schedule linear --out shots.parquet
    """
    start_numba()
    from paritylab.annealing.runs import Anneal
    from paritylab.cli import anneal as command
    from paritylab.cli.compile import layout_for
    from paritylab.io.embeddings import given_request, given_working_graph

    if (
        conditions is not None
        and layout is None
        and (encoding or "").lower() in ("grid", "derived")
    ):
        layout, encoding = encoding, None
    if layout is not None and (encoding or "parity").lower() != "parity":
        raise InputError(f"--layout is for the parity encoding, not {encoding}; give one of them")
    if conditions is not None and (encoding or "parity").lower() != "parity":
        raise InputError(f"conditions are for the parity encoding, not {encoding}; leave one out")
    named = layout, schedule, initial_states, embedding, working_graph, conditions
    check_outputs([problem, *_files_among(named)], out, None)
    warn_of_ending(out, ".parquet")
    read = _read_problem(problem, format, maximize, vartype, problem_number, penalty_weight)
    run = Anneal.checked(
        read,
        command.schedule_from(schedule, schedule_columns, scale, strength, constraints, pause),
        method,
        layout_for(layout, read, conditions) or encoding or "parity",
        100 if reads is None else reads,
        seed,
        threads,
        rescale,
        hardware_ranges,
        beta=beta,
        sweeps=sweeps,
        time=time,
        tolerance=tolerance,
        replicas=replicas,
        penalty=penalty,
        chip=chip,
        embedding=given_request(embedding),
        working_graph=given_working_graph(working_graph),
        chip_size=chip_size,
        chain_strength=command.strength_of_chains(chain_strength),
    )
    if initial_states:
        from paritylab.io.shots.initial_states import read_initial_states

        states = read_initial_states(initial_states, run.encoding)
        if reads is None and len(states) > 1:
            run.reads = len(states)
        run.start_from(states)
    command.run(run, out)


@app.command("compile", cls=OnceEach)
def compile_for_a_grid(
    problem: Annotated[Path, Argument(help="The problem's file.")],
    format: Format = None,
    maximize: Maximize = None,
    vartype: Vartype = None,
    problem_number: ProblemNumber = None,
    penalty_weight: PenaltyWeight = None,
    out: Annotated[
        Path | None, Option(help="Write the layout here, not to standard output.")
    ] = None,
    plot: Annotated[Path | None, Option(help="Draw the layout: PNG, PDF or SVG.")] = None,
    shape: Annotated[str | None, Option(help="The chip's rows and columns, such as 8x8.")] = None,
    dead: Annotated[
        Path | None,
        Option(help="A file of the chip's dead sites, each as its row and its column from 0."),
    ] = None,
    conditions: ConditionsOption = None,
    effort: Annotated[
        float, Option(help="A factor on the search's work. 1 takes about ten seconds for 60 terms.")
    ] = 1,
    seed: Annotated[int, Option(help="The same seed and effort give the same layout.")] = 0,
    threads: Annotated[
        int, Option(help="The number of threads. It does not change the layout.")
    ] = 1,
) -> None:
    """Place a problem on a square grid, so that every check is three or four qubits of a square.

    \b
    Examples:
      paritylab compile cubic.terms --out chip.layout --plot chip.png
      paritylab compile graph.txt --format rudy --shape 8x8 --effort 5 --out chip.layout
      paritylab compile cubic.terms --shape 8x8 --dead dead.csv --conditions 'a*b=-1'
    """
    start_numba()
    from paritylab.cli import compile as command

    check_outputs([problem, *_files_among([dead, conditions])], out, plot)
    options = command.chip_options(shape, dead, conditions)
    options |= {"effort": effort, "seed": seed, "threads": threads}
    read = _read_problem(problem, format, maximize, vartype, problem_number, penalty_weight)
    command.run(read, out, plot, **options)


def main() -> None:
    collect_rarely()
    if isinstance(sys.stdout, io.TextIOWrapper):  # A terminal may have only ASCII.
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.formatwarning = lambda message, *_, **__: f"paritylab: warning: {message}\n"  # type: ignore[misc]
    ON_COMPILING.append(say_compiling)
    try:
        with interruptions_noted():
            describe_decoders(decode, in_full="decode" in sys.argv[1:])
            if "anneal" in sys.argv[1:]:  # The registry takes a second to load.
                describe_methods(anneal)
            app(prog_name="paritylab")
    except InputError as error:
        print(f"paritylab: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        missing = error.errno in (errno.ENOENT, errno.ENOTDIR, errno.EISDIR)
        place = f"{error.filename}: " if error.filename else ""
        cure = "check the path" if missing else "mend that and run again"
        print(f"paritylab: {place}{error.strerror or error}; {cure}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # What is still buffered cannot be written.
        sys.exit(2 if missing else 1)
