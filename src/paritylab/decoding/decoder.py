"""A decoder: what it needs, what it sees, which options it has, and its kernels.

This is a whole one. With one line in ``registry``, the commands and the config know it::

    @decoder("first-basis", needs=Needs.CHECKS, sees=Sees.READOUT)
    def first_basis(code: Code) -> Kernel:
        '''Read the logical state off the earliest independent spins.'''
        return lambda batch: code_states(code.layout, *read_logical(code.layout, *batch.packed()))
"""

import inspect
from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import Any, get_type_hints

from paritylab.decoding.batches import Kernel
from paritylab.decoding.codes import Code, Needs, code_for
from paritylab.decoding.packed import PackedDecoder, Route
from paritylab.decoding.through_chains import ThroughChains
from paritylab.encodings.encoding import Encoding
from paritylab.support.checks import keyword_defaults
from paritylab.support.digest import import_path_of
from paritylab.support.errors import InputError

# It takes a Code and options. One that returns None leaves the case to a more general way.
Way = Callable[..., Kernel | None]


class Sees(Enum):
    READOUT = "the readout"
    PROBLEM = "the readout and the problem"


class Decoder:
    """Its ``function`` gives it its options and its description, and takes what it ``needs``.

    An ``exhaustive`` decoder tries every code state, and so serves only as a reference. One with a
    ``prelude`` first does the ``rounds`` of that decoder, so that several can share that work.
    ``follows_gauge`` promises that flipping logical spins in a readout, and in the problem, flips
    just those in the answer, even at a tie. Comparisons then need not draw gauges for it.
    One that ``improves_on`` another never gives a higher energy than that one does, where both are
    told the same error rates and take their way for any layout.
    """

    def __init__(
        self,
        name: str,
        function: Way,
        needs: Needs,
        sees: Sees,
        exhaustive: bool = False,
        also_called: str = "",
        import_path: str = "",
        follows_gauge: bool = False,
        improves_on: str = "",
    ) -> None:
        self.name, self.needs, self.sees, self.exhaustive = name, needs, sees, exhaustive
        self.names = (name, also_called) if also_called else (name,)
        self.options, self._function = keyword_defaults(function), function
        self.import_path = import_path or import_path_of(function)
        self.follows_gauge, self.improves_on = follows_gauge, improves_on
        self.prelude: Decoder | None = None
        self._ways = {needs: function}

    @property
    def description(self) -> str:
        """The first paragraph of the function's docstring."""
        return " ".join((inspect.getdoc(self._function) or "").partition("\n\n")[0].split())

    @property
    def takes_problem(self) -> bool:
        """Whether it is shown the problem where there is one."""
        return self.sees is Sees.PROBLEM

    def option_type(self, option: str) -> Any:
        return get_type_hints(self._function, include_extras=True).get(option)

    def on(self, needs: Needs) -> Callable[[Way], Way]:
        """Add a way to decode a special kind of code. It gets checked options."""
        return lambda way: self._ways.setdefault(needs, way)

    def _checked(self, given: dict[str, Any], way: Way, code: Code) -> dict[str, Any]:
        checked = {}
        for option in keyword_defaults(way):
            value = given.get(option, self.options[option])
            if value is not None or self.options[option] is not None:
                for check in getattr(self.option_type(option), "__metadata__", ()):
                    value = check(option, value, code)
            checked[option] = value
        return checked

    def _route(self, encoding: Encoding, has_lost: bool, options: dict[str, Any]) -> Route:
        problem = encoding.restricted_problem if self.sees is Sees.PROBLEM else None
        for needs in Needs:
            way = self._ways.get(needs)
            if way and (code := code_for(needs, encoding.layout, problem, has_lost)):
                checked = self._checked(options, way, code)
                for option in options.keys() - checked:
                    raise InputError(
                        f"on {needs.value}, {self.name} has no option {option!r}; leave it out"
                    )
                if kernel := way(code, **checked):
                    return Route(encoding, needs, code, kernel)
        raise UnsuitedError(f"the decoder {self.name} needs {self.needs.value}")

    def build(self, encoding: Encoding, may_lose: bool = False, /, **options: Any) -> PackedDecoder:
        """The decoder for one encoding. With ``may_lose`` it can be told of lost spins."""
        build = partial(self._build, **options)
        if encoding.layout.chains:
            return ThroughChains(encoding, may_lose, build)
        return build(encoding, may_lose)

    def _build(self, encoding: Encoding, may_lose: bool, /, **options: Any) -> PackedDecoder:
        for option in options.keys() - self.options:
            raise InputError(
                f"the decoder {self.name} has no option {option!r}; its options: "
                f"{', '.join(self.options) or 'none'}"
            )
        if self.sees is Sees.PROBLEM and encoding.problem is None:
            raise InputError(f"the decoder {self.name} compares energies, so give it the problem")
        lossy = self._route(encoding, True, options) if may_lose else None
        if lossy and not code_for(Needs.TRIANGLE, encoding.layout, None, False):
            return PackedDecoder(lossy, lossy)
        return PackedDecoder(self._route(encoding, False, options), lossy)

    def suits(self, encoding: Encoding, may_lose: bool = False) -> bool:
        """Whether it can decode the encoding's readouts."""
        if self.sees is Sees.PROBLEM and encoding.problem is None:
            return False
        try:
            return bool(self.build(encoding, may_lose))
        except UnsuitedError:
            return False


class UnsuitedError(InputError):
    """The decoder needs another kind of encoding, or a smaller one."""


def decoder(name: str, **traits: Any) -> Callable[[Way], Decoder]:
    """Make a Decoder of a function."""
    return lambda function: Decoder(name, function, **traits)
