"""Read a target that a user has typed."""

import re
import warnings

import numpy as np

from paritylab.comparing.targets import target_state
from paritylab.encodings.encoding import Encoding
from paritylab.support.errors import InputError

Target = float | np.ndarray | None
_VALUE = r"([^=]++)=([+-]?\d{1,15})(?:[,\s]++|$)"


def parsed_target(text: str | None, encoding: Encoding) -> Target:
    """Parse a target, as a command or a sheet gives it, into an objective or a logical state."""
    if text is None:
        return None
    word = text.strip().replace("−", "-")
    known = (encoding.restricted_problem, encoding.layout.K)
    lengths = encoding.layout.K, encoding.layout.K - (known[0].slack if known[0] else 0)
    if word and set(word) <= set("+-"):
        return target_state(*known, [1 if sign == "+" else -1 for sign in word])
    if len(word) in lengths and set(word) <= set("01"):
        if word.startswith("0") or not encoding.problem:
            return target_state(*known, [1 - 2 * int(bit) for bit in word])
        signs = word.translate(str.maketrans("01", "+-"))
        warnings.warn(
            f"the target {word} is taken as an objective; for the state with these bits, pass "
            f"--target={signs}, and for the objective write {word}.0",
            stacklevel=1,
        )
    elif re.fullmatch(r"0[01]++", word):
        raise InputError(f"the target has {len(word)} bits, and {min(lengths)} are needed; mend it")
    if re.fullmatch(f"(?:{_VALUE})++", word):
        return target_state(*known, {name: int(value) for name, value in re.findall(_VALUE, word)})
    try:
        return float(word)
    except ValueError:
        raise InputError(
            "--target takes an objective, a logical state such as +--+, or the values of the "
            f"variables such as a=1,b=0; not {text[:40]!r}"
        ) from None
