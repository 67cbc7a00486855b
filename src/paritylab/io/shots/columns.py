"""Decide from its name what each column of a table of readouts holds."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations, islice

import numpy as np

from paritylab.encodings.layout import Layout
from paritylab.encodings.names import spin_names
from paritylab.encodings.triangle import triangle_of
from paritylab.io.shots.recorded import MOST_ROWS, Recorded
from paritylab.io.shots.samplesets import added_variables, further_vectors, our_ancillas
from paritylab.io.text.cells import INDEX_NAMES
from paritylab.problems.problem import Problem
from paritylab.support.errors import InputError

_COUNTS = ("num_occurrences", "occurrences", "count", "counts")
PROBABILITY_NAMES = ("probability", "probabilities", "prob", "proportion")
# The first of these columns is used. `shots` comes last, since it may hold the total.
WEIGHT_NAMES = (*_COUNTS, "frequency", "frequencies", *PROBABILITY_NAMES, "num_shots", "shots")
ROW_NAMES = (*INDEX_NAMES, "__index_level_0__")
REMARK_NAMES = (
    *("energy", "objective", "cost", "time", "chain", "step", "shot"),
    *("chain_break_fraction", "is_feasible", "is_satisfied", "penalty_satisfaction"),
)
Pair = tuple[str, str]


@dataclass(frozen=True)
class Columns:
    """The positions of the spins, in the layout's order, and of the counts or probabilities.

    ``named`` says that the names gave each spin's pair, and so left no choice of order.
    ``by_variables`` says that they did so whatever the order of the problem's variables, and
    ``variables`` are those of the pairs. Beside its spins and our ``ancillas``, a SampleSet
    ``has_others`` if a library has added them.
    """

    spins: list[int]
    count: int | None = None
    named: bool = False
    by_variables: bool = False
    variables: tuple[Hashable, ...] = ()
    ancillas: list[int] = field(default_factory=list)
    has_others: bool = False

    def recorded(self, values: np.ndarray, energies: np.ndarray) -> Recorded:
        """Keep the first rows of a SampleSet with their energies, to check the reading later."""
        ones = values[:MOST_ROWS, [*self.spins, *self.ancillas]] == 1
        return Recorded(ones, energies[:MOST_ROWS], self.has_others, self.by_variables)


def name_of(label: Hashable) -> str:
    """Write a label as text, without the padding that pandas adds, as in ('energy', '')."""
    if isinstance(label, tuple):
        parts = [name_of(part) for part in label if str(part) not in ("", "nan")]
        return f"({', '.join(parts)})" if len(parts) > 1 else "".join(parts)
    text = str(label)
    if re.fullmatch(r"\(('[^']*+'|nan)(, ('[^']*+'|nan))++\)", text):
        return name_of(tuple(re.findall(r"'([^']*)'", text)))
    return text


def plain_name(name: str) -> str:
    return re.sub(r"(?<=num)[ -]", "_", name.strip().lower())


def weight_column(names: list[str]) -> int | None:
    plain = list(map(plain_name, names))
    if sum(name in _COUNTS for name in plain) > 1:
        raise InputError("two columns hold counts; remove one")
    return next((plain.index(name) for name in WEIGHT_NAMES if name in plain), None)


def _pair(name: str) -> Pair | None:
    if found := re.fullmatch(r"\D*+(\d{1,18}+)\D++(\d{1,18}+)\D*+", name, re.ASCII):
        return str(int(found[1])), str(int(found[2]))
    found = re.fullmatch(r"\W*+([^\W_]++)[\W_]++([^\W_]++)\W*+", name)
    return (found[1], found[2]) if found else None


def _labelled_pairs(spins: dict[int, str], problem: Problem | None) -> dict[int, Pair] | None:
    """Return the pairs if every column names two variables, or one variable with a field."""
    labels = [name_of(label) for label in problem.labels] if problem else []
    if problem is None or all(label.isdecimal() for label in labels):
        return None
    longest_first = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
    label = re.compile(rf"(?<![^\W_])(?:{longest_first})(?![^\W_])")
    found = {n: label.findall(name) for n, name in spins.items()}
    sizes = set(map(len, found.values()))
    if sizes != ({1, 2} if problem.has_fields else {2}):
        return None
    return {n: (own[0] if len(own) == 2 else "", own[-1]) for n, own in found.items()}


def _in_order(pairs: dict[int, Pair], problem: Problem | None) -> Columns:
    nodes = sorted({node for pair in pairs.values() for node in pair}, key=lambda n: (len(n), n))
    if problem is not None and not all(node.isdigit() for node in nodes):
        labels = [name_of(label) for label in problem.labels]
        if not set(labels) <= set(nodes):
            raise InputError(
                "the columns' pairs are not the problem's labels; name them by position, as 0-1"
            )
        nodes = [node for node in nodes if node not in labels] + labels
    position = {frozenset(pair): n for n, pair in pairs.items()}
    for pair in combinations(nodes, 2):
        if frozenset(pair) not in position:
            raise InputError(
                f"no column holds the pair {'-'.join(pair)[:80]}; every pair is needed"
            )
    if len(pairs) != len(nodes) * (len(nodes) - 1) // 2:
        raise InputError("a pair has two columns, or a column pairs a spin with itself; remove it")
    spins = [position[frozenset(pair)] for pair in combinations(nodes, 2)]
    variables = tuple(int(node) if node.isdecimal() else node for node in nodes if node)
    are_names = problem is not None and not all(node.isdigit() for node in nodes)
    return Columns(spins, None, True, are_names, variables)


def _joined_pairs(digits: dict[int, str]) -> dict[int, Pair] | None:
    """Return the pairs if the numbers are all pairs run together: 01, 02, …, 010, 12, …."""
    nodes = int((2 * len(digits)) ** 0.5) + 1
    for first in (0, 1):
        every: Iterable[Pair] = combinations(map(str, range(first, first + nodes)), 2)
        known = {i + j: (i, j) for i, j in islice(every, 2 * len(digits))}
        if sorted(known) == sorted(digits.values()):
            return {n: known[text] for n, text in digits.items()}
    return None


def _by_numbers(
    spins: dict[int, str], problem: Problem | None, as_pairs: bool = True
) -> Columns | None:
    """Order columns such as q0 and q1, or a chip's 128 and 133. They may be pairs, like z01."""
    found = {n: re.fullmatch(r"(\D*+)(\d{1,18}+)\W*+", s, re.ASCII) for n, s in spins.items()}
    digits = {n: match[2] for n, match in found.items() if match}
    prefixes = {match[1].lower() for match in found.values() if match}
    if len(digits) < len(spins) or len(prefixes) != 1:
        return None
    numbers = sorted(map(int, digits.values()))
    if as_pairs and numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        pairs = _joined_pairs(digits)
        if not pairs and all(len(text) == 2 for text in digits.values()):
            pairs = {n: (text[0], text[1]) for n, text in digits.items()}
        try:
            if pairs:
                return _in_order(pairs, problem)
        except ValueError:
            if not re.match(r"\W*(q|$)", prefixes.pop()):  # Only qubits have such numbers.
                raise
        if len(set(numbers)) < len(numbers):
            raise InputError("two columns have the same number; remove or rename one")
    return Columns(sorted(digits, key=lambda n: int(digits[n])))


