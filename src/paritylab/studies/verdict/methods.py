"""The methods and controls of the verdict study, and the values that each may be tuned over."""

from dataclasses import dataclass, replace

Values = tuple[float, ...]


@dataclass(frozen=True)
class Method:
    """``sweeps`` are restart lengths in steps a physical spin; 0 stands for a single step. A chain
    shorter than half a sweep has not left its random start, which is the random control's job.

    ``nanoseconds`` (a, b) puts a step's cost at a + b·K³ for the parity layout and a + b·K
    otherwise. It only shares out the budget, so that no result depends on a clock.
    """

    decoder: str
    family: str
    control: str
    betas: Values
    gammas: Values
    nanoseconds: tuple[float, float]
    rounds: Values = (0,)
    sweeps: Values = tuple(2.0 ** (n / 2) for n in range(-2, 21))
    first_sweeps: float = 16

    def axes(self) -> dict[str, Values]:
        return {
            "beta": self.betas,
            "gamma": self.gammas,
            "rounds": self.rounds,
            "sweeps": self.sweeps,
        }


_ROUNDS = (1, 2, 3, 4, 5, 6, 8)
_DECODED = (1, 2, 4, 8, 16, 32, 64, 128), (0.125, 0.25, 0.5, 1, 2, 3)
_WARM = (0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 32)
_LONG = tuple(2.0**n for n in range(2, 19))

_PARITY = [
    Method(
        "none",
        "parity",
        "tuned",
        _WARM[:-2],
        (1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6),
        (32, 4e-4),
        sweeps=_LONG,
        first_sweeps=1024,
    ),
    Method("two-vote", "parity", "tuned", *_DECODED, (90, 0.01)),
    Method("iterated", "parity", "tuned", *_DECODED, (150, 0.13), _ROUNDS),
    Method("bit-flip", "parity", "tuned", *_DECODED, (90, 0.015), (1, 2, 3, 5, 8, 12)),
    Method("best-line", "parity", "tuned", *_DECODED, (300, 0.16), (0, *_ROUNDS)),
    Method("bp", "parity", "tuned", *_DECODED, (300, 0.9), (1, 2, 3, 5, 8, 12)),
    Method("spanning-tree", "parity", "tuned", *_DECODED, (250, 0.02)),
    Method("nearest", "parity", "tuned", *_DECODED, (600, 0.1)),
]
_UNENCODED = Method("unencoded", "logical", "tuned", _WARM, (0,), (70, 10))
_ALL = [
    *_PARITY,
    *(
        Method(strategy, "qac", "tuned", _WARM, (0, 0.25, 0.5, 1, 2, 4), (100, 22))
        for strategy in ("energy-minimisation", "best-replica", "majority-vote")
    ),
    _UNENCODED,
    *(replace(method, control="gamma-0", gammas=(0,)) for method in _PARITY),
    *(
        replace(
            method,
            control="random",
            betas=(0,),
            gammas=(0,),
            sweeps=(0,),
            rounds=(5 * (len(method.rounds) > 1),),
        )
        for method in _PARITY
    ),
    *(
        replace(
            method,
            control="metropolis",
            sweeps=method.sweeps[2:],
            first_sweeps=4 * method.first_sweeps,
        )
        for method in (*_PARITY, _UNENCODED)
        if method.decoder in ("none", "two-vote", "best-line", "unencoded")
    ),
]
METHODS = {
    method.decoder + ("" if method.control == "tuned" else f"_{method.control}"): method
    for method in _ALL
}
DECODERS = [method.decoder for method in _PARITY]
