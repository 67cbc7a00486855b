"""Sample and decode parity-encoded Ising problems.

The names in ``__all__`` and the modules ``ocean`` and ``qiskit`` are the public interface; every
other module is private. Names load on first use, so that a workflow job imports only what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # The digests of code also read this, to follow the names.
    from paritylab.annealing.interface import Annealed, anneal
    from paritylab.calibration.estimates import EstimatedNoise
    from paritylab.calibration.interface import estimate_noise, qubit_errors
    from paritylab.comparing.interface import compare
    from paritylab.decoding.bookkeeping import Best, best_so_far
    from paritylab.decoding.interface import Decoded, decode, decode_qac
    from paritylab.encodings.layout import Layout
    from paritylab.encodings.noise import ReadoutNoise
    from paritylab.encodings.readouts import Readouts
    from paritylab.encodings.triangle import encode
    from paritylab.io.layouts.formats import read_layout
    from paritylab.io.noise.interface import read_noise
    from paritylab.io.problems.formats import read_problem
    from paritylab.io.schedules import Schedule
    from paritylab.io.shots.interface import ShotTable, read_shots
    from paritylab.problems.ground import GroundState, ground_state
    from paritylab.problems.problem import Problem
    from paritylab.sampling.interface import sample, sample_qac
    from paritylab.sampling.run import Run
    from paritylab.solving.interface import Solution, solve
    from paritylab.support.errors import InputError

__version__ = "0.2.0"
__all__ = [
    "Annealed",
    "Best",
    "Decoded",
    "EstimatedNoise",
    "GroundState",
    "InputError",
    "Layout",
    "Problem",
    "ReadoutNoise",
    "Readouts",
    "Run",
    "Schedule",
    "ShotTable",
    "Solution",
    "anneal",
    "best_so_far",
    "compare",
    "decode",
    "decode_qac",
    "encode",
    "estimate_noise",
    "ground_state",
    "qubit_errors",
    "read_layout",
    "read_noise",
    "read_problem",
    "read_shots",
    "sample",
    "sample_qac",
    "solve",
]
_HOMES = {
    "Annealed": "annealing.interface",
    "Best": "decoding.bookkeeping",
    "Decoded": "decoding.interface",
    "EstimatedNoise": "calibration.estimates",
    "GroundState": "problems.ground",
    "InputError": "support.errors",
    "Layout": "encodings.layout",
    "Problem": "problems.problem",
    "ReadoutNoise": "encodings.noise",
    "Readouts": "encodings.readouts",
    "Run": "sampling.run",
    "Schedule": "io.schedules",
    "ShotTable": "io.shots.interface",
    "Solution": "solving.interface",
    "anneal": "annealing.interface",
    "best_so_far": "decoding.bookkeeping",
    "compare": "comparing.interface",
    "decode": "decoding.interface",
    "decode_qac": "decoding.interface",
    "encode": "encodings.triangle",
    "estimate_noise": "calibration.interface",
    "ground_state": "problems.ground",
    "qubit_errors": "calibration.interface",
    "read_layout": "io.layouts.formats",
    "read_noise": "io.noise.interface",
    "read_problem": "io.problems.formats",
    "read_shots": "io.shots.interface",
    "sample": "sampling.interface",
    "sample_qac": "sampling.interface",
    "solve": "solving.interface",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'paritylab' has no attribute {name!r}")
    return getattr(import_module(f"paritylab.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