def _words(name: str) -> tuple[str, ...]:
    """Split a name into its numbers and words, whatever its brackets and separators."""
    return tuple(
        word.removesuffix(".0") for word in re.findall(r"(?:(?<!\w)-)?[^\W_]++(?:\.\d++)?", name)
    )


def _spellings(layout: Layout) -> Iterator[list[tuple[str, ...]]]:
    """Yield the ways to name every spin: by label, or by its logical spins' names or positions."""
    if layout.labels != tuple(range(layout.size)):
        yield [_words(name_of(label)) for label in layout.labels]
    for names in (list(map(name_of, layout.variables)), list(map(str, range(layout.K)))):
        yield [sum((_words(names[v]) for v in sorted(term)), ()) for term in layout.terms]


def _on_layout(spins: dict[int, str], layout: Layout) -> list[int] | None:
    """Find the columns that are named after the layout's spins, perhaps with a prefix."""
    words = {n: _words(name) for n, name in spins.items()}
    closest = None
    bare = {n: _words(re.sub(r"^[^\W\d]+[_\[(]*", "", s)) for n, s in spins.items()}
    is_labelled = layout.labels != tuple(range(layout.size))
    for way, wanted in enumerate(_spellings(layout)):
        is_label = is_labelled and not way
        for given in (words, bare):
            key = (lambda w: w) if is_label else (lambda w: tuple(sorted(w)))
            columns = {key(own): n for n, own in given.items()}
            keys = list(map(key, wanted))
            found = [columns.get(own) for own in keys]
            # Plain numbers could be those of the columns, and not of single logical spins.
            is_telling = is_label or any(len(own) > 1 for own in given.values())
            if not is_telling or len(set(keys)) < len(keys):
                continue
            if None not in found and len(columns) == len(given):
                return found  # type: ignore[return-value]
            is_numbering = all(own in columns for own in map(_words, map(str, range(len(given)))))
            if 2 * found.count(None) < len(found) and None in found and not is_numbering:
                closest = found.index(None) if closest is None else closest
    if closest is not None:
        raise InputError(f"no column is named after {layout.title(closest)} of the layout; add it")
    return None


