"""The QAOA circuit, against the exponentials that it stands for."""

import networkx as nx
import numpy as np
import pytest
import reference as ref
from qiskit.quantum_info import Statevector

import paritylab as pl
from paritylab.qiskit import qaoa_circuit

RING = pl.Problem.from_terms({(n, (n + 1) % 5): n - 1.5 for n in range(5)} | {(): 0.7})
CUBIC = pl.Problem.from_terms(
    {(0, 1, 2): 1, (0, 1): -2, (2,): 0.3, (1, 3): 1, (0, 2, 3): 0.5, (4,): 1}
)


def signed(layout):
    signs = np.resize([1, -1, -1], layout.size)
    return pl.Layout(layout.terms, signs=signs, checks=layout.checks, positions=layout.positions)


@pytest.mark.parametrize("problem", [RING, CUBIC, pl.Problem.random(4, fields=True)])
def test_its_state_is_that_of_the_exponentials(problem):
    layout = signed(pl.Layout.on_grid(problem, effort=0.1))
    z = ref.states(layout.size)[:, ::-1] * layout.signs  # Qubit 0 is the lowest bit.
    local = problem.offset + sum(
        value * z[:, [n for n, own in enumerate(layout.terms) if own == term]].mean(axis=1)
        for term, value in problem.terms.items()
    )
    violated = sum(z[:, list(check)].prod(axis=1) < 0 for check in layout.checks)
    angles = np.random.default_rng(0).uniform(-1, 1, (3, 2))
    psi, index = np.full(len(z), len(z) ** -0.5, complex), np.arange(len(z))
    for beta, gamma, omega in angles.T:
        psi *= np.exp(-1j * (gamma * local + omega * violated))
        for qubit in range(layout.size):
            psi = np.cos(beta) * psi - 1j * np.sin(beta) * psi[index ^ 1 << qubit]
    circuit = qaoa_circuit(problem, layout, layers=2).assign_parameters(angles.ravel())
    assert Statevector(circuit).data == pytest.approx(psi)


@pytest.mark.parametrize("nodes", [8, 40])
def test_gates_join_neighbours_and_the_depth_does_not_grow(nodes):
    problem = pl.Problem.from_terms(dict.fromkeys(nx.random_regular_graph(3, nodes, 0).edges, 1))
    layout = pl.Layout.on_grid(problem, effort=0.02)
    circuit = qaoa_circuit(problem, layout, layers=3)
    pairs = [[circuit.find_bit(q).index for q in gate.qubits] for gate in circuit.data]
    distances = [np.ptp(layout.positions[own], axis=0).sum() for own in pairs if len(own) > 1]
    assert set(distances) == {1}
    assert circuit.depth() <= 1 + 3 * 14


def test_a_layout_that_is_not_local_is_refused():
    with pytest.raises(pl.InputError, match="no positions"):
        qaoa_circuit(RING, "derived")
    with pytest.raises(pl.InputError, match="no neighbours"):
        qaoa_circuit(RING, pl.Layout(RING.terms, positions=[(0, n) for n in range(5)]))
    assert qaoa_circuit(pl.Problem.random(4), None).num_qubits == 6
