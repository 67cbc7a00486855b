"""Shots from a user's function, named ``module:function``."""

from collections.abc import Iterator
from inspect import signature
from typing import Any

import numpy as np

from paritylab.encodings.channels import random_code_states
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.fitting import layout_of_width
from paritylab.encodings.packed_shots import PackedShots
from paritylab.encodings.readouts import Readouts
from paritylab.kernels.bits import pack
from paritylab.studies.experiment.batches import ShotSource, block_ranges
from paritylab.studies.experiment.files import Inputs
from paritylab.studies.experiment.settings import Simulation
from paritylab.studies.experiment.sources.flips import layout_of
from paritylab.support.checks import fits_in_memory, spin_array
from paritylab.support.errors import InputError
from paritylab.support.own_functions import NOT_LOADED, load_function, own_failure
from paritylab.support.seeds import derived_seed, generator_for

# The function gets each of these if it has a parameter of that name.
SUPPLIED = ("problem", "layout", "reads", "seed", "sent")


class OwnFunction(ShotSource):
    """A function that returns spins of ±1 with shape (shots, N), or any kind of ``Readouts``."""

    def __init__(self, simulation: Simulation, inputs: Inputs) -> None:
        assert simulation.function
        self._named = simulation.function
        try:
            self._function = load_function(self._named)
        except (Exception, SystemExit) as error:
            raise own_failure("function", self._named.import_path, NOT_LOADED, error) from None
        self._wanted = signature(self._function).parameters
        self._problem = inputs.problem
        self._layout = layout_of(simulation, inputs)

    def _call(self, seed: int, count: int, sent: np.ndarray | None) -> Any:
        # Each problem gets other seeds, since the summary takes problems to be independent.
        own_seed = derived_seed(seed, self._problem and self._problem.digest) % 2**31
        values = self._problem, self._layout, count, own_seed, None if sent is None else sent.copy()
        supplied = {k: v for k, v in zip(SUPPLIED, values, strict=True) if k in self._wanted}
        try:
            return self._function(**supplied, **self._named.options)
        except (Exception, SystemExit) as error:
            raise own_failure("function", self._named.import_path, "failed", error) from None

    def _checked(self, result: Any, sent: np.ndarray | None) -> np.ndarray:
        """Check the spins that the function has returned, and note their encoding."""
        spins = spin_array("its result", result)
        if spins.ndim != 2 or not len(spins) or (sent is not None and spins.shape != sent.shape):
            wanted = "(shots, spins)" if sent is None else sent.shape
            raise InputError(f"its shape is {spins.shape}; return the shape {wanted}")
        problem = self._problem if sent is None else None
        if isinstance(result, Readouts) and result.encoding.own_layout:
            layout = result.encoding.layout
        else:
            layout = layout_of_width(spins.shape[1], problem, self._layout)
        self.encoding = Encoding(layout, problem)
        return spins[:, : layout.size]

    def blocks(self, seed: int, count: int) -> Iterator[PackedShots]:
        sent = None
        if "sent" in self._wanted and self._layout:
            fits_in_memory("the sent states", 3 * count * self._layout.size, "ask for fewer reads")
            sent = random_code_states(generator_for(seed, "sent"), self._layout, count)
        result = self._call(seed, count, sent)
        try:
            spins = self._checked(result, sent)
        except ValueError as error:
            name = self._named.import_path
            raise InputError(f"the function {name} gave a wrong result: {error}") from None
        lost, weights = (
            (result.lost, result.row_weights) if isinstance(result, Readouts) else (None, None)
        )
        for rows in block_ranges(*spins.shape):
            part = slice(rows.start, rows.stop)
            yield PackedShots.of(
                spins[part],
                None if lost is None else lost[part],
                None if weights is None else weights[part],
                None if sent is None else pack(sent[part]),
            )