def _on_the_triangle(spins: dict[int, str], problem: Problem | None, is_strict: bool) -> Columns:
    """Order the triangle's columns. Unless ``is_strict``, skip an odd name among pairs."""
    if labelled := _labelled_pairs(spins, problem):
        return _in_order(labelled, problem)
    if numbered := _by_numbers(spins, problem):
        return numbered
    pairs = {n: pair for n, name in spins.items() if (pair := _pair(name))}
    if len(spins) == 1 or 2 * len(pairs) <= len(spins):
        return Columns(list(spins))
    if is_strict and (unpaired := spins.keys() - pairs.keys()):
        n = min(unpaired)
        raise InputError(
            f"the column {spins[n][:40]!r} is neither a pair nor num_occurrences; remove or "
            "rename it"
        )
    return _in_order(pairs, problem)


def _on_a_layout(spins: dict[int, str], layout: Layout) -> Columns:
    if named := _on_layout(spins, layout):
        return Columns(named, named=True)
    if sum(len(re.findall(r"\d+", name)) > 1 for name in spins.values()) > len(spins) / 2:
        raise InputError(
            "the columns are named after other spins than the layout's; name them by its "
            "labels or terms, or number them"
        )
    return _by_numbers(spins, None, as_pairs=False) or Columns(list(spins))


def _by_variables(
    spins: dict[int, str], problem: Problem | None, layout: Layout | None
) -> Columns | None:
    """Order columns such as Z(a,b), which ``ocean.to_quadratic`` names after their variables."""
    columns = {name: n for n, name in spins.items() if re.fullmatch(r"Z\(.*\)(#\d+)?", name)}
    layout = layout or (triangle_of(problem) if problem and columns else None)
    if layout and columns and set(names := spin_names(layout)) == columns.keys():
        return Columns([columns[name] for name in names], named=True, by_variables=True)
    terms = {n: name[2:-1].split(",") for name, n in columns.items()}
    if layout or len(terms) < len(spins) or {len(term) for term in terms.values()} - {1, 2}:
        return None
    return _in_order({n: ("", *term)[-2:] for n, term in terms.items()}, None) if terms else None  # type: ignore[misc]


def by_names(names: list[str], problem: Problem | None, layout: Layout | None = None) -> Columns:
    """Put spins that are named by a pair or a number in order. Other spins keep their order."""
    count = weight_column(names)
    others = {*WEIGHT_NAMES, *ROW_NAMES, *REMARK_NAMES}
    spins = {n: name for n, name in enumerate(names) if plain_name(name) not in others}
    layout = layout and layout.for_width(len(spins))
    known = (
        *(problem.labels if problem else ()),
        *(layout.labels + layout.variables if layout else ()),
    )
    # Without counts, a column of an unknown name may well hold them, and must not go unnoticed.
    for n in further_vectors(names, spins, map(str, known)) if count is not None else ():
        del spins[n]
    ancillas = our_ancillas(spins)
    added = added_variables(spins, layout)
    spins = {n: name for n, name in spins.items() if n not in added}
    columns = _by_variables(spins, problem, layout) or (
        _on_a_layout(spins, layout) if layout else _on_the_triangle(spins, problem, count is None)
    )
    has_others = len(columns.spins) + len(ancillas) < len(spins) + len(added)
    return replace(columns, count=count, ancillas=ancillas, has_others=has_others)
