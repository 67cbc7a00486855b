"""D-Wave's graphs, and the embeddings of cliques that minorminer finds in them."""

from collections import defaultdict
from functools import lru_cache
from itertools import combinations
from typing import Any

from paritylab.encodings.chains import Embedding
from paritylab.problems.terms import Term
from paritylab.support.checks import whole
from paritylab.support.errors import InputError

# The size of the largest chip that has been built of each kind.
CHIPS = {"chimera": 16, "pegasus": 16, "zephyr": 12}
LARGEST_SIZE = 32
# For these cliques minorminer 0.2.22's clique search never ends when it is run without its cache
# on disk. Its heuristic search finds them at once.
_ENDLESS = {"chimera": range(3, 5), "pegasus": range(0), "zephyr": range(5, 9)}


def checked_size(chip: str, size: int | None) -> int:
    """Check a chip's size. None stands for the largest chip that has been built."""
    return CHIPS[chip] if size is None else whole("chip_size", size, least_size(chip), LARGEST_SIZE)


def least_size(chip: str) -> int:
    return 2 if chip == "pegasus" else 1


@lru_cache(maxsize=8)
def chip_graph(chip: str, *shape: int) -> Any:
    import dwave.graphs  # Ocean takes a second to load, so only chips import it.

    return getattr(dwave.graphs, f"{chip}_graph")(*shape)


def embedding_of(chains: list[list[int]], graph: Any) -> Embedding:
    """Make an Embedding from each spin's chain of qubits and the chip's networkx graph."""
    qubits = [qubit for chain in chains for qubit in chain]
    owners = [v for v, chain in enumerate(chains) for _ in chain]
    place = {qubit: n for n, qubit in enumerate(qubits)}
    bonds: list[Term] = []
    couplers: dict[Term, list[Term]] = defaultdict(list)
    pairs = ((i, place.get(q, -1)) for i, p in enumerate(qubits) for q in graph.neighbors(p))
    for i, j in sorted(pair for pair in pairs if pair[0] < pair[1]):
        (bonds if owners[i] == owners[j] else couplers[owners[i], owners[j]]).append((i, j))
    return Embedding(qubits, owners, bonds, dict(couplers), graph.graph["rows"])


def clique_in(K: int, graph: Any) -> Embedding | None:
    """Embed K variables in the graph of a chip, which may lack some qubits and couplers."""
    from minorminer import find_embedding
    from minorminer.busclique import find_clique_embedding

    if K in _ENDLESS[graph.graph["family"]]:
        chains = find_embedding(list(combinations(range(K), 2)), graph, random_seed=0)
    else:
        chains = find_clique_embedding(K, graph, use_cache=False, seed=0)
    return embedding_of([list(map(int, chains[v])) for v in range(K)], graph) if chains else None


@lru_cache(maxsize=16)
def clique_embedding(K: int, chip: str, size: int | None = None) -> Embedding:
    """Embed K variables in a chip of that ``size``, or by default the smallest that fits."""
    largest = checked_size(chip, size)
    # A chip of size m holds at most 4m, 12m or 16m variables.
    smallest = max(least_size(chip), -(-K // {"chimera": 4, "pegasus": 12, "zephyr": 16}[chip]))
    for m in range(smallest if size is None else max(smallest, largest), largest + 1):
        if embedding := clique_in(K, chip_graph(chip, m)):
            return embedding
    raise InputError(
        f"a clique of {K} variables does not fit a {chip} chip of size {largest}; use a smaller "
        f"problem, or a chip_size of up to {LARGEST_SIZE}"
    )
