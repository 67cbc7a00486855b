"""``best-line``: of the logical lines of F^(n)'s estimate, the one of lowest logical energy."""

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
    energy_table,
    first_lowest,
    has_table,
    listed_energies,
    tabled_energy,
)


@decoder("best-line", needs=Needs.TRIANGLE, sees=Sees.PROBLEM, follows_gauge=True)
def best_line(code: Code, *, rounds: IterationRounds = 5) -> Kernel:
    """Of the lines of `iterated`'s estimate, the first of lowest energy."""
    layout, problem, estimate = code.triangle, code.known_problem, iteration(code.triangle, rounds)

    def decode(batch: Batch) -> PlaneEstimate:
        lines = packed_lines(layout, estimate(batch).physical, batch.shots)
        if has_table(problem):
            best, known = lines[:, 0].copy(), listed_energies(problem, batch.shots * layout.nodes)
            _lowest(energy_table(problem), known, problem.tolerance, lines, best)
        else:
            best = first_lowest(problem, lines)
        return from_logical(layout, to_planes(best, layout.nodes), batch.shots)

    return decode


best_line.prelude = iterated


@kernel
def _lowest(
    table: np.ndarray, known: np.ndarray, tolerance: float, lines: np.ndarray, best: np.ndarray
) -> None:
    """``first_lowest``, without looking up the lines that repeat the best one so far."""
    count, nodes, width = lines.shape
    for n in range(count):
        lowest = np.inf
        for node in range(nodes):
            line = shifted(pointer(lines), (n * nodes + node) * width)
            sign, differs = np.uint64(0) - bit(line, np.int64(0)), np.uint64(node == 0)
            for w in range(width):
                used = ~np.uint64(0) >> np.uint64(max(0, 64 * (w + 1) - nodes))
                line[w] ^= sign & used
                differs |= line[w] ^ best[n, w]
            if differs:
                energy = (
                    known[line[0]] if len(known) else tabled_energy(pointer(table), nodes, line)
                )
                if energy < lowest - tolerance:
                    lowest = energy
                    for w in range(width):
                        best[n, w] = line[w]
