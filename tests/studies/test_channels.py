"""The channels study, against closed forms and enumeration."""

import numpy as np
import pytest
import reference as ref
from scipy import stats

from paritylab.encodings.channels import BinarySymmetric, Gaussian, decode_repetition, random_spins
from paritylab.encodings.triangle import Triangle
from paritylab.studies.channels.posterior import exact_marginals, sampled_marginals


@pytest.mark.parametrize("channel", [BinarySymmetric(0.3), Gaussian(1.5)])
@pytest.mark.parametrize("copies", [1, 4, 7])
def test_the_repetition_code_meets_its_closed_form(channel, copies):
    generator = np.random.default_rng(copies)
    sent = random_spins(generator, 50_000, 1)
    ratios = channel.log_likelihood_ratios(channel.send(sent.repeat(copies, axis=1), generator))
    wrong = (decode_repetition(ratios) != sent[:, 0]).sum()
    assert stats.binomtest(wrong, 50_000, channel.repetition_failure(copies)).pvalue > 1e-4
    # Only true ratios make tanh(K) the mean of the sent spin.
    assert abs((ratios * (sent - np.tanh(ratios))).mean()) < 0.01


def test_posterior_marginals():
    ratios = np.random.default_rng(0).normal(0, 0.5, (10, 10))
    code = ref.encode(ref.states(5))
    weights = np.exp(ratios @ code.T / 0.8)
    expected = weights @ code / weights.sum(axis=1, keepdims=True)
    assert np.allclose(exact_marginals(Triangle(5), ratios, 0.8), expected)
    assert np.abs(sampled_marginals(Triangle(5), ratios, 0.8, 0) - expected).mean() < 0.04
    for found in (
        exact_marginals(Triangle(5), ratios, 0),
        sampled_marginals(Triangle(5), ratios, 0, 0),
    ):
        assert np.array_equal(found, code[weights.argmax(axis=1)])
