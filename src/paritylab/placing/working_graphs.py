"""The qubits and couplers of a real D-Wave chip that work, and the ranges of its solver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

from paritylab.placing.chips import CHIPS, LARGEST_SIZE, chip_graph, least_size
from paritylab.problems.terms import is_index
from paritylab.support.errors import InputError

Range = tuple[float, float]
RANGE_NAMES = (
    "h_range",
    "j_range",
    "extended_j_range",
    "per_qubit_coupling_range",
    "per_group_coupling_range",
)
_WANTED = "give a networkx graph, a structured sampler, or a solver's properties"


@dataclass(frozen=True, eq=False)
class WorkingGraph:
    """The ``graph`` of what works on a chip, the ``perfect`` chip, and any ``ranges`` by name."""

    graph: Any
    perfect: Any
    ranges: dict[str, Range]

    def missing_coupler(self, some: Sequence[int], others: Sequence[int]) -> tuple[int, int] | None:
        """Find a coupler between the two sets of qubits that only a perfect chip has."""
        pairs = ((p, q) for p in some for q in self.perfect[p] if q in others)
        return next((pair for pair in pairs if not self.graph.has_edge(*pair)), None)


def _of_networkx(graph: Any) -> dict[str, Any]:
    """Describe a graph as a solver would. Ocean's graphs know their kind and their numbering."""
    number = {node: data.get("linear_index", node) for node, data in graph.nodes(data=True)}
    found: dict[str, Any] = {
        "qubits": list(number.values()),
        "couplers": [(number[p], number[q]) for p, q in graph.edges],
    }
    if (family := graph.graph.get("family")) and "rows" in graph.graph:
        keys = {"chimera": ("rows", "columns", "tile"), "zephyr": ("rows", "tile")}
        shape = [graph.graph[key] for key in keys.get(family, ("rows",)) if key in graph.graph]
        found["topology"] = {"type": family, "shape": shape}
    return found


def properties_of(given: Any) -> dict[str, Any]:
    """Extract what a solver's properties would say from any form of a working graph."""
    if hasattr(given, "nodelist") and hasattr(given, "edgelist"):
        own = getattr(given, "properties", {})
        own = {**own.get("child_properties", {}), **own}
        given = own | {"qubits": given.nodelist, "couplers": given.edgelist}
    elif hasattr(given, "nodes") and hasattr(given, "graph"):
        given = _of_networkx(given)
    elif hasattr(given, "properties"):  # A solver of the cloud client.
        given = given.properties
    if not isinstance(given, Mapping):
        raise InputError(f"working_graph is a {type(given).__name__}; {_WANTED}")
    given = given["properties"] if isinstance(given.get("properties"), Mapping) else given
    if not {"qubits", "couplers"} <= given.keys():
        raise InputError(
            "the working graph lacks the key qubits or couplers; save a QPU sampler's properties"
        )
    names = ("qubits", "couplers", "topology", *RANGE_NAMES)
    return {name: given[name] for name in names if given.get(name) is not None}


def _checked_range(name: str, given: Any) -> Range:
    ends = list(given) if isinstance(given, list | tuple) else []
    if (
        len(ends) != 2
        or not all(isinstance(end, Real) for end in ends)
        or not ends[0] < 0 < ends[1]
    ):
        raise InputError(
            f"the solver's {name} is {given!r:.40}; give a negative and a positive number"
        )
    return float(ends[0]), float(ends[1])


def _checked_parts(properties: dict[str, Any]) -> tuple[list[int], list[tuple[int, int]]]:
    try:
        qubits = list(properties["qubits"])
        couplers = [(p, q) for p, q in properties["couplers"]]
        are_numbers = all(map(is_index, [*qubits, *(q for pair in couplers for q in pair)]))
    except (TypeError, ValueError, KeyError):
        are_numbers = False
    if not are_numbers or not qubits:
        raise InputError(
            "the working graph must number its qubits, and give each coupler as two such numbers; "
            "use a solver's linear indices"
        )
    working = set(map(int, qubits))
    pairs = {(int(min(pair)), int(max(pair))) for pair in couplers}
    return sorted(working), sorted(pair for pair in pairs if working.issuperset(pair))


def _shapes(topology: Any, chip: str, size: int | None) -> list[tuple[int, ...]]:
    """List the shapes that the chip may have, with the likeliest first."""
    if not isinstance(topology, Mapping) or not topology.get("shape"):
        others = range(least_size(chip), CHIPS[chip])
        return [(m,) for m in ([size] if size else [CHIPS[chip], *others])]
    kind, shape = str(topology.get("type", chip)).lower(), topology["shape"]
    if kind != chip:
        raise InputError(
            f"the working graph is of a {kind:.20} chip, and not {chip}; name that chip"
        )
    most = {"chimera": 3, "pegasus": 1, "zephyr": 2}[chip]
    is_list = isinstance(shape, list | tuple) and len(shape) <= most
    if not is_list or not all(is_index(n) and 1 <= n <= LARGEST_SIZE for n in shape):
        raise InputError(
            f"the working graph's shape is {shape!r:.40}; give that of a {chip} chip, with a size "
            f"of up to {LARGEST_SIZE}"
        )
    if size not in (None, shape[0]):
        raise InputError(f"the working graph has the size {shape[0]}; leave chip_size out")
    return [tuple(map(int, shape))]


def working_graph_of(given: Any, chip: str, size: int | None) -> WorkingGraph:
    """Check a user's working graph against the perfect chip of its kind and size."""
    properties = properties_of(given)
    qubits, couplers = _checked_parts(properties)
    ranges = {n: _checked_range(n, properties[n]) for n in RANGE_NAMES if n in properties}
    shapes = _shapes(properties.get("topology"), chip, size)
    for shape in shapes:
        perfect = chip_graph(chip, *shape)
        if all(q in perfect for q in qubits) and all(perfect.has_edge(*c) for c in couplers):
            graph = perfect.copy()
            graph.remove_nodes_from(perfect.nodes - set(qubits))
            working = set(couplers)
            graph.remove_edges_from([e for e in graph.edges if (min(e), max(e)) not in working])
            return WorkingGraph(graph, perfect, ranges)
    perfect = chip_graph(chip, *shapes[0])
    strangers = [f"qubit {q}" for q in qubits if q not in perfect]
    strangers += [f"coupler {pair}" for pair in couplers if not perfect.has_edge(*pair)]
    raise InputError(
        f"the working graph has the {strangers[0]}, which a {chip} chip of size {shapes[0][0]} "
        "lacks; check the kind of chip, and its chip_size"
    )
