"""Noisy devices, and their likelihoods from the definition."""

import numpy as np
import reference as ref
from running import ROOT

import paritylab as pl

ONE_WAY = pl.ReadoutNoise(0.04, 0.35)


def grid():
    return pl.read_layout(ROOT / "examples/chip.layout")


def uneven(size, seed=0):
    """Rates from 0.03 to 0.45. Qubit 1 is dead, and qubit 4 is stuck."""
    rates = np.exp(np.random.default_rng(seed).uniform(np.log(0.03), np.log(0.45), (2, size)))
    rates[:, 1], rates[:, 4] = 0.5, (0, 1)
    return pl.ReadoutNoise(*rates)


def code_states(layout, shots, seed=0):
    return layout.encode(np.random.default_rng(seed).choice([-1, 1], (shots, layout.K)))


def log_likelihoods(noise, readouts, states):
    """Give log P(readout | state) for each readout and each of the physical states."""
    up, down = (np.clip(rate, 1e-12, 1 - 1e-12) for rate in (noise.flip_0_to_1, noise.flip_1_to_0))
    if_0 = np.log(np.where(readouts > 0, 1 - up, up))
    if_1 = np.log(np.where(readouts > 0, down, 1 - down))
    return if_0 @ (states > 0).T + if_1 @ (states < 0).T


def likeliest(layout, noise, readouts):
    states = layout.encode(ref.states(layout.K))
    return states[log_likelihoods(noise, readouts, states).argmax(axis=1)]


def success(readouts, sent, layout, decoder="nearest", **options):
    out = pl.decode(readouts, decoder, layout=layout, **options)
    return (out.valid & (out.physical == sent).all(axis=1)).mean()
