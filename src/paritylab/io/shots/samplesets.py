"""The columns of a dimod SampleSet that are no spins of the layout."""

import re

from paritylab.encodings.layout import Layout


def energy_column(names: list[str]) -> int | None:
    """None unless the names are those of a SampleSet's table."""
    plain = [name.strip().lower() for name in names]
    return plain.index("energy") if {"energy", "num_occurrences"} <= set(plain) else None


def _shape(name: str) -> str:
    """Spins are named alike: z_0_1 as z_10_2 is, and a-b as c-d."""
    return re.sub(r"[^\W\d_]++", "a", re.sub(r"\d++", "0", name))


def further_vectors(names: list[str], spins: dict[int, str]) -> list[int]:
    """Those of the ``spins`` that are a sampler's own data, such as num_restarts.

    dimod writes the variables first, and then its vectors in the order of their names.
    """
    energy = energy_column(names)
    if energy is None or not spins or min(spins) > energy:
        return []
    before = [n for n in spins if n < energy]
    after, shapes = [n for n in spins if n > energy], {_shape(spins[n]) for n in before}
    if any(_shape(spins[n]) in shapes and not re.search(r"[^\W\d_]{4}", spins[n]) for n in after):
        after = [n for n in after if _shape(spins[n]) not in shapes]  # Somebody has moved them.
    longest = max(map(len, re.findall(r"[^\W\d_]++", spins[before[0]])), default=0)
    while len(before) > 1 and re.match(
        rf"(?i)[a-e][a-z]{{{max(longest + 1, 2)}}}", spins[before[-1]]
    ):
        if spins[before[-1]].startswith("aux") or not spins[before[-1]].isidentifier():
            break
        after.append(before.pop())
    return after


def our_ancillas(variables: dict[int, str]) -> list[int]:
    """Those of ``ocean.to_quadratic``, in their order."""
    found = {n: name for n, name in variables.items() if re.fullmatch(r"aux-\d{1,9}", name)}
    return sorted(found, key=lambda n: int(found[n][4:]))


def added_variables(variables: dict[int, str], layout: Layout | None) -> set[int]:
    """What a reduction to pairs adds: auxiliary spins, and products such as 9*6."""
    added = {n for n, name in variables.items() if re.search(r"\)\*|^_*aux(\W|.*,)", name)}
    if layout and len(variables) - len(added) > layout.size:
        added |= {n for n, name in variables.items() if "*" in name}
    return added
