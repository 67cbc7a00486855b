"""Obvious, slow statements of what the kernels compute. Nothing here imports paritylab."""

from itertools import combinations, product

import numpy as np


def states(count):
    return np.array(list(product([1, -1], repeat=count)), dtype=np.int8)


def state_index(spins):
    """The row of ``states`` that each state is."""
    return (spins < 0) @ (1 << np.arange(spins.shape[-1]))[::-1]


def nodes_of(width):
    return round((1 + (1 + 8 * width) ** 0.5) / 2)


def matrix(readout):
    K = nodes_of(len(readout))
    r = np.eye(K, dtype=int)
    for value, (i, j) in zip(readout, combinations(range(K), 2), strict=True):
        r[i, j] = r[j, i] = value
    return r


def upper(square):
    return square[np.triu_indices(len(square), 1)]


def encode(Z):
    i, j = np.triu_indices(Z.shape[-1], 1)
    return Z[..., i] * Z[..., j]


def violated(readout):
    z = matrix(readout)
    return sum(
        z[i, j] * z[i, j + 1] * z[i + 1, j] * z[i + 1, j + 1] < 0
        for i, j in combinations(range(len(z) - 1), 2)
    )


def logical_energy(J, h, Z):
    pairs = combinations(range(len(Z)), 2)
    return sum(J[i, j] * Z[i] * Z[j] for i, j in pairs) + np.dot(h, Z)


def physical_energy(J, h, beta, gamma, readout):
    fields = np.concatenate([h, upper(J)]) if np.any(h) else upper(J)
    return beta * (fields @ readout) + gamma * violated(readout)


def laws(energies):
    """π, π̃ and ln α over ``states``, from their energies, without underflow."""
    count = len(energies).bit_length() - 1
    neighbours = np.arange(len(energies))[:, None] ^ (1 << np.arange(count))
    logs = np.minimum(0, energies[:, None] - energies[neighbours])
    log_alpha = np.logaddexp.reduce(logs, axis=1) - np.log(count)
    pi, jump = (np.exp(x - x.max()) for x in (-energies, log_alpha - energies))
    return pi / pi.sum(), jump / jump.sum(), log_alpha


def sign_or_own(votes, own):
    return np.where(votes == 0, own, np.where(votes > 0, 1, -1)).astype(int)


def iterated(readout, rounds):
    r = matrix(readout)
    X = r.astype(object)
    for _ in range(rounds):
        X = X @ (X - np.eye(len(X), dtype=int).astype(object))
    return upper(sign_or_own(X, r))


def bit_flip(readout, rounds):
    for _ in range(rounds):
        r = matrix(readout)
        readout = upper(sign_or_own(r @ r - r, r))
    return readout


def noisy_code_states(K, p, count, seed):
    """Random logical states with the first spin +1, and their code states after random flips."""
    generator = np.random.default_rng(seed)
    Z = generator.choice(np.array([1, -1], np.int8), (count, K))
    Z[:, 0] = 1
    sent = encode(Z)
    return Z, np.where(generator.random(sent.shape) < p, -sent, sent)
