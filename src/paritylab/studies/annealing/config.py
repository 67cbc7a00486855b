"""The config keys of the annealing study."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from paritylab.pipeline.config.keys import Keys, Weight, as_word, listed, number, whole

Shape = Annotated[Literal["dwave", "linear"], BeforeValidator(as_word)]

Triples = Annotated[tuple[Annotated[int, whole(4, 200)], ...], listed(2, 2)]


class StudyKeys(Keys):
    anneal_sizes: Annotated[tuple[Annotated[int, whole(4, 32)], ...], listed(1, 32, as_set=True)]
    """The numbers of logical spins of the annealing study's dense problems."""
    anneal_instances: Annotated[int, whole(2, 10_000)]
    """The number of fresh instances in each family. With your own problem, this is the number of
    fresh repetitions."""
    anneal_pilots: Annotated[int, whole(1, 1000)]
    """The number of pilot instances in each family, on which penalties and decoders are chosen."""
    anneal_reads: Annotated[int, whole(1, 10_000)]
    """The number of reads of each fresh instance at each setting."""
    anneal_pilot_reads: Annotated[int, whole(1, 10_000)]
    """The number of reads of each pilot instance at each setting."""
    anneal_schedules: Annotated[tuple[Shape, ...], listed(1, 2, as_set=True)]
    """The annealing schedules, `dwave` or `linear`. Claims are judged on `dwave` if it is
    listed."""
    anneal_millikelvin: Annotated[
        tuple[Annotated[float, number(gt=1, lt=1000)], ...], listed(1, 8, as_set=True)
    ]
    """The annealer's temperatures in millikelvin. Claims are judged at the lowest."""
    anneal_sweeps: Annotated[tuple[Annotated[int, whole(2, 10**6)], ...], listed(1, 8, as_set=True)]
    """The lengths of an anneal in sweeps, for the dense problems and your own. Claims are judged at
    the longest."""
    anneal_penalties: Annotated[tuple[Weight, ...], listed(2, 32, as_set=True)]
    """The values of c in C = cB, among which every encoding chooses. They must include 0."""
    anneal_scales: Annotated[
        tuple[Annotated[float, number(gt=0, le=1)], ...], listed(1, 8, as_set=True)
    ]
    """The shares of a device's ranges that the terms may fill. Each route chooses one."""
    anneal_cubic: Annotated[tuple[Triples, ...], listed(1, 8, as_set=True)]
    """The families of three-body problems, each as [variables, terms]. The primary test uses [20,
    40] if it is listed, and otherwise the first family."""
    anneal_regular: Annotated[tuple[Annotated[int, whole(4, 32)], ...], listed(1, 8, as_set=True)]
    """The numbers of nodes of the 3-regular graphs. They must be even."""
    anneal_sparse_sweeps: Annotated[
        tuple[Annotated[int, whole(2, 10**6)], ...], listed(1, 8, as_set=True)
    ]
    """The lengths of an anneal in sweeps, for the three-body problems and the 3-regular graphs.
    Beyond 256 sweeps, the pilots try only the best three settings."""
    anneal_primary_instances: Annotated[int, whole(2, 10_000)]
    """The number of fresh instances in the primary test, if it exceeds `anneal_instances`."""
    anneal_effort: Annotated[float, number(gt=0, le=100)]
    """The compiler's effort for each layout on a grid."""
    anneal_exact_sizes: Annotated[
        tuple[Annotated[int, whole(4, 7)], ...], listed(1, 4, as_set=True)
    ]
    """The numbers of logical spins at which exact dynamics is compared with the path integral."""
    anneal_exact_instances: Annotated[int, whole(1, 1000)]
    """The number of instances at each of the `anneal_exact_sizes`. Seven spins take 21 qubits, and
    get a quarter as many instances."""
