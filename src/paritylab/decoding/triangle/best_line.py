"""The decoder ``best-line``, which chooses among the rows of F^(n)'s estimate by their energy."""

import numpy as np

from paritylab.decoding.batches import Batch, Kernel, PlaneEstimate
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.triangle.iterated import IterationRounds, iterated, iteration
from paritylab.decoding.triangle.lines import from_logical, packed_lines
from paritylab.kernels.bits import bit
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer, shifted
from paritylab.kernels.planes import to_planes
from paritylab.problems.energy import (
    RecentEnergies,
    energy_table,
    first_lowest,
    has_table,
    listed_energies,
    no_recent_energies,
    tabled_energy,
)


@decoder("best-line", needs=Needs.TRIANGLE, sees=Sees.PROBLEM, follows_gauge=True)
def best_line(code: Code, *, rounds: IterationRounds = 5) -> Kernel:
    """Run `iterated`, read each row of its result as a state, and keep the lowest in energy."""
    layout = code.triangle
    problem = code.known_problem
    estimate = iteration(code.triangle, rounds)

    def decode(batch: Batch) -> PlaneEstimate:
        lines = packed_lines(layout, estimate(batch).physical, batch.shots)
        if has_table(problem):
            best = lines[:, 0].copy()
            known = listed_energies(problem, batch.shots * layout.nodes)
            recent = no_recent_energies(layout.nodes)
            _lowest(energy_table(problem), known, recent, problem.tolerance, lines, best)
        else:
            best = first_lowest(problem, lines)
        return from_logical(layout, to_planes(best, layout.nodes), batch.shots)

    return decode


best_line.prelude = iterated


@kernel
def _lowest(
    table: np.ndarray,
    known: np.ndarray,
    recent: RecentEnergies,
    tolerance: float,
    lines: np.ndarray,
    best: np.ndarray,
) -> None:
    """Choose each readout's first line of lowest energy. Repeats of the best line are skipped."""
    count, nodes, width = lines.shape
    for n in range(count):
        lowest = np.inf
        for node in range(nodes):
            line = shifted(pointer(lines), (n * nodes + node) * width)
            sign = np.uint64(0) - bit(line, np.int64(0))
            differs = np.uint64(node == 0)
            for w in range(width):
                used = ~np.uint64(0) >> np.uint64(max(0, 64 * (w + 1) - nodes))
                line[w] ^= sign & used
                differs |= line[w] ^ best[n, w]
            if differs:
                energy = known[line[0]] if len(known) else tabled_energy(table, recent, line)
                if energy < lowest - tolerance:
                    lowest = energy
                    for w in range(width):
                        best[n, w] = line[w]
