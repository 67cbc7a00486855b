"""Options that several commands share, and a command that notices a repeated one."""

import warnings
from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from paritylab.support.errors import InputError

Format = Annotated[
    str | None,
    Option(
        "--format",
        help="The problem's format: rudy, edgelist or dimacs for a max-cut; biqmac, orlib or "
        "qbsolv for a QUBO; coo, dict, matrix, mtx or dimod for a QUBO or an Ising model; "
        "terms for any order.",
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
LayoutOption = Annotated[
    str | None,
    Option(
        "--layout",
        help="A layout's file, or `derived` for one physical spin for each term of the problem. "
        "The default is the full triangle.",
    ),
]


class OnceEach(TyperCommand):
    """The parser keeps the last value of a repeated option, and this says so."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        taking_values = {
            name for p in self.params if not getattr(p, "is_flag", True) for name in p.opts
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
                    raise InputError(f"{repeated}; run the command once for each decoder")
                warnings.warn(f"{repeated}, and only the last counts", stacklevel=1)
        return super().parse_args(ctx, args)
