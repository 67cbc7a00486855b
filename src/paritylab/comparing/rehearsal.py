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

    The first helper compiles ``lowest-energy`` and the control's ``nearest``. Both search for a
    code state, and their kernels take longest. The second helper compiles the rest, and starts
    with what the comparison will reach last.

    A user's own decoder is never called here, since it might count its calls or write files.
    """
    built_in = [own for own in decoders if not isinstance(own.decoder, OwnDecoder)]
    first: Plan = []
    second: Plan = [
        partial(rehearse_control, encoding, own.decoder, RECIPES) for own in built_in[:1]
    ]
    for own in reversed(built_in):
        plan = first if own.decoder is lowest_energy else second
        plan.append(partial(_decode_noise, own, may_lose))
    first.append(partial(rehearse_control, encoding, nearest, [ClassicalRecipe(UNIFORM, 0.3)]))
    return first, second
