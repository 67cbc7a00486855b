"""Check each row, and expand its globs, instances and repeats into runs."""

import math
import os
import re
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from glob import glob
from inspect import Parameter, signature
from itertools import product
from typing import Any, NamedTuple

from paritylab.annealing.registry import METHODS
from paritylab.annealing.schedules import Curves, adjusted, is_schedule_name
from paritylab.encodings.fitting import NAMED_LAYOUTS
from paritylab.encodings.noise import ESTIMATE
from paritylab.io.qubit_lists import qubit_list, words_of
from paritylab.io.sheets import as_key
from paritylab.pipeline.config.keys import as_option
from paritylab.problems.families import CUBIC, REGULAR
from paritylab.sampling.interface import ALGORITHMS
from paritylab.studies.experiment import keys
from paritylab.studies.experiment.keys import FILES, FLIPS, READERS, REQUIRED
from paritylab.studies.experiment.rows import Request, TypedRow, check_count
from paritylab.studies.experiment.settings import NamedCode
from paritylab.studies.experiment.sources.own_function import SUPPLIED
from paritylab.support.checks import one_of
from paritylab.support.errors import InputError
from paritylab.support.own_functions import NOT_LOADED, load_function, own_failure
from paritylab.support.seeds import derived_seed
from paritylab.support.wording import in_config_words


class UsersFile(NamedTuple):
    """A file, by its ``path`` from the current folder, and by its name as the tables show it."""

    path: str
    shown: str


@dataclass(frozen=True)
class CheckedRun:
    """One run. ``values`` holds every key that applies to it, unless that key has no value.

    ``arguments`` go to the user's own function. Labels go only to the tables.
    """

    row: TypedRow
    values: dict[str, Any]
    arguments: dict[str, Any]
    labels: dict[str, str]


class _Parameters(NamedTuple):
    """The parameters of a user's function, and whether it takes any further keywords."""

    names: frozenset[str] = frozenset()
    required: tuple[str, ...] = ()
    takes_any: bool = False


