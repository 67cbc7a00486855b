"""Shots from a Markov chain sampler. Each is the last state of a chain of its own."""

from collections.abc import Iterator
from pkgutil import resolve_name

from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.packed_shots import PackedShots
from paritylab.encodings.replicas import replicated, unencoded
from paritylab.problems.problem import checked_problem
from paritylab.sampling.chains import Sampler
from paritylab.studies.experiment.batches import ShotSource, block_ranges
from paritylab.studies.experiment.files import Inputs
from paritylab.studies.experiment.settings import Simulation

_FLIPS_AT_ONCE = 1 << 22


class LastSteps(ShotSource):
    def __init__(self, simulation: Simulation, inputs: Inputs) -> None:
        options = simulation.options
        problem = checked_problem(inputs.problem)
        if options["encoding"] == "qac":
            self.encoding = replicated(problem, options["replicas"], options["penalty"])
        elif options["encoding"] == "none":
            self.encoding = unencoded(problem)
        else:
            self.encoding = parity_encoding(problem, inputs.layout(options.get("layout")))
        assert simulation.function
        engine = resolve_name(simulation.function.import_path)
        hamiltonian = self.encoding.hamiltonian.at(options["beta"], options["gamma"])
        self._sampler = Sampler(hamiltonian, engine)
        self._steps = options["steps"]

    def blocks(self, seed: int, count: int) -> Iterator[PackedShots]:
        for indices in block_ranges(count, self.encoding.size):
            chains = self._sampler.start(seed, indices)
            at_once = max(1, _FLIPS_AT_ONCE // len(indices))
            for done in range(0, self._steps, at_once):
                chains.advance(min(at_once, self._steps - done))
            yield PackedShots.of(chains.spins)
