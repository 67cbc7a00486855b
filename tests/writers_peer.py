"""Have Cirq, pytket, Braket, qubovert, SymPy and bqpjson write files. Usage: FOLDER. Offline.

It prints what the files should give, as JSON.
"""

import json
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import bqpjson
import cirq
import numpy as np
import qubovert
import sympy
from braket.task_result import analog_hamiltonian_simulation_task_result_v1 as atoms
from pytket import Bit
from pytket.backends.backendresult import BackendResult
from pytket.utils.outcomearray import OutcomeArray

import paritylab as pl

FOLDER = Path(sys.argv[1])
# Fifteen spins, so that a shot is longer than a byte and q(10) comes after q(9).
BITS = np.random.default_rng(0).integers(0, 2, (7, 15)).astype(np.int8)
EMPTY = np.random.default_rng(1).random(BITS.shape) < 0.1


def write(name, content):
    (FOLDER / name).write_text(content if isinstance(content, str) else json.dumps(content))


def write_cirq():
    qubits, turned = cirq.LineQubit.range(15), range(14, -1, -1)
    for name, records in {
        "one-key": {"m": BITS},
        "two-keys": {"m10": BITS[:, 4:], "m9": BITS[:, :4]},
        "each": {cirq.measurement_key_name(cirq.measure(qubits[n])): BITS[:, [n]] for n in turned},
        "turned": {cirq.measurement_key_name(cirq.measure(*qubits[::-1])): BITS[:, ::-1]},
    }.items():
        result = cirq.ResultDict(params=cirq.ParamResolver({}), measurements=records)
        write(f"cirq-{name}.json", cirq.to_json(result))
        write(f"cirq-{name}.txt", f"{result}\n")
    write("sweep.json", cirq.to_json([result, result]))
    write("repr.txt", repr(result))
    twice = cirq.Circuit(cirq.measure(*qubits[:3], key="m"), cirq.measure(*qubits[:3], key="m"))
    result = cirq.Simulator(seed=0).run(twice, repetitions=2)
    write("twice.json", cirq.to_json(result))
    write("twice.txt", str(result))


def write_pytket():
    order = np.random.default_rng(2).permutation(15)
    bits = [Bit("a", int(n)) if n < 12 else Bit("b", int(n - 12)) for n in order]
    shots = BackendResult(c_bits=bits, shots=OutcomeArray.from_readouts(BITS[:, order]))
    assert np.array_equal(shots.get_shots(), BITS)
    outcomes = Counter(OutcomeArray.from_readouts([row]) for row in BITS[:, order])
    write("pytket-shots.json", shots.to_dict())
    write("pytket-counts.json", BackendResult(c_bits=bits, counts=outcomes).to_dict())
    write("pytket-counts.txt", str(shots.get_counts()))
    write("pytket-keys.json", {str(tuple(map(int, k))): n for k, n in shots.get_counts().items()})


def write_atoms():
    def shot(status, before, after):
        return atoms.AnalogHamiltonianSimulationShotMeasurement(
            shotMetadata={"shotStatus": status},
            shotResult={"preSequence": before, "postSequence": after},
        ).dict()

    filled, ground = (~EMPTY).astype(int).tolist(), ((BITS == 0) & ~EMPTY).astype(int).tolist()
    shots = [shot("Success", *both) for both in zip(filled, ground, strict=True)]
    write("atoms.json", {"measurements": [shot("Failure", None, None), *shots]})


def qubovert_errors():
    """For each type, how far our objective is from its own value, at worst."""
    errors = {}
    for kind in (
        *(qubovert.QUBO, qubovert.PUBO, qubovert.PCBO, qubovert.utils.QUBOMatrix),
        *(qubovert.QUSO, qubovert.PUSO, qubovert.PCSO, qubovert.utils.PUSOMatrix),
    ):
        model = kind({(0,): -1, (0, 1): 3, (1, 2): -2, (): 0.5})
        problem = pl.Problem.from_terms(model)
        assert problem.binary == ("BO" in kind.__name__)
        errors[kind.__name__] = max(
            abs(problem.objective(Z) - model.value(problem.assignment(Z)))
            for Z in product([1, -1], repeat=3)
        )
    return errors


def problem_values():
    """Each problem's values on bits 000, 001, 010 and so on."""
    states, x = list(product([0, 1], repeat=3)), sympy.symbols("x0:3")
    polynomial = sympy.expand((x[0] + 2 * x[1] - x[2] / 2 - 1) ** 3)
    write("sympy.terms", str(polynomial))
    model = qubovert.PUBO({(0, 1, 2): 2, (0,): -1, (1, 2): 0.5, (): 3})
    write("qubovert.terms", model.pretty_str())
    data = {
        **{"version": "1.0.0", "id": 0, "metadata": {}, "variable_ids": [3, 5, 9]},
        **{"variable_domain": "boolean", "scale": 2.5, "offset": -1.0},
        "linear_terms": [{"id": 9, "coeff": 0.5}],
        "quadratic_terms": [{"id_tail": 3, "id_head": v, "coeff": 4.0 - v} for v in (5, 9)],
    }
    write("bqp.json", data)
    data["solutions"] = [
        {"id": n, "assignment": [{"id": v, "value": b} for v, b in zip((3, 5, 9), s, strict=True)]}
        for n, s in enumerate(states)
    ]
    return {
        "sympy.terms": [float(polynomial.subs(zip(x, s, strict=True))) for s in states],
        "qubovert.terms": [model.value(s) for s in states],
        "bqp.json": bqpjson.evaluate(data),
    }


if __name__ == "__main__":
    write_cirq()
    write_pytket()
    write_atoms()
    facts = {"bits": BITS.tolist(), "empty": EMPTY.tolist(), "qubovert": qubovert_errors()}
    print(json.dumps(facts | {"values": problem_values()}))
