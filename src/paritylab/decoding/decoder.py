"""The class Decoder: what a decoder needs, what it sees, its options and its kernels.

The example below is a whole decoder. One import in ``registry`` makes it known to the commands and
the config::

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

# A function from a Code and options to a kernel. It returns None to defer to a more general one.
Way = Callable[..., Kernel | None]


class Sees(Enum):
    READOUT = "the readout"
    PROBLEM = "the readout and the problem"


class Decoder:
    """A named decoder. Its ``function`` supplies its options, its description and its kernel.

    An ``exhaustive`` decoder tries every code state, and so serves only as a reference. A decoder
    with a ``prelude`` starts with the ``rounds`` of that other decoder, so that several can share
    the work. ``follows_gauge`` promises that flipping logical spins in the readout and the problem
    flips the same spins in the answer, even at a tie. Comparisons then need no random gauges.
    ``improves_on`` names a decoder whose energy is never lower, if both have the same error rates
    and both use their method for any layout.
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
        self.name = name
        self.needs = needs
        self.sees = sees
        self.exhaustive = exhaustive
        self.names = (name, also_called) if also_called else (name,)
        self.options = keyword_defaults(function)
        self._function = function
        self.import_path = import_path or import_path_of(function)
        self.follows_gauge = follows_gauge
        self.improves_on = improves_on
        self.prelude: Decoder | None = None
        self._ways = {needs: function}

    @property
    def description(self) -> str:
        """The first paragraph of the function's docstring."""
        return " ".join((inspect.getdoc(self._function) or "").partition("\n\n")[0].split())

    @property
    def takes_problem(self) -> bool:
        """Whether the decoder is given the problem, if there is one."""
        return self.sees is Sees.PROBLEM

    def option_type(self, option: str) -> Any:
        return get_type_hints(self._function, include_extras=True).get(option)

    def on(self, needs: Needs) -> Callable[[Way], Way]:
        """Register a function that decodes a special kind of code.

        Its options are checked first.
        """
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
                if unused := options.keys() - checked:
                    raise InputError(
                        f"on {needs.value}, {self.name} has no option {min(unused)!r}; leave it out"
                    )
                if kernel := way(code, **checked):
                    return Route(encoding, needs, code, kernel)
        raise UnsuitedError(f"the decoder {self.name} needs {self.needs.value}")

    def build(self, encoding: Encoding, may_lose: bool = False, /, **options: Any) -> PackedDecoder:
        """Prepare the decoder for one encoding. With ``may_lose``, readouts may have lost spins."""
        build = partial(self._build, **options)
        if encoding.layout.chains:
            return ThroughChains(encoding, may_lose, build)
        return build(encoding, may_lose)

    def _build(self, encoding: Encoding, may_lose: bool, /, **options: Any) -> PackedDecoder:
        if unknown := options.keys() - self.options:
            raise InputError(
                f"the decoder {self.name} has no option {min(unknown)!r}; its options: "
                f"{', '.join(self.options) or 'none'}"
            )
        if self.sees is Sees.PROBLEM and encoding.problem is None:
            raise InputError(f"the decoder {self.name} compares energies, so give it the problem")
        lossy = self._route(encoding, True, options) if may_lose else None
        if lossy and not code_for(Needs.TRIANGLE, encoding.layout, None, False):
            return PackedDecoder(lossy, lossy)
        return PackedDecoder(self._route(encoding, False, options), lossy)

    def suits(self, encoding: Encoding, may_lose: bool = False) -> bool:
        """Tell whether the decoder can decode the readouts of this encoding."""
        if self.sees is Sees.PROBLEM and encoding.problem is None:
            return False
        try:
            return bool(self.build(encoding, may_lose))
        except UnsuitedError:
            return False


class UnsuitedError(InputError):
    """The decoder needs another kind of encoding, or a smaller one."""


def decoder(name: str, **traits: Any) -> Callable[[Way], Decoder]:
    """Return a decorator that makes a Decoder from a function."""
    return lambda function: Decoder(name, function, **traits)
