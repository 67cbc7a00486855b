"""Labels for physical spins that say which variables they hold, whatever the order of those."""

from collections import Counter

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
