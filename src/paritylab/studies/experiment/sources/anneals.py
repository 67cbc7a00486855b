"""Shots from one of the simulated annealers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paritylab.annealing.runs import Anneal
from paritylab.annealing.schedules import Curves, adjusted
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.packed_shots import PackedShots
from paritylab.io.labels import as_label
from paritylab.kernels.bits import pack, unpack
from paritylab.problems.problem import checked_problem
from paritylab.studies.experiment.batches import ShotSource, block_ranges, single_shots
from paritylab.studies.experiment.files import Inputs
from paritylab.studies.experiment.settings import (
    EMBEDDINGS,
    INITIAL_STATES,
    SCHEDULES,
    WORKING_GRAPHS,
    Simulation,
)
from paritylab.support.checks import fits_in_memory


class Anneals(ShotSource):
    """Anneals with the options of ``paritylab anneal``. Reads take the initial states in turn."""

    def __init__(self, simulation: Simulation, inputs: Inputs) -> None:
        options = dict(simulation.options)
        options.pop("schedule_columns", None)
        name = options.pop("schedule", None)
        stored = inputs.open("schedule", SCHEDULES)
        schedule = Curves(**stored.columns()) if stored else Curves.named(name)
        changes = [options.pop(key, None) for key in ("constraints", "pause", "strength", "scale")]
        if chains := inputs.open("embedding", EMBEDDINGS):
            options["embedding"] = {as_label(name): own for name, own in chains.header["chains"]}
        if solver := inputs.open("working graph", WORKING_GRAPHS):
            options["working_graph"] = solver.header["properties"]
        encoding = options.pop("encoding")
        layout = inputs.layout(options.pop("layout", None)) if encoding == "parity" else None
        self.anneal = Anneal.checked(
            checked_problem(inputs.problem),
            adjusted(schedule, *changes),
            encoding=layout or encoding,
            reads=simulation.reads,
            seed=simulation.seed,
            threads=1,
            **options,
        )
        whole = self.anneal.encoding
        self.encoding = Encoding(whole.layout, whole.problem)
        states = inputs.open("initial states", INITIAL_STATES)
        self._states = unpack(states.columns()["state"], whole.size) if states else None

    def blocks(self, seed: int, count: int) -> Iterator[PackedShots]:
        anneal = replace(self.anneal, seed=seed, reads=count)
        qubits = anneal.encoding.size
        states = self._states
        bytes_a_read = qubits // 4 if states is None else 2 * qubits
        fits_in_memory("a batch of anneals", count * bytes_a_read, "ask for fewer reads")
        if states is not None:
            anneal.start_from(states if len(states) == 1 else np.resize(states, (count, qubits)))
        words = np.concatenate(list(anneal.pieces()))
        for rows in block_ranges(count, self.encoding.size):
            # The ancillas of a pair form follow the layout's spins, and no decoder looks at them.
            spins = unpack(words[rows.start : rows.stop], qubits)[:, : self.encoding.size]
            yield single_shots(pack(spins))
