"""Find the columns of a dimod SampleSet that are not spins of the layout."""

import re
from collections.abc import Iterable

from paritylab.encodings.layout import Layout

_WORD = re.compile(r"[^\W\d_]{4}")


def energy_column(names: list[str]) -> int | None:
    """Find the column of energies, or return None if this is not a SampleSet's table."""
    plain = [name.strip().lower() for name in names]
    return plain.index("energy") if {"energy", "num_occurrences"} <= set(plain) else None


def _shape(name: str) -> str:
    """Reduce a name to its pattern, so that z_0_1 matches z_10_2, and a-b matches c-d."""
    return re.sub(r"[^\W\d_]++", "a", re.sub(r"\d++", "0", name))


def _by_place(spins: dict[int, str], energy: int) -> set[int]:
    """Find the data vectors by their place. dimod writes them after the variables, sorted."""
    before = [n for n in spins if n < energy]
    after = {n for n in spins if n > energy}
    if len(before) < min(len(after), 3):  # Somebody has moved the energy to the front.
        return set()
    shapes = {_shape(spins[n]) for n in before}
    vectors = {n for n in after if _shape(spins[n]) not in shapes or _WORD.search(spins[n])}
    longest = max(map(len, re.findall(r"[^\W\d_]++", spins[before[0]])), default=0)
    early_word = re.compile(rf"(?!aux)[a-e][a-z]{{{max(longest + 1, 2)}}}\w*+", re.IGNORECASE)
    while len(before) > 1 and early_word.fullmatch(spins[before[-1]]):
        vectors.add(before.pop())
    return vectors


def further_vectors(names: list[str], spins: dict[int, str], known: Iterable[str]) -> set[int]:
    """Find those of the ``spins`` that are really a sampler's data, such as num_restarts.

    Such columns stand where dimod puts data, or are words among names with numbers. A name that
    consists of the ``known`` labels is always a spin.
    """
    energy = energy_column(names)
    vectors = _by_place(spins, energy) if spins and energy is not None else set()
    words = {n for n, name in spins.items() if _WORD.search(name) and not re.search(r"\d", name)}
    numbered = sum(bool(re.search(r"\d", name)) for name in spins.values())
    vectors |= words if 2 * numbered > len(spins) else set()
    labels = set(known) if vectors else set()
    return {n for n in vectors if not labels >= {spins[n]} and not labels >= {*spins[n].split("_")}}


def our_ancillas(variables: dict[int, str]) -> list[int]:
    """List the columns of the ancillas of ``ocean.to_quadratic``, in their order."""
    found = {n: name for n, name in variables.items() if re.fullmatch(r"(?i)aux-\d{1,9}", name)}
    return sorted(found, key=lambda n: int(found[n][4:]))


def added_variables(variables: dict[int, str], layout: Layout | None) -> set[int]:
    """Find what a reduction to pairs has added: auxiliary spins, and products such as 9*6."""
    added = {n for n, name in variables.items() if re.search(r"(?i)\)\*|^_*aux(\W|.*,)", name)}
    if layout and len(variables) - len(added) > layout.size:
        added |= {n for n, name in variables.items() if "*" in name}
    return added
