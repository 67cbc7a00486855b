"""Shots that are random code states after independent flips."""

from collections.abc import Iterator

from paritylab.encodings.channels import BinarySymmetric, random_code_states
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.packed_shots import PackedShots
from paritylab.encodings.triangle import Triangle, triangle_of
from paritylab.kernels.bits import pack
from paritylab.studies.experiment.batches import ShotSource, block_ranges
from paritylab.studies.experiment.files import Inputs
from paritylab.studies.experiment.settings import Simulation
from paritylab.support.seeds import generator_for


def layout_of(simulation: Simulation, inputs: Inputs) -> Layout | None:
    """Find the layout of a run that needs no problem. A problem only says which layout it is."""
    if "spins" in simulation.options:
        return Triangle(simulation.options["spins"])
    layout = inputs.layout(simulation.options.get("layout"))
    return triangle_of(inputs.problem) if layout is None and inputs.problem else layout


class RandomFlips(ShotSource):
    def __init__(self, simulation: Simulation, inputs: Inputs) -> None:
        layout = layout_of(simulation, inputs)
        assert layout
        self.encoding = Encoding(layout)
        self._rate = simulation.options["error_rate"]
        self._name = inputs.problem and inputs.problem.digest, layout.digest, self._rate

    def blocks(self, seed: int, count: int) -> Iterator[PackedShots]:
        layout = self.encoding.layout
        generator = generator_for(seed, "flips", *self._name)
        for rows in block_ranges(count, layout.size):
            sent = random_code_states(generator, layout, len(rows))
            received = BinarySymmetric(self._rate).send(sent, generator) if self._rate else sent
            yield PackedShots.of(received, sent=pack(sent))
