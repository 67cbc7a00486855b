"""What each column of a table of readouts is, going by its name."""

import re
from dataclasses import dataclass
from itertools import combinations

from paritylab.parsing.cells import INDEX_NAMES
from paritylab.problems.problem import Problem

COUNT_NAMES = ("num_occurrences", "occurrences", "count", "counts")
_IGNORED = (
    *INDEX_NAMES,
    "__index_level_0__",
    "energy",
    "chain",
    "step",
    "shot",
    "chain_break_fraction",
)


@dataclass(frozen=True)
class Columns:
    """The positions of the spins, in the layout's order, and of the counts."""

    spins: list[int]
    count: int | None = None
    named: bool = False


def _pair(name: str) -> tuple[str, str] | None:
    if found := re.fullmatch(r"\D*(\d+)\D+(\d+)\D*", name, re.ASCII):
        return str(int(found[1])), str(int(found[2]))
    found = re.fullmatch(r"\W*([^\W_]+)[\W_]+([^\W_]+)\W*", name)
    return (found[1], found[2]) if found else None


def _in_order(pairs: dict[int, tuple[str, str]], problem: Problem | None) -> list[int]:
    nodes = sorted({node for pair in pairs.values() for node in pair}, key=lambda n: (len(n), n))
    if problem is not None and not all(node.isdigit() for node in nodes):
        labels = [str(label) for label in problem.labels]
        if not set(labels) <= set(nodes):
            raise ValueError(
                "the columns' pairs are not the problem's labels; name them by position, as 0-1"
            )
        nodes = [node for node in nodes if node not in labels] + labels
    position = {frozenset(pair): n for n, pair in pairs.items()}
    for pair in combinations(nodes, 2):
        if frozenset(pair) not in position:
            raise ValueError(f"no column holds the pair {'-'.join(pair)}; every pair is needed")
    if len(pairs) != len(nodes) * (len(nodes) - 1) // 2:
        raise ValueError("a pair has two columns, or a column pairs a spin with itself; remove it")
    return [position[frozenset(pair)] for pair in combinations(nodes, 2)]


def by_names(names: list[str], problem: Problem | None) -> Columns:
    """Spins named by their pair, or by a number, are put in order. Others stay as they are."""
    plain = [re.sub(r"(?<=num)[ -]", "_", name.strip().lower()) for name in names]
    counts = [n for n, name in enumerate(plain) if name in COUNT_NAMES]
    if len(counts) > 1:
        raise ValueError("two columns hold counts; remove one")
    count = counts[0] if counts else None
    spins = {n: names[n] for n, name in enumerate(plain) if name not in (*COUNT_NAMES, *_IGNORED)}

    numbered = {n: re.fullmatch(r"(\D*)(\d+)\W*", name, re.ASCII) for n, name in spins.items()}
    digits = {n: found[2] for n, found in numbered.items() if found}
    if (
        len(digits) == len(spins)
        and len({found[1].lower() for found in numbered.values() if found}) == 1
    ):
        numbers = sorted(map(int, digits.values()))
        if numbers == list(range(numbers[0], numbers[0] + len(numbers))):
            return Columns(sorted(digits, key=lambda n: int(digits[n])), count)
        if all(len(text) == 2 for text in digits.values()):  # z01, z02, z12
            return Columns(
                _in_order({n: (t[0], t[1]) for n, t in digits.items()}, problem), count, True
            )
    pairs = {n: pair for n, name in spins.items() if (pair := _pair(name))}
    if len(spins) == 1 or 2 * len(pairs) <= len(spins):
        return Columns(list(spins), count)
    for n in spins.keys() - pairs.keys():
        raise ValueError(
            f"the column {spins[n]!r} is neither a pair nor num_occurrences; remove or rename it"
        )
    return Columns(_in_order(pairs, problem), count, True)
