"""The paper's layout, and its Hamiltonian."""

import numpy as np
import pytest
import reference as ref

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.triangle import Triangle


def test_the_layout_of_the_paper():
    layout = Triangle(14)
    assert (layout.size, len(layout.plaquettes), len(layout.all_triples)) == (91, 78, 364)
    assert (layout.plaquettes < 0).sum() == 12
    Z, readouts = ref.noisy_code_states(14, 0.1, 30, 0)
    assert layout.penalty(readouts).tolist() == [ref.violated(r) for r in readouts]
    code = pl.encode(Z)
    assert (code[:, layout.all_triples].prod(axis=-1) == 1).all()
    code[:, layout.line(4)] *= -1
    Z[:, 4] *= -1
    assert np.array_equal(code, ref.encode(Z))


@pytest.mark.parametrize("fields", [False, True])
def test_physical_energy(fields):
    problem = pl.Problem.random(5, 0, fields=fields)
    _, readouts = ref.noisy_code_states(5 + fields, 0.3, 30, 0)
    expected = [ref.physical_energy(problem.J, problem.h, 3, 2, r) for r in readouts]
    assert np.allclose(parity_encoding(problem).hamiltonian.at(3, 2).energy(readouts), expected)
