"""Small tasks that call the same kernels as a comparison, so that they can be compiled ahead."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from paritylab.annealing.classical_recipes import RECIPES, UNIFORM, ClassicalRecipe
from paritylab.comparing.compared_decoders import ComparedDecoder
from paritylab.comparing.control import rehearse_control
from paritylab.decoding.custom import OwnDecoder
from paritylab.decoding.general.lowest_energy import lowest_energy
from paritylab.decoding.general.nearest import nearest
from paritylab.encodings.encoding import Encoding
from paritylab.kernels.bits import pack

_READOUTS = 4
Plan = list[Callable[[], object]]


def _decode_noise(compared: ComparedDecoder, may_lose: bool) -> None:
    spins = np.random.default_rng(0).choice([1, -1], (_READOUTS, compared.built.encoding.size))
    lost = pack(-np.eye(_READOUTS, spins.shape[1], k=-_READOUTS // 2)) if may_lose else None
    compared.built.decode(pack(spins), lost, physical=False)


def rehearsals(
    encoding: Encoding, decoders: Sequence[ComparedDecoder], may_lose: bool
) -> tuple[Plan, Plan]:
    """Plan work for two helpers.

    The first takes the searches for a code state, whose kernels take longest. On a small layout,
    only ``lowest-energy`` searches. The second starts with what the comparison will reach last.
    A user's own decoder is never called here, since it might count its calls or write files.
    """
    built_in = [own for own in decoders if not isinstance(own.decoder, OwnDecoder)]
    decodings: Plan = [partial(_decode_noise, own, may_lose) for own in reversed(built_in)]
    control = partial(rehearse_control, encoding)
    searching = [own for own in built_in if own.decoder is lowest_energy]
    first: Plan = [partial(_decode_noise, own, may_lose) for own in searching]
    first.append(partial(control, nearest, [ClassicalRecipe(UNIFORM, 0.3)]))
    return first, [*(partial(control, own.decoder, RECIPES) for own in built_in[:1]), *decodings]
