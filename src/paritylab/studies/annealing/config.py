"""The config keys of the annealing study."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from paritylab.pipeline.config.keys import Keys, Weight, as_word, listed, number, whole

Shape = Annotated[Literal["dwave", "linear"], BeforeValidator(as_word)]

Triples = Annotated[tuple[Annotated[int, whole(4, 200)], ...], listed(2, 2)]


class StudyKeys(Keys):
    anneal_sizes: Annotated[tuple[Annotated[int, whole(4, 32)], ...], listed(1, 32, as_set=True)]
    """The values of K at which the encodings are annealed."""
    anneal_instances: Annotated[int, whole(2, 10_000)]
    """The fresh instances of each family. With your own problem, the fresh repetitions."""
    anneal_pilots: Annotated[int, whole(1, 1000)]
    """The further ones on which penalties and decoders are chosen."""
    anneal_reads: Annotated[int, whole(1, 10_000)]
    """The anneals of each fresh instance at each setting."""
    anneal_pilot_reads: Annotated[int, whole(1, 10_000)]
    """Those of each pilot."""
    anneal_schedules: Annotated[tuple[Shape, ...], listed(1, 2, as_set=True)]
    """The schedules. Claims are judged on `dwave` if it is among them."""
    anneal_millikelvin: Annotated[
        tuple[Annotated[float, number(gt=1, lt=1000)], ...], listed(1, 8, as_set=True)
    ]
    """The temperatures. Claims are judged at the lowest."""
    anneal_sweeps: Annotated[tuple[Annotated[int, whole(2, 10**6)], ...], listed(1, 8, as_set=True)]
    """The run lengths for those sizes and your own problem. Claims are judged at the longest."""
    anneal_penalties: Annotated[tuple[Weight, ...], listed(2, 32, as_set=True)]
    """The values of c in C = cB, among which every encoding chooses. They must include 0."""
    anneal_scales: Annotated[
        tuple[Annotated[float, number(gt=0, le=1)], ...], listed(1, 8, as_set=True)
    ]
    """The shares of a device's ranges that the terms may fill. Each route chooses one."""
    anneal_cubic: Annotated[tuple[Triples, ...], listed(1, 8, as_set=True)]
    """The three-body problems, each as [variables, terms]. The primary test is on [20, 40] if that
    is among them, and else on the first."""
    anneal_regular: Annotated[tuple[Annotated[int, whole(4, 32)], ...], listed(1, 8, as_set=True)]
    """The numbers of nodes of the 3-regular graphs. They must be even."""
    anneal_sparse_sweeps: Annotated[
        tuple[Annotated[int, whole(2, 10**6)], ...], listed(1, 8, as_set=True)
    ]
    """The run lengths for both. Beyond 256, pilots try only the best three settings."""
    anneal_primary_instances: Annotated[int, whole(2, 10_000)]
    """The fresh instances of the primary test, if that is more than `anneal_instances`."""
    anneal_effort: Annotated[float, number(gt=0, le=100)]
    """The compiler's effort for each layout on a grid."""
    anneal_exact_sizes: Annotated[
        tuple[Annotated[int, whole(4, 7)], ...], listed(1, 4, as_set=True)
    ]
    """The values of K at which exact dynamics is set beside the path integral."""
    anneal_exact_instances: Annotated[int, whole(1, 1000)]
    """The instances of each of those sizes. K = 7, which has 21 qubits, gets a quarter as many."""
