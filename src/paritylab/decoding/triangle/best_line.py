"""``best-line``: of the logical lines of F^(n)'s estimate, the one of lowest logical energy."""

import numpy as np

from paritylab.decoding.planes import Estimate, PlaneDecoder, from_logical, packed_lines, to_planes
from paritylab.decoding.triangle.iterated import iterated
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import bit
from paritylab.kernels.jit import kernel
from paritylab.kernels.lanes import pointer, shifted
from paritylab.problems.energy import energy_table, listed_energies, tabled_energy
from paritylab.problems.problem import Problem


def best_line(layout: Triangle, *, problem: Problem, rounds: int = 5) -> PlaneDecoder:
    """Among lines of equal energy, the first wins."""
    estimate, table = iterated(layout, rounds=rounds), energy_table(problem)

    def decode(planes: np.ndarray, count: int) -> Estimate:
        lines = packed_lines(layout, estimate(planes, count).physical, count)
        best = np.empty_like(lines[:, 0])
        _lowest(
            table, listed_energies(problem, count * layout.nodes), problem.tolerance, lines, best
        )
        return from_logical(layout, to_planes(best, layout.nodes))

    return decode


@kernel
def _lowest(
    table: np.ndarray, known: np.ndarray, tolerance: float, lines: np.ndarray, best: np.ndarray
) -> None:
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
