"""Make the files of this folder with Qiskit Aer: `python simulate.py`.

One round of QAOA for the max-cut of prism.rudy is encoded in the triangle of 15 qubits. The circuit
runs on a simulated chip of 18 qubits, whose gates are perfect and whose readout is poor.
"""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.transpiler import CouplingMap
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError

import paritylab as pl

ROWS, COLUMNS, STUCK_SPIN = 3, 6, 7


def encoded_qaoa(problem: pl.Problem, gamma: float = 0.6, beta: float = -0.35) -> QuantumCircuit:
    """Run QAOA on the triangle's first row, with variable 0 at +1, and then encode the result."""
    pairs = list(combinations(range(problem.K), 2))
    circuit, row = QuantumCircuit(len(pairs)), range(problem.K - 1)
    circuit.h(row)
    for i, j in pairs:
        if angle := 2 * gamma * problem.J[i, j]:
            circuit.rzz(angle, i - 1, j - 1) if i else circuit.rz(angle, j - 1)
    circuit.rx(2 * beta, row)
    for qubit, (i, j) in enumerate(pairs):
        if i:
            circuit.cx([i - 1, j - 1], qubit)
    return circuit


def properties(rates: np.ndarray) -> dict[str, object]:
    """Describe the chip as Qiskit's BackendProperties do."""
    names = "prob_meas1_prep0", "prob_meas0_prep1"
    qubits = [
        [{"name": name, "unit": "", "value": rate} for name, rate in zip(names, own, strict=True)]
        for own in rates.tolist()
    ]
    return {"backend_name": "simulated", "qubits": qubits}


if __name__ == "__main__":
    problem = pl.read_problem(Path(__file__).with_name("prism.rudy"), "rudy")
    chip = CouplingMap.from_grid(ROWS, COLUMNS)
    routed = transpile(encoded_qaoa(problem), coupling_map=chip, seed_transpiler=0)
    final_layout = routed.layout.final_index_layout()
    routed.measure_all()

    generator = np.random.default_rng(0)
    rates = generator.uniform([0.01, 0.05], [0.06, 0.4], (chip.size(), 2)).round(3)
    rates[final_layout[STUCK_SPIN]] = 0, 1
    model = NoiseModel()
    for qubit, (up, down) in enumerate(rates):
        model.add_readout_error(ReadoutError([[1 - up, up], [down, 1 - down]]), [qubit])
    job = AerSimulator(noise_model=model).run(routed, shots=1500, seed_simulator=0)

    Path("counts.json").write_text(json.dumps(dict(sorted(job.result().get_counts().items()))))
    Path("calibration.json").write_text(json.dumps(properties(rates)))
    Path("final-layout.json").write_text(json.dumps(final_layout))
