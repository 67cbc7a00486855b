"""Exact transition kernels and stationary laws of small systems, and the Appendix's toy model."""

import numpy as np

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.problems.problem import Problem

# The paper's text swaps J13 and J23; these values give its Table A.1 and its kernels.
TOY = Problem([[0, 1, -1], [1, 0, -2], [-1, -2, 0]], [2, 1, 0])
TOY_STATES = np.array(
    [
        [-1, -1, -1],
        [-1, -1, 1],
        [-1, 1, -1],
        [1, -1, -1],
        [-1, 1, 1],
        [1, -1, 1],
        [1, 1, -1],
        [1, 1, 1],
    ],
    dtype=np.int8,
)


def transition_kernels(
    hamiltonian: Hamiltonian, states: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Compute the Metropolis kernel P and the rejection-free kernel P̃ over all ``states``."""
    energies = hamiltonian.energy(states)
    neighbours = (states[:, None] != states[None]).sum(axis=-1) == 1
    moves = neighbours * np.exp(np.minimum(0, energies[:, None] - energies)) / hamiltonian.size
    escapes = moves.sum(axis=1)
    return moves + np.diag(1 - escapes), moves / escapes[:, None]


def stationary_law(kernel: np.ndarray) -> np.ndarray:
    """Compute the normalised left eigenvector with eigenvalue 1."""
    equations = kernel.T - np.eye(len(kernel))
    equations[-1] = 1
    return np.linalg.solve(equations, np.eye(len(kernel))[-1])
