"""Options that several commands share, and a command that notices a repeated one."""

import warnings
from collections.abc import Callable
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option
from typer.core import TyperCommand

from paritylab.support.errors import InputError

Format = Annotated[
    str | None,
    Option(
        "--format",
        help="The problem's format: rudy, edgelist or dimacs for a max-cut; biqmac, orlib or "
        "qbsolv for a QUBO; coo, matrix, mtx, bqpjson or dimod for a QUBO or an Ising model; "
        "terms, dict, pauli or openqaoa for any order; lp, mps or opb for constraints; cnf or wcnf "
        "for clauses.",
    ),
]
Maximize = Annotated[
    bool | None,
    Option(
        "--maximize/--minimize",
        help="The direction of optimisation. By default a file's own direction is used, cuts and "
        "orlib files are maximised, and the others are minimised.",
        show_default=False,
    ),
]
Vartype = Annotated[
    str | None,
    Option(help="spin or binary, for a file that does not say. A binary matrix Q means x'Qx."),
]
ProblemNumber = Annotated[
    int | None, Option(help="The problem to read from an OR-Library file, counted from 1.")
]
PenaltyWeight = Annotated[
    float | None,
    Option(
        help="The penalty for missing a constraint by one. The default exceeds all that the "
        "objective can gain."
    ),
]
LayoutOption = Annotated[
    str | None,
    Option(
        "--layout",
        help="A layout's file, `derived` for one physical spin for each term of the problem, or "
        "`grid` to compile it for a square grid. The default is the full triangle.",
    ),
]
ConditionsOption = Annotated[
    str | None,
    Option(
        "--conditions",
        help="Products of spins whose value the layout fixes, as in 'a*b*c=-1, a*d=1', or a file "
        "of such equations. The layout is then derived, unless it is a grid.",
    ),
]
ShotsFile = Annotated[
    Path,
    Argument(help="The file of shots: a table, .npy, .b8, counts, or a library's saved result."),
]
ProblemOption = Annotated[
    Path | None,
    Option("--problem", help="The problem's file. With it, the decoded states are scored."),
]
Values = Annotated[
    str | None,
    Option(
        help="What the values mean: spins (±1), bits (1 is spin −1), dimod-bits (1 is spin +1) "
        "or inverted-spins."
    ),
]
BitOrder = Annotated[
    str | None,
    Option(
        help="The order of a string of bits: as-written, or qiskit (the first spin is last). "
        "Counts in plain JSON need this option."
    ),
]
Registers = Annotated[
    str | None,
    Option(help="The registers to read, by name or counted from 1 on the left, as in 1,3."),
]
Width = Annotated[
    int | None, Option(help="The number of bits in a shot, for .b8 files and for numeric outcomes.")
]
KeyKind = Annotated[
    str | None,
    Option(help="How to read outcomes such as 10: decimal, or bits without leading zeros."),
]
ResultNumber = Annotated[
    int | None, Option(help="The result to read from a JSON document, counted from 1.")
]
EmptyIsLost = Annotated[
    bool, Option("--empty-is-lost", help="Treat an empty cell as a spin that was not read.")
]

FinalLayout = Annotated[
    str | None,
    Option(
        help="The measured bit that holds each physical spin after a transpiler's routing: "
        "Qiskit's final_index_layout(), as in 3,0,1, or a file that lists it."
    ),
]
Noise = Annotated[
    str | None,
    Option(
        help="The device's readout noise: a calibration file, or `estimate` to learn it from the "
        "shots."
    ),
]
Qubits = Annotated[
    str | None,
    Option(
        help="The qubit of the calibration file on which each physical spin was measured, as in "
        "3,0,1, or a file that lists them. The default is --final-layout, or else all in order."
    ),
]


class OnceEach(TyperCommand):
    """A command that reports an option which is given twice. The parser would keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        taking_values = {
            name
            for p in self.params
            if not (getattr(p, "is_flag", True) or p.multiple)
            for name in p.opts
        }
        given: dict[str, list[str]] = {}
        words = iter(args)
        for word in words:
            name, equals, value = word.partition("=")
            if name in taking_values:
                given.setdefault(name, []).append(value if equals else next(words, ""))
        for name, values in given.items():
            if len(set(values)) > 1:
                repeated = f"{name} is given more than once ({', '.join(values)})"
                if name == "--decoder":
                    raise InputError(f"{repeated}; run it once for each decoder, or use `compare`")
                warnings.warn(f"{repeated}, and only the last counts", stacklevel=1)
        return super().parse_args(ctx, args)


def describe_methods(command: Callable[..., None]) -> None:
    """Give the command's option ``--method`` its help text from the registry of methods."""
    from paritylab.annealing.registry import methods_in_words

    command.__annotations__["method"] = Annotated[str, Option(help=methods_in_words())]


def describe_decoders(command: Callable[..., None], in_full: bool) -> None:
    """Give the command its help on ``--decoder``, and a flag for each option of a decoder.

    The registry takes a second to load, so only a call of this command does it ``in_full``.
    """
    own = {n: p for n, p in signature(command).parameters.items() if p.kind is not p.VAR_KEYWORD}
    if in_full:
        from paritylab.decoding.registry import DECODERS, names_by_need

        def flag(name: str, kind: Any, help: str) -> None:
            annotation = Annotated[kind | None, Option(help=help)]
            own[name] = Parameter(
                name, Parameter.POSITIONAL_OR_KEYWORD, default=None, annotation=annotation
            )
            command.__annotations__[name] = annotation

        flag(
            "decoder",
            str,
            f"A built-in decoder, or your own module:function. {names_by_need()} The default is "
            "bit-flip without a layout or noise, majority-vote on chains and replicas, and else "
            "nearest.",
        )
        for name in sorted({name for d in DECODERS for name in d.options} - own.keys()):
            takers = [decoder for decoder in DECODERS if name in decoder.options]
            kinds = (type(d.options[name]) for d in takers if d.options[name] is not None)
            flag(name, next(kinds, float), f"An option of {', '.join(d.name for d in takers)}.")
    command.__signature__ = Signature(list(own.values()))  # type: ignore[attr-defined]
