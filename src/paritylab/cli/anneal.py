"""The command ``paritylab anneal``."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from paritylab.annealing.runs import Anneal
from paritylab.annealing.schedules import Curves, adjusted, is_schedule_name
from paritylab.cli.progress import progress
from paritylab.encodings.encoding import Encoding
from paritylab.io.labels import plain_label
from paritylab.io.schedules import Schedule
from paritylab.io.stored import parquet
from paritylab.io.stored.embedded import problem_header
from paritylab.io.stored.headers import layout_header
from paritylab.kernels.bits import pack
from paritylab.support.digest import short_hash
from paritylab.support.errors import InputError
from paritylab.support.printing import counted


def _numbers(option: str, text: str, example: str) -> list[float]:
    try:
        return [float(word) for word in text.replace(":", ",").split(",")]
    except ValueError:
        raise InputError(f"{option} takes numbers, such as {example}; not {text!r}") from None


def schedule_from(
    name: str,
    columns: str | None,
    scale: float,
    strength: float,
    constraints: str | None,
    pause: str | None,
) -> Curves:
    is_name = is_schedule_name(name)
    if is_name and columns is not None:
        raise InputError(f"the schedule {name} is no file; leave --schedule-columns out")
    schedule = Schedule.named(name) if is_name else Schedule.read(name, columns=columns)
    curve = None if constraints is None else _numbers("--constraints", constraints, "0,0.5,4")
    numbers = None if pause is None else _numbers("--pause", pause, "0.4:0.5")
    return adjusted(schedule, curve, numbers, strength, scale)


def strength_of_chains(text: str | None) -> float | str | None:
    try:
        return None if text is None else float(text)
    except ValueError:
        return text


def _chip_header(encoding: Encoding) -> parquet.Header:
    """Record the embedding that was used, in place of the one that was asked for."""
    if not encoding.chains:
        return {}
    chains = [[plain_label(name), qubits] for name, qubits in encoding.chains.items()]
    return {"chip_size": encoding.chip_size, "embedding": chains}


def run(anneal: Anneal, out: Path) -> None:
    size = anneal.encoding.size
    schedule = anneal.schedule
    initial = anneal.initial_states
    stored = None if initial is not None and initial.strides[0] else 1
    header = {
        "method": anneal.method,
        "encoding": anneal.encoding_name,
        "reads": anneal.reads,
        "seed": anneal.seed,
        **anneal.options,
        **_chip_header(anneal.encoding),
        "divisor": anneal.divisor,
        "initial states": initial is not None and short_hash(pack(initial[:stored]).tobytes()),
        "schedule": {name: getattr(schedule, name).tolist() for name in "sABC"},
        "spins": size,
        "format": 2,
    }
    header = parquet.merged(header, problem_header(anneal.encoding), layout_header(anneal.encoding))

    def columns(pieces: Iterator[np.ndarray]) -> Iterator[parquet.Columns]:
        done = 0
        for words in pieces:
            yield {
                "read": np.arange(done, done + len(words)),
                "readout": parquet.as_bytes(words, size),
            }
            done += len(words)

    with progress("annealing", "steps") as report:
        parquet.write(out, "readouts", header, columns(anneal.pieces(report)))
    reads, spins = counted(anneal.reads, "read"), counted(size, "spin")
    print(f"{out} holds {reads} of {spins}, for `paritylab decode`", file=sys.stderr)
    if anneal.chain_breaks:
        worst = anneal.chain_breaks.worst()
        print(f"{anneal.chain_breaks}{worst and f'; most often {worst}'}", file=sys.stderr)
