"""Read pytket's ``BackendResult.to_dict()``, with its bits in the order of ``get_shots()``."""

from itertools import groupby
from typing import Any

import numpy as np

from paritylab.io.shots.block import Block, Form, Register
from paritylab.io.shots.json_results import Result

_CURE = "save the to_dict() of a result with measured bits"


def is_pytket(data: Any) -> bool:
    return (
        isinstance(data, dict)
        and {"qubits", "bits"} <= data.keys()
        and bool({"shots", "counts"} & data.keys())
    )


def pytket_result(result: Result) -> Block:
    data = result.data
    counts = None
    try:
        bits = [(str(name), tuple(map(int, index))) for name, index in data["bits"]]
        if "shots" in data:
            rows = data["shots"]["array"]
        else:
            rows = [entry["outcome"]["array"][0] for entry in data["counts"]]
            counts = [entry["count"] for entry in data["counts"]]
    except (KeyError, IndexError, TypeError, ValueError, OverflowError):
        raise result.refuse(f"as a result of pytket it is malformed; {_CURE}") from None
    packed = result.numbers("the shots", rows, 2)
    if packed.shape[1] != -(-len(bits) // 8) or not np.isin(packed, np.arange(256)).all():
        raise result.refuse(f"the shots do not match the bits; {_CURE}")
    result.check_size(len(packed) * len(bits))
    order = sorted(range(len(bits)), key=bits.__getitem__)
    values = np.unpackbits(packed.astype(np.uint8), axis=1)[:, order]
    names = groupby(bits[n][0] for n in order)
    form = Form("bits", registers=tuple(Register(len(list(own)), name) for name, own in names))
    weights = None if counts is None else result.numbers("the counts", counts, 1)
    return result.block(values, form, weights)
