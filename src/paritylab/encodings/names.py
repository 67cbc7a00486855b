"""Name physical spins after the variables that they hold, whatever the order of the variables."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import count, islice

from paritylab.encodings.layout import Layout


def spin_names(layout: Layout) -> list[str]:
    """Name each spin like Z(a,b). A second spin with the same term is Z(a,b)#2."""
    names = []
    seen = Counter[str]()
    variables = list(map(str, layout.variables))
    for term in layout.terms:
        name = f"Z({','.join(sorted(variables[v] for v in term))})"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name}#{seen[name]}")
    return names


def with_ancillas(names: Sequence[Hashable], size: int) -> list[Hashable]:
    """Extend the names to ``size`` with aux-0, aux-1 and so on, skipping any that are taken."""
    taken = set(names)
    free = (f"aux-{n}" for n in count())
    return [*names, *islice((name for name in free if name not in taken), size - len(names))]
