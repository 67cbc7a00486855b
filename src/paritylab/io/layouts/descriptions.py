"""Convert a layout to and from plain data, for JSON files and the headers of stored files."""

from itertools import accumulate, pairwise
from typing import Any

from paritylab.encodings.layout import Layout, with_additions
from paritylab.encodings.substitution import Product, Substitution
from paritylab.io.labels import as_label, plain_label
from paritylab.support.errors import InputError

_KEYS = ("terms", "signs", "labels", "checks", "variables", "positions", "ancillas")
# Only a compiled, placed or embedded layout has these. A file with one is of format version 3.
COMPILERS_KEYS = ("conditions", "decoding_map", "joint_spins", "chains", "positions", "ancillas")
DEAD_SITES = "dead_sites"


def description(layout: Layout) -> dict[str, Any]:
    """Return the layout as a dictionary that JSON can hold."""
    maps = (
        [[v, *product] for v, product in sorted(own.products.items())]
        for own in (layout.conditions, layout.decoding_map)
    )
    positions = None if layout.positions is None else layout.positions.tolist()
    values = (*maps, layout.joint_spins, layout.chains, positions, layout.ancillas)
    more = zip(COMPILERS_KEYS, values, strict=True)
    return {
        "terms": layout.terms,
        "signs": layout.signs.tolist(),
        "labels": plain_label(layout.labels),
        "checks": layout.checks,
        "variables": plain_label(layout.variables),
    } | {key: value for key, value in (*more, (DEAD_SITES, layout.dead_sites)) if value}


def format_of(described: dict[str, Any]) -> int:
    """Give the format version of a stored file that holds this description."""
    return 6 if DEAD_SITES in described else 3 if described.keys() & COMPILERS_KEYS else 2


def _places(values: Any, count: int) -> tuple[int, ...]:
    if not all(type(value) is int and 0 <= value < count for value in values):
        raise TypeError
    return tuple(values)


def _substitution(entries: Any, K: int) -> Substitution:
    return Substitution(
        {_places([v], K)[0]: Product({1: 1, -1: -1}[s], _places(own, K)) for v, s, own in entries}
    )


def _chains(values: Any, layout: Layout) -> tuple[int, ...]:
    """Check that the chains cover the layout, and that the spins of each chain are alike."""
    lengths = _places(values, layout.size + 1)
    spins = list(zip(layout.terms, layout.signs.tolist(), strict=True))
    runs = pairwise(accumulate(lengths, initial=0))
    if sum(lengths) != layout.size or any(len(set(spins[a:b])) != 1 for a, b in runs):
        raise ValueError
    return lengths


def _sites(values: Any, layout: Layout) -> list[tuple[int, int]]:
    sites = [(row, column) for row, column in (_places(own, 10**9) for own in values)]
    if sites and (
        layout.positions is None or set(sites) & set(map(tuple, layout.positions.tolist()))
    ):
        raise ValueError
    return sites


def described(data: Any) -> Layout:
    """Build a layout from its ``description``, whose keys are the arguments of ``Layout``."""
    given = {str(k).lower(): v for k, v in data.items()} if isinstance(data, dict) else {}
    conditions, decoding_map, joint, chains = (given.pop(key, ()) for key in COMPILERS_KEYS[:4])
    dead = given.pop(DEAD_SITES, ())
    if "terms" not in given or given.keys() - set(_KEYS):
        raise InputError(
            f"a layout has the key terms, and may have {', '.join(_KEYS[1:])}; no other"
        )
    # JSON has only lists, which cannot name anything.
    arguments: dict[str, Any] = {k: v if v is None else as_label(v) for k, v in given.items()}
    layout = Layout(**arguments)
    try:
        return with_additions(
            layout,
            conditions=_substitution(conditions, layout.K),
            decoding_map=_substitution(decoding_map, layout.K),
            joint_spins=[_places(spins, layout.size) for spins in joint],
            chains=_chains(chains, layout) if chains else (),
            dead_sites=_sites(dead, layout),
        )
    except (TypeError, ValueError, KeyError):
        keys = ", ".join([*COMPILERS_KEYS[:4], DEAD_SITES])
        raise InputError(f"one of the keys {keys} is malformed") from None
