"""A user's own decoder, named ``module:function``.

The function takes int8 ±1 readouts (n, N), its options as keywords, and ``problem``, ``layout``
and ``lost`` if it has arguments of those names. It returns logical states or physical estimates,
alone or with ``valid``.
"""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

import numpy as np

from paritylab.decoding.batches import Batch, PlaneEstimate
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Decoder, Sees
from paritylab.decoding.general.none import none
from paritylab.decoding.packed import PackedDecoder, Route
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.kernels.bits import pack, unpack
from paritylab.kernels.planes import to_planes
from paritylab.support.checks import spin_array
from paritylab.support.errors import InputError
from paritylab.support.own_functions import NOT_LOADED, load_function, own_failure


class OwnDecoder(Decoder):
    """A decoder supplied by the user. It receives readouts in the layout's own order and signs."""

    def __init__(self, name: str, function: Callable[..., Any] | None = None) -> None:
        """Wrap the ``function``, or by default import it by its ``name``."""
        self.import_path = name
        try:
            self._own = function or load_function(self)
            self._parameters = signature(self._own).parameters
        except (Exception, SystemExit) as error:
            raise own_failure("decoder", name, NOT_LOADED, error) from None
        sees = Sees.PROBLEM if self._requires("problem") else Sees.READOUT
        super().__init__(name, lambda code: None, Needs.CHECKS, sees, import_path=name)

    @property
    def takes_problem(self) -> bool:
        return "problem" in self._parameters

    @property
    def takes_noise(self) -> bool:
        return "noise" in self._parameters

    def _accepts(self, argument: str) -> bool:
        kinds = (parameter.kind for parameter in self._parameters.values())
        return argument in self._parameters or Parameter.VAR_KEYWORD in kinds

    def _requires(self, argument: str) -> bool:
        return getattr(self._parameters.get(argument), "default", None) is Parameter.empty

    def build(self, encoding: Encoding, may_lose: bool = False, /, **options: Any) -> PackedDecoder:
        """Prepare the function. It gets ``noise`` and ``soft`` unchanged, like any other option."""
        refused = {
            name: options.pop(name, None) for name in ("noise", "soft") if not self._accepts(name)
        }
        self._check_sources(refused.get("noise"), refused.get("soft"), {})
        return self._behind_chains(encoding, may_lose, False, options)

    def _build(
        self, encoding: Encoding, may_lose: bool, has_shot_weights: bool, options: dict[str, Any]
    ) -> PackedDecoder:
        options = dict(options)
        layout = encoding.layout
        name = self.name
        if self.takes_problem and encoding.problem:
            options["problem"] = encoding.problem
        if self._requires("layout") or ("layout" in self._parameters and encoding.own_layout):
            options.setdefault("layout", layout)
        if may_lose and "lost" not in self._parameters:
            raise InputError(
                f"the decoder {name} cannot be told of lost spins; give it an argument lost"
            )

        def decode(batch: Batch) -> PlaneEstimate:
            spins, lost = (unpack(words, layout.size) for words in batch.packed())
            gaps = {"lost": lost < 0} if may_lose or self._requires("lost") else {}
            try:
                result = self._own(spins, **options, **gaps)
            except (Exception, SystemExit) as error:
                raise own_failure("decoder", name, "failed", error) from None
            try:
                return _estimate(result, batch.shots, layout)
            except ValueError as error:
                raise InputError(f"the decoder {name} gave a wrong result: {error}") from None

        route = Route(
            encoding,
            self.needs,
            Code(layout, None, np.arange(layout.size), np.arange(layout.K)),
            decode,
        )
        return PackedDecoder(route, route)


def _estimate(result: Any, count: int, layout: Layout) -> PlaneEstimate:
    """Check what a user's decoder has returned, and convert it to planes."""
    valid = None
    if hasattr(result, "logical") and hasattr(result, "valid"):
        result, valid = result.logical, result.valid
    elif isinstance(result, tuple) and len(result) == 2:
        result, valid = result
    K = layout.K
    nodes = K + layout.reference_spins
    if np.shape(result) not in ((count, K), (count, nodes), (count, layout.size)):
        raise InputError(
            f"its shape is {np.shape(result)}; for {count} readouts return logical states "
            f"({count}, {K}) or physical estimates ({count}, {layout.size})"
        )
    spins = spin_array("result", result)
    if spins.shape[1] in (K, nodes):
        spins = layout.encode(spins if spins.shape[1] == K else spins[:, 1:] * spins[:, :1])
    words = pack(spins)
    reader = none.build(Encoding(layout))
    _, logical, is_code_state = reader.decode(words, physical=False)
    if valid is not None and np.shape(valid) != (count,):
        raise InputError(f"valid has shape {np.shape(valid)}; ({count},) is needed")
    valid = is_code_state if valid is None else np.asarray(valid, np.bool_)
    return PlaneEstimate(to_planes(words, layout.size), to_planes(logical, K), valid)
