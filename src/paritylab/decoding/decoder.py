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
from dataclasses import replace
from enum import Enum
from typing import Any, get_type_hints

import numpy as np

from paritylab.decoding.batches import Kernel
from paritylab.decoding.codes import Code, Needs, code_for
from paritylab.decoding.options import shared_weights
from paritylab.decoding.packed import PackedDecoder, Route
from paritylab.decoding.through_chains import ThroughChains
from paritylab.decoding.with_noise import with_noise
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import checked_noise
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

    The kernel of a decoder that ``uses_weights`` must honour ``Batch.weights``. Such a decoder
    gains the option ``error_rate``, with the default that is given here, and accepts ``noise`` and
    ``soft``.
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
        uses_weights: bool = False,
        error_rate: float | None = None,
    ) -> None:
        self.name = name
        self.needs = needs
        self.sees = sees
        self.exhaustive = exhaustive
        self.names = (name, also_called) if also_called else (name,)
        self.options = keyword_defaults(function)
        if uses_weights:
            self.options = dict(sorted({**self.options, "error_rate": error_rate}.items()))
        self.uses_weights = uses_weights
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

    @property
    def takes_noise(self) -> bool:
        """Whether a comparison gives the decoder the device's noise, if that is known."""
        return self.uses_weights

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

    def _weighted(self, code: Code, options: dict[str, Any], has_shot_weights: bool) -> Code:
        """Tell the code which weights its kernel will get."""
        if has_shot_weights or not self.uses_weights:
            return replace(code, has_shot_weights=has_shot_weights)
        error_rate = options.get("error_rate", self.options["error_rate"])
        if error_rate is None and self.options["error_rate"] is None:
            return code
        return replace(code, weights=shared_weights(error_rate, code))

    def _route(
        self,
        encoding: Encoding,
        has_lost: bool,
        options: dict[str, Any],
        has_shot_weights: bool = False,
    ) -> Route:
        problem = encoding.restricted_problem if self.sees is Sees.PROBLEM else None
        for needs in Needs:
            way = self._ways.get(needs)
            if way and (code := code_for(needs, encoding.layout, problem, has_lost)):
                code = self._weighted(code, options, has_shot_weights)
                checked = self._checked(options, way, code)
                if unused := options.keys() - checked - {"error_rate"}:
                    raise InputError(
                        f"on {needs.value}, {self.name} has no option {min(unused)!r}; leave it out"
                    )
                if kernel := way(code, **checked):
                    return Route(encoding, needs, code, kernel)
        raise UnsuitedError(f"the decoder {self.name} needs {self.needs.value}")

    def build(self, encoding: Encoding, may_lose: bool = False, /, **options: Any) -> PackedDecoder:
        """Prepare the decoder for one encoding. With ``may_lose``, readouts may have lost spins.

        Besides the decoder's options, there are two sources of weights. ``noise`` is a
        ReadoutNoise. With ``soft``, each call of the result's ``decode`` brings the weights.
        """
        noise, soft = options.pop("noise", None), options.pop("soft", False)
        self._check_sources(noise, soft, options)
        if noise is None:
            return self._behind_chains(encoding, may_lose, bool(soft), options)
        return with_noise(
            encoding,
            checked_noise(noise),
            lambda rates: self.build(encoding, may_lose, **options | {"error_rate": rates}),
            lambda: self.build(encoding, may_lose, **options, soft=True),
        )

    def _check_sources(self, noise: Any, soft: Any, options: dict[str, Any]) -> None:
        if not isinstance(soft, bool | np.bool_ | None):
            raise InputError(f"soft must be True or False, not {soft!r:.40}")
        sources = ["noise"] * (noise is not None) + ["soft"] * bool(soft)
        if sources and not self.uses_weights:
            raise NoWeightsError(
                f"the decoder {self.name} cannot use weights, and so takes no {sources[0]}"
            )
        if sources and options.get("error_rate") is not None:
            sources.append("error_rate")
        if len(sources) > 1:
            raise InputError(
                f"{sources[0]} and {sources[1]} both say how far each spin can be trusted; give "
                "only one of them"
            )

    def _behind_chains(
        self, encoding: Encoding, may_lose: bool, has_shot_weights: bool, options: dict[str, Any]
    ) -> PackedDecoder:
        def build(inner: Encoding, may_lose: bool) -> PackedDecoder:
            return self._build(inner, may_lose, has_shot_weights, options)

        if encoding.layout.chains:
            return ThroughChains(encoding, may_lose, build)
        return build(encoding, may_lose)

    def _build(
        self, encoding: Encoding, may_lose: bool, has_shot_weights: bool, options: dict[str, Any]
    ) -> PackedDecoder:
        if unknown := options.keys() - self.options:
            raise InputError(
                f"the decoder {self.name} has no option {min(unknown)!r}; its options: "
                f"{', '.join(self.options) or 'none'}"
            )
        if self.sees is Sees.PROBLEM and encoding.problem is None:
            raise InputError(f"the decoder {self.name} compares energies, so give it the problem")
        if has_shot_weights:  # Any spin may have the weight zero, and is then lost.
            route = self._route(encoding, True, options, has_shot_weights)
            return PackedDecoder(route, route)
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


class NoWeightsError(InputError):
    """The decoder was given a noise model or soft readouts, and cannot use them."""


def decoder(name: str, **traits: Any) -> Callable[[Way], Decoder]:
    """Return a decorator that makes a Decoder from a function."""
    return lambda function: Decoder(name, function, **traits)
