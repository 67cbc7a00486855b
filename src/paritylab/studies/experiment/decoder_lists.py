"""Choose the decoders of each run, and check them before any job starts."""

import re
import sys
from contextlib import redirect_stdout, suppress
from typing import Any

from pydantic import ValidationError

from paritylab.comparing.comparison import CONTROL
from paritylab.decoding.decoder import UnsuitedError
from paritylab.decoding.registry import DECODERS, canonical_name, decoder_named
from paritylab.encodings.encoding import parity_encoding
from paritylab.problems.problem import Problem
from paritylab.studies.experiment.runs import CheckedRun
from paritylab.studies.landscape.config import DecoderEntry
from paritylab.studies.landscape.decoder_groups import choice
from paritylab.studies.landscape.settings import DecoderChoice
from paritylab.support.errors import InputError


def _choice(given: Any) -> DecoderChoice:
    try:
        entry = DecoderEntry.model_validate(given)
    except ValidationError:
        raise InputError(
            f"{repr(given)[:80]} is no decoder; give a name, or an entry such as "
            "{name: iterated, rounds: 3, label: F3}"
        ) from None
    name = canonical_name(entry.name)
    options = entry.model_extra or {}
    if options and ":" not in name:
        with suppress(UnsuitedError):  # Building a decoder for any problem checks its options.
            decoder_named(name).build(parity_encoding(Problem.random(4, 0)), **options)
    with redirect_stdout(sys.stderr):  # A user's module may print, as into `--dag`'s graph.
        return choice(name, entry.label, **options)


def _choices(given: Any) -> tuple[DecoderChoice, ...]:
    if isinstance(given, str):
        given = re.findall(r"[^\s,;\[\]]+", given)
    chosen: dict[str, DecoderChoice] = {}
    for own in map(_choice, given if isinstance(given, list | tuple) else [given]):
        if chosen.setdefault(own.label, own) != own or own.label == CONTROL:
            raise InputError(f"{own.label} names two rows; give the decoder another label")
    if not chosen:
        raise InputError("there is no decoder; name at least one, or leave the key out")
    return tuple(chosen.values())


class DecoderList:
    """The decoders that the config key ``key`` names, or by default all that are built in."""

    def __init__(self, given: Any, key: str) -> None:
        self._in_cells: dict[str, tuple[DecoderChoice, ...]] = {}
        self._are_named = given is not None
        try:
            self._usual = _choices([own.name for own in DECODERS] if given is None else given)
        except InputError as error:
            raise InputError(f"config key {key}: {error}") from None

    def for_run(self, run: CheckedRun) -> tuple[tuple[DecoderChoice, ...], bool]:
        """Return a run's decoders, and whether the user has named them."""
        cell = run.values.get("decoders")
        if cell is None:
            return self._usual, self._are_named
        if cell not in self._in_cells:
            try:
                self._in_cells[cell] = _choices(cell)
            except InputError as error:
                raise run.row.fault("decoders", error) from None
        return self._in_cells[cell], True
