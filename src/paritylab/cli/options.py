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
        help="The direction. Unless told, cuts and orlib are maximised, and the rest minimised.",
        show_default=False,
    ),
]
Vartype = Annotated[
    str | None,
    Option(help="spin or binary, for a file that does not say. A binary matrix Q means x'Qx."),
]
ProblemNumber = Annotated[
    int | None, Option(help="Which problem of an OR-Library file, counting from 1.")
]
PenaltyWeight = Annotated[
    float | None,
    Option(
        help="The energy of missing a constraint by one. The default exceeds all that the "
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
ShotsFile = Annotated[
    Path, Argument(help="A table, .npy, .b8, counts, or a result of Qiskit, dimod or Braket.")
]
ProblemOption = Annotated[
    Path | None, Option("--problem", help="A problem's file, for energies and their summary.")
]
Values = Annotated[
    str | None, Option(help="spins (±1), bits (1 is −1), dimod-bits (1 is +1) or inverted-spins.")
]
BitOrder = Annotated[
    str | None, Option(help="as-written, or qiskit (the first spin is last). Plain JSON needs it.")
]
Registers = Annotated[
    str | None, Option(help="Read only these, by name or from 1 on the left: 1,3.")
]
Width = Annotated[
    int | None, Option(help="The bits of a shot, for .b8 and for keys that are numbers.")
]
KeyKind = Annotated[
    str | None,
    Option(help="For outcomes such as 10 and 11: decimal, or bits without their leading zeros."),
]
ResultNumber = Annotated[
    int | None, Option(help="Which result of a JSON document, counting from 1.")
]
EmptyIsLost = Annotated[
    bool, Option("--empty-is-lost", help="An empty cell is a spin that was not read.")
]


class OnceEach(TyperCommand):
    """The parser keeps the last value of a repeated option, and this says so."""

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


def describe_decoders(command: Callable[..., None], in_full: bool) -> None:
    """Give the command the registry's help on ``--decoder``, and a flag for each decoder's option.

    The registry takes a second to load, which only a call of this command should pay.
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
            f"One of ours, or your own module:function. {names_by_need()} The default is bit-flip "
            "without a layout, majority-vote on chains and replicas, and else nearest.",
        )
        for name in sorted({name for d in DECODERS for name in d.options} - own.keys()):
            takers = [decoder for decoder in DECODERS if name in decoder.options]
            kinds = (type(d.options[name]) for d in takers if d.options[name] is not None)
            flag(name, next(kinds, float), f"For {', '.join(d.name for d in takers)}.")
    command.__signature__ = Signature(list(own.values()))  # type: ignore[attr-defined]