@cache
def _parameters(method: str) -> _Parameters:
    if ":" not in method:
        return _Parameters()
    try:
        with redirect_stdout(sys.stderr):  # A user's module may print, as into `--dag`'s graph.
            found = signature(load_function(NamedCode(method))).parameters.values()
    except (Exception, SystemExit) as error:
        raise own_failure("function", method, NOT_LOADED, error) from None
    named = [p for p in found if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
    return _Parameters(
        frozenset(p.name for p in named),
        tuple(p.name for p in named if p.default is Parameter.empty),
        any(p.kind is p.VAR_KEYWORD for p in found),
    )


def _in_natural_order(name: str) -> list[Any]:
    """Make a key that sorts run2 before run10."""
    return [int(part) if n % 2 else part for n, part in enumerate(re.split(r"([0-9]+)", name))]


@cache
def _files(typed: str, folder: str) -> list[UsersFile]:
    """Find the file of this name, or else the files that match it as a glob pattern."""
    for spelling in dict.fromkeys([typed, typed.replace("\\", "/")]):
        name = os.path.expanduser(spelling)
        names = [name]
        if not os.path.exists(os.path.join(folder, name)):
            names = sorted(
                glob(name, root_dir=folder or None, recursive=True), key=_in_natural_order
            )
        found = [UsersFile(os.path.normpath(os.path.join(folder, own)), own) for own in names]
        if files := [file for file in found if os.path.isfile(file.path)]:
            return files
        if os.path.isdir(os.path.join(folder, name)):
            raise InputError(f"{typed} is a folder; name a file, or all of them as {typed}/*")
    start = "the sheet's folder" if folder else "the current folder"
    raise InputError(f"there is no file {typed}; give a path from {start}")


def _read(row: TypedRow, key: str, text: str) -> Any:
    try:
        word = text.lower().replace("-", "")
        if word in FILES.get(key, ()):
            return word
        if key == "schedule" and is_schedule_name(os.path.join(row.folder, text)):
            one_of("schedule", text, FILES[key])
        return READERS[key](text)
    except InputError as error:
        raise row.fault(key, error) from None


def _argument(row: TypedRow, key: str, text: str) -> Any:
    try:
        return as_option(text)
    except InputError as error:
        raise row.fault(key, f"{error}; give a finite one") from None


def _qubits(row: TypedRow, key: str, text: str) -> tuple[int | str, ...]:
    try:
        return qubit_list("the list", words_of(text))
    except InputError as error:
        raise row.fault(key, error) from None


def _check_family(row: TypedRow, values: dict[str, Any]) -> None:
    spins = values.get("spins", 0)
    if values.get("family") == REGULAR and spins % 2:
        raise row.fault("spins", f"no 3-regular graph has {spins} nodes; give an even number")
    if values.get("family") == CUBIC:
        triples = spins * (spins - 1) * (spins - 2) // 6
        # With fewer terms, a random draw would hardly ever connect all the spins.
        least = min(triples, math.ceil(spins / 3 * max(2, math.log(spins / 4))))
        most = min(triples, 50_000)
        if not least <= values["terms"] <= most:
            raise row.fault("terms", f"for {spins} spins, give from {least} to {most:,} terms")


def _check_together(row: TypedRow, values: dict[str, Any], sends_states: bool) -> None:
    """Refuse values that are each allowed, but that make no run together."""
    method = values.get("method")
    has_problem = "problem" in values or "family" in values
    layout = values.get("layout")
    needs_problem = "problem" in _parameters(method or "").required
    if not has_problem and (method in (*METHODS, *ALGORITHMS) or needs_problem):
        raise row.fault("problem", f"the method {method} needs a problem; give a file, or spins")
    if not has_problem and layout in NAMED_LAYOUTS:
        raise row.fault("layout", f"a {layout} layout follows from a problem; give one")
    has_layout_file = layout not in (None, "triangle")
    if sends_states and not has_problem and ("spins" in values) == has_layout_file:
        raise row.fault("spins", "give either spins, for the triangle, or a layout or a problem")
    if method in ALGORITHMS and values["encoding"] not in ("parity", "qac", "none"):
        raise row.fault("encoding", "a sampler takes parity, qac or none; or name an annealer")
    if "pause" in values:
        try:
            adjusted(Curves.named("linear"), None, values["pause"], 1, 1)
        except InputError as error:
            raise row.fault("pause", in_config_words(error)) from None
    _check_family(row, values)


def _settle_sample_size(values: dict[str, Any]) -> None:
    """Fill in the size of the first batch, and the limits that end a simulated run."""
    is_flips = values["method"] == FLIPS
    if is_flips and ("reads" not in values or "max_shots" in values):
        values.setdefault("max_failures", 100)
    reads = values.setdefault("reads", 1000 if is_flips else 100)
    values.setdefault("max_shots", 100 * reads if "max_failures" in values else reads)


class _Checker:
    """Turns rows into runs, and notes which keys of the mapping any of them has used."""

    def __init__(self, seed: int) -> None:
        self._seed = seed
        self.used: set[str] = set()

    def _split(self, row: TypedRow) -> tuple[dict[str, str], dict[str, Any], _Parameters]:
        """Read the texts that are keys of this run. Also return all texts, and the function's."""
        texts = row.shared | row.cells
        if "shots" in texts:
            is_named = texts.get("layout", "").lower() in NAMED_LAYOUTS
            of_row = keys.OF_FILES | (keys.OF_NAMED_LAYOUTS if is_named else set())
            known = {key: text for key, text in texts.items() if key in of_row}
            return texts, {k: _read(row, k, text) for k, text in known.items()}, _Parameters()
        if "method" not in texts:
            raise row.fault("shots", "the run has no shots; name a file, or a method to make them")
        try:
            own = _parameters(_read(row, "method", texts["method"]))
        except InputError as error:
            if ":" not in texts["method"]:
                raise
            raise row.fault("method", error) from None
        # A user's function gives its own meaning to a key such as beta or schedule.
        taken = own.names - keys.OF_FILES - {*SUPPLIED, "spins"}
        if "noise" in own.names or (own.takes_any and "noise" not in row.cells):
            taken |= {"noise"}
        known = {key: text for key, text in texts.items() if key in READERS and key not in taken}
        given = {key: _read(row, key, text) for key, text in known.items()}
        if given.get("encoding") in NAMED_LAYOUTS:
            if given.get("layout", given["encoding"]) != given["encoding"]:
                raise row.fault("layout", "the encoding names another layout; give one of them")
            given |= {"layout": given["encoding"], "encoding": "parity"}
        return texts, given, own

    def _checked(self, row: TypedRow) -> CheckedRun:
        texts, given, own = self._split(row)
        sends_states = given.get("method") == FLIPS or "sent" in own.names
        defaults = keys.run_keys(given, sends_states)
        if given.get("noise", ESTIMATE) != ESTIMATE:
            for name in texts.keys() - own.names:
                if as_key(name) == keys.QUBITS:
                    defaults[name] = _qubits(row, name, texts[name])
        values = {key: given.get(key, default) for key, default in defaults.items()}
        values = {key: value for key, value in values.items() if value is not None}
        arguments = {}
        labels = {}
        for key, text in texts.items():
            is_argument = key in own.names or (own.takes_any and key in row.shared)
            if is_argument and key not in SUPPLIED and (key in own.names or key not in defaults):
                arguments[key] = _argument(row, key, text)
            if key in defaults or key in arguments:
                self.used.add(key)
            elif key in row.cells and key in given:
                what = f"the method {given['method']}" if "method" in given else "this file"
                raise row.fault(key, f"it does not apply to this run of {what}; empty the cell")
            elif key in row.cells:
                labels[key] = text
        missing = [key for key, value in values.items() if value is REQUIRED]
        missing += [name for name in own.required if name not in (*arguments, *SUPPLIED)]
        if missing:
            raise row.fault(missing[0], f"the method {given['method']} needs this value; give one")
        _check_together(row, values, sends_states)
        if "method" in values:
            values.setdefault("seed", self._seed)
            _settle_sample_size(values)
        return CheckedRun(row, values, arguments, labels)

    def runs(self, row: TypedRow) -> Iterator[CheckedRun]:
        run = self._checked(row)
        values = dict(run.values)
        lists: dict[str, list[Any]] = {}
        for key, words in FILES.items():
            if key in values and values[key] not in words:
                try:
                    lists[key] = _files(values[key], row.folder if key in row.cells else "")
                except InputError as error:
                    others = f", or one of {', '.join(words)}" if words else ""
                    raise row.fault(key, f"{error}{others}") from None
        if "instances" in values:
            lists["instance"] = list(range(values.pop("instances")))
        if "repeats" in values:
            seed = values["seed"]
            later = range(1, values.pop("repeats"))
            lists["seed"] = [seed, *(derived_seed(seed, "repeat", n) % 10**12 for n in later)]
        for combination in product(*lists.values()):
            chosen = dict(zip(lists, combination, strict=True))
            yield CheckedRun(row, values | chosen, run.arguments, run.labels)


def checked_runs(request: Request, seed: int) -> list[CheckedRun]:
    """List the runs. ``seed`` is that of the simulated runs that give none."""
    _files.cache_clear()
    checker = _Checker(seed)
    runs: list[CheckedRun] = []
    unknown = [key for key in request.swept if key not in (*READERS, keys.QUBITS)]
    methods = [
        *request.swept.get("method", ()),
        *(r.cells.get("method", "") for r in request.rows()),
    ]
    if unknown and not any(":" in method for method in methods):
        raise _unknown_key(unknown[0])
    for row in request.rows():
        for run in checker.runs(row):
            runs.append(run)
            check_count(len(runs))
    for key, texts in request.swept.items():
        if any(texts) and key not in checker.used and key not in request.columns:
            if key in unknown:
                raise _unknown_key(key)
            raise InputError(f"config key experiment.{key}: it applies to no run; leave it out")
    return runs


def _unknown_key(key: str) -> InputError:
    close = get_close_matches(key, [*READERS, "sheet", "group_by"], n=1)
    hint = f"did you mean {close[0]}?" if close else "docs/experiments.md lists the keys"
    return InputError(f"unknown config key experiment.{key}; {hint}")
