"""The methods and controls of the verdict study, and the values that each may be tuned over."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from paritylab.decoding.copies import STRATEGIES
from paritylab.decoding.decoder import Decoder
from paritylab.decoding.general.bit_flip import bit_flip
from paritylab.decoding.general.bp import bp
from paritylab.decoding.general.nearest import nearest
from paritylab.decoding.general.none import none
from paritylab.decoding.general.spanning_tree import spanning_tree
from paritylab.decoding.triangle.best_line import best_line
from paritylab.decoding.triangle.iterated import iterated
from paritylab.decoding.triangle.mvd import two_vote

Values = tuple[float, ...]
UNIFORM, PLUS_MINUS = "uniform", "plus-minus"  # The two families of couplings.


class Setting(NamedTuple):
    """A method's parameters. ``sweeps`` is a restart's steps for each spin, or 0 for one step."""

    beta: float
    gamma: float
    rounds: float
    sweeps: float
    stride: float = 1


_BETAS = tuple(round(2 ** (n / 2), 2) for n in range(-6, 12))
_DECODED_BETAS = tuple(round(2 ** (n / 2), 2) for n in range(-4, 19))
_GAMMAS = (0, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 8)
_SWEEPS = tuple(2.0**n for n in range(-4, 21))
_STRIDES = (1, 3, 5, 9, 17, 33, 65, 129, 257, 513, 1025)


@dataclass(frozen=True)
class Method:
    """A sampler with a decoder.

    Its ``family`` is the encoding: "parity", "qac" or "logical".

    Tuning begins at ``start``. With ``nanoseconds`` (a, b), decoding a parity readout in five
    rounds is taken to cost a + b·K³. Such model costs share out the budget and choose the stride,
    so that no setting depends on a clock.
    """

    decoder: str
    family: str
    start: Setting
    nanoseconds: tuple[float, float] = (0, 0)
    rounds: Values = (0,)
    betas: Values = _BETAS
    gammas: Values = _GAMMAS
    sweeps: Values = _SWEEPS
    strides: Values = (1,)
    control: str = "tuned"
    couplings: str = UNIFORM

    @property
    def name(self) -> str:
        parts = self.decoder, self.control, self.couplings
        return "_".join(part for part in parts if part not in ("tuned", UNIFORM))

    def axes(self) -> dict[str, Values]:
        values = self.betas, self.gammas, self.rounds, self.sweeps, self.strides
        return dict(zip(Setting._fields, values, strict=True))

    def physical_spins(self, K: int) -> int:
        """Count the physical spins. QAC has K // 2 replicas, to match the parity layout."""
        return {"parity": K * (K - 1) // 2, "qac": K * (K // 2), "logical": K}[self.family]

    def restart_length(self, K: int, setting: Setting) -> int:
        return max(1, round(setting.sweeps * self.physical_spins(K)))

    def step_seconds(self, K: int, setting: Setting) -> float:
        metropolis = self.control == "metropolis"
        if self.family != "parity":
            return 1e-9 * (10 if metropolis else 44 if self.family == "logical" else 70 + 2 * K)
        decoding = self._decoding_nanoseconds(K, setting.rounds) / setting.stride
        return 1e-9 * (15 + 0.3 * decoding if metropolis else 5 + 1.4 * K + decoding)

    def _decoding_nanoseconds(self, K: int, rounds: float) -> float:
        a, b = self.nanoseconds
        work = b * K**3 * (rounds / 5 if len(self.rounds) > 1 else 1)
        if self.decoder in ("iterated", "best-line"):
            work *= 2 if K * 2**rounds > 1600 else 1  # Float64 takes over from float32.
            work += 3000 * 2.0 ** (8 - K) if rounds > 3 else 0  # Ties need exact integers.
        # Energies are looked up, or past 16 spins summed.
        energies = {"none": 0, "best-line": K}.get(self.decoder, 1) * (0.25 * K**2 if K > 16 else 3)
        return a + work + energies

    def start_seconds(self, K: int) -> float:
        return 1e-9 * (1000 + (15 if self.family == "qac" else 5) * self.physical_spins(K))


def _decoded(decoder: Decoder, nanoseconds: tuple[float, float], rounds: Values = (0,)) -> Method:
    start = Setting(11.31, 0.5, 4 if len(rounds) > 1 else 0, 4)
    return Method(
        decoder.name, "parity", start, nanoseconds, rounds, _DECODED_BETAS, strides=_STRIDES
    )


_ITERATIONS = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
_REPEATS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
# A decoder can enter this study only with its measured cost, and the rounds to tune it over.
_COSTS: dict[Decoder, tuple[tuple[float, float], Values]] = {
    two_vote: ((45, 0.005), (0,)),
    iterated: ((60, 0.1), _ITERATIONS),
    bit_flip: ((45, 0.012), _REPEATS),
    best_line: ((100, 0.1), (0, *_ITERATIONS)),
    bp: ((300, 1.0), _REPEATS),
    spanning_tree: ((140, 0.04), (0,)),
    nearest: ((600, 0.07), (0,)),
}
DECODERS = {decoder.name: decoder for decoder in (none, *_COSTS)}
_PARITY = [
    Method(none.name, "parity", Setting(2, 3, 0, 256)),
    *(_decoded(decoder, *cost) for decoder, cost in _COSTS.items()),
]
_QAC = [Method(strategy.name, "qac", Setting(4, 0.5, 0, 16)) for strategy in STRATEGIES]
_UNENCODED = Method("unencoded", "logical", Setting(4, 0, 0, 16), gammas=(0,))
_TUNED = [*_PARITY, *_QAC, _UNENCODED]
_NO_PENALTY = [
    replace(m, control="gamma-0", gammas=(0,), strides=(1,), start=m.start._replace(gamma=0))
    for m in _PARITY
]


def _random_readouts(method: Method) -> Method:
    only = Setting(0, 0, 5 if len(method.rounds) > 1 else 0, 0)
    axes = {
        "betas": (0,),
        "gammas": (0,),
        "rounds": (only.rounds,),
        "sweeps": (0,),
        "strides": (1,),
    }
    return replace(method, control="random", start=only, **axes)  # type: ignore[arg-type]


_ALL = [
    *_TUNED,
    *_NO_PENALTY,
    *map(_random_readouts, _PARITY),
    *(
        replace(
            m, control="metropolis", strides=(1,), start=m.start._replace(sweeps=4 * m.start.sweeps)
        )
        for m in _TUNED
        if m.decoder in ("none", "two-vote", "best-line", "unencoded")
    ),
    *(replace(m, couplings=PLUS_MINUS) for m in _TUNED),
    *(
        replace(m, couplings=PLUS_MINUS)
        for m in _NO_PENALTY
        if m.decoder in ("two-vote", "iterated")
    ),
]
METHODS = {method.name: method for method in _ALL}
