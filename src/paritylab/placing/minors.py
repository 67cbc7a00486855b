"""Minor embeddings of a sparse graph, as minorminer finds them or as a user gives them.

Both kinds are on the largest chip that has been built, unless a size or a working graph is given.
"""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any

from paritylab.encodings.chains import Embedding
from paritylab.placing.chips import checked_size, chip_graph, embedding_of, least_size
from paritylab.placing.working_graphs import WorkingGraph
from paritylab.problems.terms import Term, is_index
from paritylab.support.errors import InputError

MAX_PAIRS = 3000
_OTHER_CHIP = "check the chain, and that chip_size is that of the chip for which it was made"
_OTHER_DAY = "change the chain, or leave the embedding out to find one in the working graph"


@lru_cache(maxsize=16)
def sparse_embedding(
    count: int,
    pairs: tuple[Term, ...],
    chip: str,
    size: int | None,
    patience: int = 10,
    working: WorkingGraph | None = None,
) -> Embedding:
    """Embed ``count`` spins, with a coupler for each of the ``pairs``.

    The search ends after ``patience`` rounds that find no shorter chains.
    """
    from minorminer import find_embedding

    size = checked_size(chip, size)
    cure = 'embedding="clique" suits a dense problem'
    if len(pairs) > MAX_PAIRS:
        raise InputError(
            f"the search for an embedding takes up to {MAX_PAIRS:,} couplings, and there are "
            f"{len(pairs):,}; {cure}"
        )
    graph = working.graph if working else chip_graph(chip, size)
    may_fit = count <= len(graph) and len(pairs) <= graph.number_of_edges()
    # A loop keeps a spin that has no coupling. No timeout is to make the result the machine's.
    edges = [*pairs, *((spin, spin) for spin in range(count))]
    limits = {"tries": 3, "timeout": 10**6, "chainlength_patience": patience}
    chains = may_fit and find_embedding(edges, graph, random_seed=0, **limits)
    if not chains and working:
        raise InputError(
            f"no embedding of {count:,} spins and {len(pairs):,} couplings was found in the "
            f"working graph of {len(graph):,} qubits; use a smaller problem; {cure}"
        )
    if not chains:
        raise InputError(
            f"no embedding of {count:,} spins and {len(pairs):,} couplings was found on a {chip} "
            f"chip of size {size}; use a larger chip_size or a smaller problem; {cure}"
        )
    return embedding_of([sorted(map(int, chains[spin])) for spin in range(count)], graph)


def fault(
    what: str, where: str, working: WorkingGraph | None, some: list[int], others: list[int]
) -> InputError:
    """Make the error for qubits that are not coupled, and name a coupler that would join them."""
    if working and (coupler := working.missing_coupler(some, others)):
        return InputError(f"{what} {where}, which lacks the coupler {coupler}; {_OTHER_DAY}")
    return InputError(f"{what} {where}; {_OTHER_CHIP}")


def _chain(
    name: Hashable, given: Any, graph: Any, where: str, working: WorkingGraph | None
) -> list[int]:
    from networkx import node_connected_component

    title = f"the embedding's chain of {str(name)[:40]}"
    if given is None:
        raise InputError(f"{title} is missing; add it")
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    qubits = list(islice(given, len(graph) + 1)) if is_list else []
    if not qubits or not all(map(is_index, qubits)) or len(set(qubits)) < len(qubits):
        raise InputError(f"{title} must list different qubits by their numbers, such as [12, 40]")
    qubits = list(map(int, sorted(qubits) if isinstance(given, set | frozenset) else qubits))
    if absent := [qubit for qubit in qubits if qubit not in graph]:
        cure = _OTHER_DAY if working else _OTHER_CHIP
        raise InputError(f"{title} has the qubit {absent[0]}, which is not {where}; {cure}")
    joined = node_connected_component(graph.subgraph(qubits), qubits[0])
    if rest := [qubit for qubit in qubits if qubit not in joined]:
        raise fault(f"{title} is not connected", where, working, sorted(joined), rest)
    return qubits


def given_embedding(
    given: Mapping[Any, Any],
    names: Sequence[Hashable],
    pairs: Sequence[Term],
    chip: str,
    size: int | None,
    working: WorkingGraph | None = None,
) -> Embedding:
    """Check Ocean's dictionary of chains. Its keys are the spins' ``names``, or those as text.

    A qubit's number depends on the chip's size. Without a size, chains that do not fit the largest
    chip are also tried on the smaller ones, as a clique's own embedding needs.
    """
    largest = checked_size(chip, size)
    try:
        return _on_size(given, names, pairs, chip, largest, working)
    except InputError:
        for smaller in range(least_size(chip), largest) if size is None and not working else ():
            with suppress(InputError):
                embedding = _on_size(given, names, pairs, chip, smaller)
                warnings.warn(
                    f"the embedding does not fit a {chip} chip of size {largest}, and is taken to "
                    f"be for size {smaller}; give that as chip_size, or check the chains",
                    stacklevel=1,
                )
                return embedding
        raise


def _on_size(
    given: Mapping[Any, Any],
    names: Sequence[Hashable],
    pairs: Sequence[Term],
    chip: str,
    size: int,
    working: WorkingGraph | None = None,
) -> Embedding:
    graph = working.graph if working else chip_graph(chip, size)
    where = f"on a {chip} chip of size {size}"
    if working:
        where = "in your working_graph"
    as_text = {str(key): chain for key, chain in given.items()}
    chains = [
        _chain(name, given.get(name, as_text.get(str(name))), graph, where, working)
        for name in names
    ]
    titles = [str(name)[:40] for name in names]
    owners = dict[int, int]()
    for spin, chain in enumerate(chains):
        if shared := [qubit for qubit in chain if owners.setdefault(qubit, spin) != spin]:
            qubit = shared[0]
            raise InputError(
                f"the embedding's chains of {titles[owners[qubit]]} and {titles[spin]} share the "
                f"qubit {qubit}; give each its own"
            )
    embedding = embedding_of(chains, graph)
    if uncoupled := [pair for pair in pairs if pair not in embedding.couplers]:
        i, j = uncoupled[0]
        what = f"no coupler joins the embedding's chains of {titles[i]} and {titles[j]}"
        raise fault(what, where, working, chains[i], chains[j])
    return embedding
