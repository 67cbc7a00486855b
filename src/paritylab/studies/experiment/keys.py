"""The keys of a run: how each value is read, which runs it applies to, and its default."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from paritylab.annealing.named_encodings import ENCODINGS
from paritylab.annealing.registry import METHODS
from paritylab.encodings.noise import ESTIMATE
from paritylab.encodings.replicas import MAX_REPLICAS, PENALTIES
from paritylab.encodings.triangle import MAX_VARIABLES
from paritylab.io.conditions import read_equations
from paritylab.io.problems.formats import FORMATS
from paritylab.io.qubit_lists import bit_list, words_of
from paritylab.io.shots.shots import BIT_ORDERS, MAX_WIDTH, VALUES
from paritylab.io.sites import shape_of
from paritylab.io.text.cells import tidy, to_float
from paritylab.placing.chips import CHIPS
from paritylab.placing.grid.chip import checked_shape
from paritylab.problems.families import CUBIC, DENSE, REGULAR
from paritylab.sampling.interface import ALGORITHMS
from paritylab.support.checks import one_of
from paritylab.support.errors import InputError

Values = Mapping[str, Any]
FLIPS = "flips"
# This is a key only in a run with a calibration file. In any other run it is a label, or an
# argument of the user's function.
QUBITS = "qubits"
MAX_READS = 10**7
_YES = ("true", "yes", "y", "1", "wahr", "vrai", "verdadero", "vero")
_NO = ("false", "no", "n", "0", "falsch", "faux", "falso")


def _number(text: str, least: float = 0, most: float = 1e12) -> float:
    value = to_float(tidy(text))
    if not least <= value <= most:
        raise InputError(f"{text[:40]!r} is not allowed; give a number from {least:g} to {most:g}")
    return value + 0.0


def _whole(text: str, least: int = 1, most: int = 10**12) -> int:
    value = int(text) if re.fullmatch(r"[0-9]{1,30}", text) else to_float(tidy(text))
    if not least <= value <= most or value != math.floor(value):
        limits = f"from {least:,} to {most:,}"
        raise InputError(f"{text[:40]!r} is not allowed; give a whole number {limits}")
    return int(value)


def _flag(text: str) -> bool:
    if text.lower() not in (*_YES, *_NO):
        raise InputError(f"{text[:40]!r} is not allowed; give true or false")
    return text.lower() in _YES


def _word(choices: Iterable[str]) -> Callable[[str], str]:
    return lambda text: one_of("value", text.replace("_", "-"), choices)


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(_number(word, -1e12) for word in re.split(r"[\s,;:]+", text.strip("[] ")))


def _method(text: str) -> str:
    if ":" in text:
        return text
    try:
        return one_of("method", text.replace("_", "-"), [*METHODS, *ALGORITHMS, FLIPS])
    except InputError as error:
        raise InputError(f"{error}, or your own module:function") from None


def _chain_strength(text: str) -> float | str:
    return "auto" if text.lower() == "auto" else _number(text)


def _conditions(text: str) -> tuple[str, ...]:
    """Read equations, and spell each in one way."""
    equations = read_equations(text).items()
    return tuple(f"{'*'.join(names)}={sign}" for names, sign in equations)


def _target(text: str) -> str:
    """Keep a target as text, since reading a state needs the problem. Refuse what is no target."""
    word = tidy(text).removeprefix("'")  # An apostrophe keeps +--+ from being a formula.
    if math.isfinite(to_float(word)):
        return word.replace(",", ".")
    if not (set(word) <= set("+-") or "=" in word):
        raise InputError(
            f"{text[:40]!r} is no target; give an objective, a state such as +--+, or values such "
            "as a=1,b=0"
        )
    return word


# The keys that take a number come first. In a sheet, these may have a decimal comma.
NUMBERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("beta", "gamma", "time", "scale", "strength"), _number),
    **dict.fromkeys(("sweeps", "max_shots", "max_failures"), _whole),
    **dict.fromkeys(("problem_number", "result_number", "chip_size", "terms"), _whole),
    **dict.fromkeys(("instances", "repeats"), partial(_whole, most=20_000)),
    "penalty_weight": partial(_number, least=1e-12),
    "spins": partial(_whole, least=3, most=MAX_VARIABLES),
    "effort": partial(_number, most=1000),
    "width": partial(_whole, most=MAX_WIDTH),
    "tolerance": partial(_number, least=1e-10, most=0.1),
    "replicas": partial(_whole, most=MAX_REPLICAS),
    "chain_strength": _chain_strength,
    "steps": partial(_whole, most=10**10),
    "error_rate": partial(_number, most=0.5),
    "reads": partial(_whole, most=MAX_READS),
    "seed": partial(_whole, least=0, most=2**63 - 1),
}
# Each of these keys names a file, unless its value is one of the words.
FILES: dict[str, tuple[str, ...]] = {
    "shots": (),
    "problem": (),
    "layout": ("triangle", "derived", "grid"),
    "schedule": ("dwave", "linear"),
    "embedding": ("clique", "sparse"),
    "initial_states": (),
    "noise": (ESTIMATE,),
    "dead": (),
    "working_graph": (),
}
READERS: dict[str, Callable[[str], Any]] = {
    **NUMBERS,
    **dict.fromkeys((*FILES, "registers", "where", "schedule_columns", "decoders"), str),
    **dict.fromkeys(("maximize", "empty_is_lost", "gauge", "rescale", "hardware_ranges"), _flag),
    **dict.fromkeys(("constraints", "pause"), _numbers),
    "format": _word(FORMATS),
    "vartype": _word(("spin", "binary")),
    "family": _word((DENSE, REGULAR, CUBIC)),
    "values": _word(VALUES),
    "bit_order": _word(BIT_ORDERS),
    "keys": _word(("decimal", "bits")),
    "final_layout": lambda text: bit_list("the list", words_of(text)),
    "shape": lambda text: checked_shape(shape_of(text)),
    "conditions": _conditions,
    "target": _target,
    "method": _method,
    "encoding": _word(ENCODINGS),
    "penalty": _word(PENALTIES),
    "chip": _word(CHIPS),
}

PROBLEM_OPTIONS = ("format", "maximize", "vartype", "problem_number", "penalty_weight")
READING_OPTIONS = (
    "values",
    "bit_order",
    "registers",
    "width",
    "result_number",
    "empty_is_lost",
    "keys",
    "where",
    "final_layout",
)
SAMPLE_SIZES = ("reads", "max_shots", "max_failures")
# A row with a file of shots may have any other key as a label, such as a device's `time`.
OF_FILES = {"shots", "problem", "layout", "effort", "target", "gauge", "decoders", "noise"}
OF_FILES |= {*PROBLEM_OPTIONS, *READING_OPTIONS}
# These are keys of such a row only if its layout follows from the problem.
OF_NAMED_LAYOUTS = {"shape", "dead", "conditions"}

REQUIRED = object()
_OF_ANNEALS = {
    "schedule": "dwave",
    "scale": 1.0,
    "strength": 1.0,
    "constraints": None,
    "pause": None,
    "rescale": False,
    "hardware_ranges": False,
    "initial_states": None,
}
_OF_REPLICAS = {"replicas": 3, "penalty": "star"}
_OF_CHIPS = dict.fromkeys(("chip_size", "embedding", "chain_strength", "working_graph"))


def _encoding_keys(given: Values, is_anneal: bool) -> dict[str, Any]:
    encoding = given.get("encoding", "parity")
    keys: dict[str, Any] = {"encoding": "parity"}
    if encoding == "qac":
        keys |= _OF_REPLICAS
    if is_anneal and encoding not in CHIPS:
        keys["chip"] = None
    if is_anneal and (encoding in CHIPS or "chip" in given):
        keys |= _OF_CHIPS
    return keys


def method_keys(given: Values) -> dict[str, Any]:
    """Give the options of a built-in method, with their defaults."""
    method = given["method"]
    if method == FLIPS:
        return {"error_rate": REQUIRED}
    if method in ALGORITHMS:
        return {"beta": REQUIRED, "gamma": REQUIRED, "steps": 1000} | _encoding_keys(given, False)
    if method not in METHODS:
        return {}
    own = {name: REQUIRED if v is None else v for name, v in METHODS[method].defaults.items()}
    if given.get("schedule", "dwave") not in FILES["schedule"]:
        own["schedule_columns"] = None
    return own | _OF_ANNEALS | _encoding_keys(given, True)


def _problem_keys(given: Values, sends_states: bool) -> dict[str, Any]:
    if "problem" in given:
        return dict.fromkeys(("problem", *PROBLEM_OPTIONS))
    if "shots" in given or not ("family" in given or "spins" in given):
        return {}
    if sends_states and "family" not in given:
        return {"spins": REQUIRED}
    terms = {"terms": REQUIRED} if given.get("family") == CUBIC else {}
    return {"family": DENSE, "spins": REQUIRED, "instances": 1} | terms


def run_keys(given: Values, sends_states: bool) -> dict[str, Any]:
    """Give every key that applies to a run with these values, with its default.

    A run that ``sends_states`` starts from random code states, and is scored against them.
    """
    keys = _problem_keys(given, sends_states) | {"decoders": None, "gauge": False}
    keys |= dict.fromkeys(given.keys() & {"noise"})
    if not sends_states:
        keys["target"] = None
    if "shots" in given:
        keys |= dict.fromkeys(("shots", *READING_OPTIONS))
    else:
        keys |= dict.fromkeys(("method", "seed", *SAMPLE_SIZES)) | {"repeats": 1}
        keys |= method_keys(given)
    if "encoding" not in keys or given.get("encoding", "parity") == "parity":
        keys["layout"] = None
        if given.get("layout") == "grid":
            keys |= {"effort": 1.0, "shape": None, "dead": None}
        if given.get("layout") in ("derived", "grid"):
            keys["conditions"] = None
    return keys
