"""A decoder of one's own: the signs of the readout matrix's leading eigenvector."""

import numpy as np


def spectral(readouts: np.ndarray) -> np.ndarray:
    """Readouts (n, N) of ±1 in, logical states (n, K) out."""
    K = round((1 + np.sqrt(1 + 8 * readouts.shape[1])) / 2)
    matrices = np.zeros((len(readouts), K, K))
    matrices[:, *np.triu_indices(K, 1)] = readouts
    leading = np.linalg.eigh(matrices, UPLO="U").eigenvectors[:, :, -1]
    return np.where(leading < 0, -1, 1)
