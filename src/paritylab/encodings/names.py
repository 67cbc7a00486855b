"""Labels for physical spins that say which variables they hold, whatever the order of those."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import count, islice

from paritylab.encodings.layout import Layout


def spin_names(layout: Layout) -> list[str]:
    """Such as Z(a,b), and Z(a,b)#2 for a second spin with the same term."""
    names, seen = [], Counter[str]()
    variables = list(map(str, layout.variables))
    for term in layout.terms:
        name = f"Z({','.join(sorted(variables[v] for v in term))})"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name}#{seen[name]}")
    return names


def with_ancillas(names: Sequence[Hashable], size: int) -> list[Hashable]:
    """Filled up to ``size`` with aux-0, aux-1 and so on, skipping those that are taken."""
    taken, free = set(names), (f"aux-{n}" for n in count())
    return [*names, *islice((name for name in free if name not in taken), size - len(names))]
