"""Build parity QAOA circuits in Qiskit. This module needs the extra ``qiskit``."""

from collections.abc import Sequence
from itertools import permutations
from typing import Any

import numpy as np

from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.layout import Layout
from paritylab.problems.problem import Problem
from paritylab.support.checks import whole
from paritylab.support.errors import InputError

try:
    from qiskit.circuit import ParameterVector, QuantumCircuit
except ModuleNotFoundError:
    raise ModuleNotFoundError("paritylab.qiskit needs Qiskit: install the extra `qiskit`") from None

__all__ = ["qaoa_circuit"]
_MOST_GATES = 10**7


def _path(term: Sequence[int], positions: np.ndarray) -> tuple[int, ...]:
    """Order the term's qubits so that each is the neighbour of the next."""
    is_local = np.ptp(positions[list(term)], axis=0).max() <= 1
    for path in permutations(term) if is_local else ():
        if (np.abs(np.diff(positions[list(path)], axis=0)).sum(axis=1) == 1).all():
            return path
    raise InputError(
        f"the qubits {tuple(term)[:8]} share a check or a term, but are no neighbours in one "
        "square; compile the problem with Layout.on_grid"
    )


def _rotate(circuit: QuantumCircuit, path: Sequence[int], angle: Any) -> None:
    """Apply exp(−i·angle·ΠZ). CNOTs move the parity of the outer qubits to the inner two."""
    if len(path) == 1:
        circuit.rz(2 * angle, path[0])
        return
    outer = [path[:2], path[:-3:-1]][: len(path) - 2]
    for pair in outer:
        circuit.cx(*pair)
    circuit.rzz(2 * angle, *(path[1:3] if outer else path))
    for pair in outer:
        circuit.cx(*pair)


def qaoa_circuit(problem: Problem, layout: Layout | str | None, layers: int = 1) -> QuantumCircuit:
    """Build the parity QAOA circuit of a problem, with gates only between neighbours on the grid.

    The circuit starts from ``|+⟩``. Each layer applies exp(−iγH_loc), exp(−iΩH_pen) and then
    exp(−iβΣX). Squares that do not touch are treated at the same time, so a layer has a depth of at
    most 14.

    Parameters
    ----------
    problem
        The problem to encode.
    layout
        A layout with positions, as from ``Layout.on_grid``; "grid" to compile one; or None for the
        full triangle.
    layers
        The number of layers, 1 by default.

    Returns
    -------
    qiskit.QuantumCircuit
        A circuit without measurements, in which qubit n is spin n of the layout. Read its counts
        with ``bit_order="qiskit"``. The angles are unbound, in the vectors ``beta``, ``gamma`` and
        ``omega``, which Qiskit lists in that order.

    Raises
    ------
    InputError
        If the layout has no positions, or a check does not lie within one square.

    Examples
    --------
    >>> from paritylab.qiskit import qaoa_circuit
    >>> circuit = qaoa_circuit(pl.Problem.random(4), "grid", layers=2)
    >>> circuit.num_qubits, circuit.num_parameters
    (6, 6)
    """
    H = parity_encoding(problem, layout).hamiltonian
    positions = H.layout.positions
    layers = whole("layers", layers, 1, _MOST_GATES // (8 * H.size))
    if positions is None:
        raise InputError("the layout has no positions; compile the problem with Layout.on_grid")

    def turn(term: Sequence[int]) -> tuple[bool, int, int]:
        row, column = positions[list(term)].min(axis=0) % 2
        return (True, row, column) if len(term) > 1 else (False, 0, 0)

    terms = sorted(zip(H.terms.tuples(), H.local, H.penalty, strict=True), key=lambda t: turn(t[0]))
    paths = [_path(term, positions) for term, _, _ in terms]
    circuit = QuantumCircuit(H.size, name="parity_qaoa")
    circuit.h(circuit.qubits)
    vectors = (ParameterVector(name, layers) for name in ("beta", "gamma", "omega"))
    for beta, gamma, omega in zip(*vectors, strict=True):
        for path, (_, local, penalty) in zip(paths, terms, strict=True):
            _rotate(circuit, path, float(local) * gamma if local else float(penalty) * omega)
        circuit.rx(2 * beta, circuit.qubits)
        circuit.global_phase -= H.local_offset * gamma + H.penalty_offset * omega
    return circuit
