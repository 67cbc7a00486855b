"""MAP and MPM decoding of the parity code (Eqs. 48 and 50), given log-likelihood ratios.

The posterior at temperature T is proportional to exp(Σ K_ij Z_i Z_j / T), so the Nishimori
temperature is 1. T = 0 stands for MAP decoding. A marginal of zero keeps the received sign.
"""

import numpy as np

from paritylab.encodings.replicas import unencoded
from paritylab.encodings.triangle import Triangle
from paritylab.problems.ground import all_states, ground_state
from paritylab.problems.problem import Problem
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.run import Run

TEMPERATURES = (0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0)
_CHAINS, _STEPS, _BURN_IN = 4, 600, 100


def decide(marginals: np.ndarray, ratios: np.ndarray) -> np.ndarray:
    return np.where(np.where(np.abs(marginals) < 1e-9, ratios, marginals) < 0, -1, 1)


def exact_marginals(layout: Triangle, ratios: np.ndarray, temperature: float) -> np.ndarray:
    """Compute ⟨z_ij⟩ for words (n, N), by a sum over all code states."""
    code = layout.encode(all_states(layout.nodes)[::2]).astype(float)
    scores = ratios @ code.T
    if temperature == 0:
        return code[(scores >= scores.max(axis=1, keepdims=True) - 1e-9).argmax(axis=1)]
    weights = np.exp((scores - scores.max(axis=1, keepdims=True)) / temperature)
    return weights @ code / weights.sum(axis=1, keepdims=True)


def sampled_marginals(
    layout: Triangle, ratios: np.ndarray, temperature: float, seed: int
) -> np.ndarray:
    """Estimate ⟨z_ij⟩ from rejection-free chains over the logical spins, weighted by 1/α."""
    marginals = np.empty(ratios.shape)
    for word, out in zip(ratios, marginals, strict=True):
        problem = Problem(np.eye(layout.nodes) - layout.matrix(word))
        if temperature == 0 and problem.K <= 24:
            out[:] = layout.encode(ground_state(problem).spins)
            continue
        run = Run(
            unencoded(problem), 1 / (temperature or 1), 0, GeneralEngine, _STEPS, _CHAINS, seed
        )
        spins = run.spins()[:, _BURN_IN:].reshape(-1, layout.nodes)
        if temperature == 0:
            out[:] = layout.encode(spins[problem.energy(spins).argmin()])
        else:
            logs = run.log_escapes()[:, _BURN_IN:].ravel()
            weights = np.exp(logs.min() - logs)
            out[:] = ((spins.T * weights) @ spins)[layout.pairs] / weights.sum()
    return marginals
