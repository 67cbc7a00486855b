"""Have ParityOS save a layout and decode shots with few errors. Usage: VERSION FILE. Offline."""

import json
import math
import random
import sys
from itertools import combinations

# A triangle over the logical spins 1 to 6, one more spin with three of them, and some signs.
TERMS = {(i, j): (i, j) for i, j in combinations(range(1, 7), 2)} | {(0, 0): (1, 2, 3)}
SIGNS = {qubit: -1 if sum(qubit) % 3 == 0 else 1 for qubit in TERMS}
CHECKS = [[(1, i), (1, j), (i, j)] for i, j in combinations(range(2, 7), 2)]
DECODING = {1: [(0, 0), (2, 3)]}
DECODING |= {v: [*DECODING[1], (1, v)] for v in range(2, 7)}


def sign(qubits):
    return math.prod(SIGNS[qubit] for qubit in qubits)


def version_2(path):
    from parityos import ParityOSOutput, ProblemRepresentation, Qubit
    from parityos.base.constraints import EqualityConstraint
    from parityos.encodings.mappings import Mappings, ParityMap

    def qubits(labels):
        return frozenset(map(Qubit, labels))

    constraints = [EqualityConstraint(qubits(check), sign(check)) for check in CHECKS]
    output = ParityOSOutput(
        ProblemRepresentation([qubits([q]) for q in TERMS], [1.0] * len(TERMS), constraints),
        Mappings(
            {Qubit(q): ParityMap(qubits(term), SIGNS[q]) for q, term in TERMS.items()},
            {Qubit(v): ParityMap(qubits(own), sign(own)) for v, own in DECODING.items()},
        ),
    )
    output.save(path)
    return lambda shot: [
        [state[Qubit(v)] for v in DECODING]
        for state in output.decode({Qubit(q): value for q, value in shot.items()})
    ]


def version_3(path):
    from parityos.bits import get_q
    from parityos.encodings.parity_decoder import ParityStateDecoder
    from parityos.encodings.parity_mapping import OperatorToProduct, ParityMapping
    from parityos.operators.elementary_operator import Z
    from parityos.operators.operator_product import OperatorProduct
    from parityos.optimization.constraint import ProductConstraint
    from parityos.states.pauli_state import PauliBasisState
    from parityos.utils.io_utils import FAST_SERIALIZER, json_dump
    from parityos.utils.misc_utils import Parity

    def product(labels):
        return OperatorProduct([Z(get_q(label)) for label in labels])

    def entry(source, target, value):
        return OperatorToProduct(Z(get_q(source)), product(target), Parity(value < 0))

    mapping = ParityMapping(
        [entry(q, term, SIGNS[q]) for q, term in TERMS.items()],
        [entry(v, own, sign(own)) for v, own in DECODING.items()],
        [ProductConstraint(product(check), Parity(sign(check) < 0)) for check in CHECKS],
    )
    json_dump(mapping, path, FAST_SERIALIZER)
    return lambda shot: [
        [1 - 2 * state.qubit_to_value[get_q(v)] for v in DECODING]
        for state in ParityStateDecoder(mapping).decode(
            PauliBasisState.from_qubit_to_value({get_q(q): value < 0 for q, value in shot.items()})
        )
    ]


if __name__ == "__main__":
    decode = {"2": version_2, "3": version_3}[sys.argv[1]](sys.argv[2])
    generator, cases = random.Random(0), []
    for case in range(30):
        Z = {v: generator.choice([-1, 1]) for v in DECODING}
        shot = {q: SIGNS[q] * math.prod(Z[v] for v in term) for q, term in TERMS.items()}
        for qubit in generator.sample(list(TERMS), case % 3):
            shot[qubit] *= -1
        cases.append({"qubits": list(shot), "values": list(shot.values()), "answers": decode(shot)})
    print(json.dumps(cases))
