"""Have ParityOS save random mappings and decode shots. Usage: VERSION FOLDER. Offline.

A mapping has logical spins that no term holds, symmetries, signs, side conditions and, in version
3, partial encodings. It is built by enumeration, with none of paritylab's algebra.
"""

import json
import math
import random
import sys
from itertools import combinations, product
from typing import NamedTuple

LOGICAL = range(1, 7)


class Mapping(NamedTuple):
    """Each entry is a list of qubits and a sign. ``states`` are the allowed logical ones."""

    encoding: dict
    decoding: dict
    checks: list
    partial: list
    states: list


def value(entry, state):
    return entry[1] * math.prod(state[qubit] for qubit in entry[0])


def subsets(items):
    return (list(own) for size in range(len(items) + 1) for own in combinations(items, size))


def generated(seed):
    generator = random.Random(seed)
    sizes, used = (2,) if seed % 2 else (1, 2, 3), LOGICAL[: 5 + seed % 3 % 2]
    terms = generator.sample([own for n in sizes for own in combinations(used, n)], 9)
    encoding = {divmod(n, 3): (own, generator.choice([1, -1])) for n, own in enumerate(terms)}
    states = [dict(zip(LOGICAL, Z, strict=True)) for Z in product([1, -1], repeat=6)]
    generator.shuffle(states)
    for _ in range(seed // 2 % 3):
        side = [v for term in generator.sample(terms, generator.choice([1, 2])) for v in term], 1
        states = [state for state in states if value(side, state) == value(side, states[0])]
    shots = [{q: value(own, state) for q, own in encoding.items()} for state in states]
    checks, basis = [], []
    for qubit in encoding:  # It follows from earlier qubits, or it is a new one.
        for own in subsets(basis):
            if len(signs := {value(([*own, qubit], 1), shot) for shot in shots}) == 1:
                checks.append(([*own, qubit], signs.pop()))
                break
        else:
            basis.append(qubit)
    # Of the logical states with the same shot, keep those that random further choices allow.
    kept = list(zip(states, shots, strict=True))
    for v in generator.sample(LOGICAL, 6):
        fewer = [pair for pair in kept if pair[0][v] == kept[0][0][v]]
        if len({str(shot) for _, shot in fewer}) == 2 ** len(basis):
            kept = fewer
    entries = [(own, sign) for own in subsets(basis) for sign in (1, -1)]
    decoding = {
        v: next(e for e in entries if all(value(e, shot) == state[v] for state, shot in kept))
        for v in LOGICAL
    }
    pairs = [
        (list(own), set(encoding[own[0]][0]) ^ set(encoding[own[1]][0]))
        for own in combinations(encoding, 2)
    ]
    pairs = [(own, term) for own, term in pairs if tuple(sorted(term)) not in terms][:2]
    partial = [(own, (sorted(term), math.prod(encoding[q][1] for q in own))) for own, term in pairs]
    return Mapping(encoding, decoding, checks, partial, states)


def version_2(mapping, path):
    from parityos import ParityOSOutput, ProblemRepresentation, Qubit
    from parityos.base.constraints import EqualityConstraint
    from parityos.encodings.mappings import Mappings, ParityMap

    def qubits(labels):
        return frozenset(map(Qubit, labels))

    constraints = [EqualityConstraint(qubits(own), sign) for own, sign in mapping.checks]
    held = [*(qubits([q]) for q in mapping.encoding), *(qubits(own) for own, _ in mapping.partial)]
    maps = (
        {Qubit(q): ParityMap(qubits(own), sign) for q, (own, sign) in entries.items()}
        for entries in (mapping.encoding, mapping.decoding)
    )
    problem = ProblemRepresentation(held, [1.0] * len(held), constraints)
    output = ParityOSOutput(problem, Mappings(*maps))
    output.save(path)
    return lambda shot: [
        [state[Qubit(v)] for v in LOGICAL]
        for state in output.decode({Qubit(q): value for q, value in shot.items()})
    ]


def version_3(mapping, path):
    from parityos.bits import get_q
    from parityos.encodings.parity_decoder import ParityStateDecoder
    from parityos.encodings.parity_mapping import OperatorToProduct, ParityMapping, ProductToProduct
    from parityos.operators.elementary_operator import Z
    from parityos.operators.operator_product import OperatorProduct
    from parityos.optimization.constraint import ProductConstraint
    from parityos.states.pauli_state import PauliBasisState
    from parityos.utils.io_utils import FAST_SERIALIZER, json_dump
    from parityos.utils.misc_utils import Parity

    def operators(labels):
        return OperatorProduct([Z(get_q(label)) for label in labels])

    def signed(entry):
        return operators(entry[0]), Parity(entry[1] < 0)

    saved = ParityMapping(
        [OperatorToProduct(Z(get_q(q)), *signed(own)) for q, own in mapping.encoding.items()],
        [OperatorToProduct(Z(get_q(v)), *signed(own)) for v, own in mapping.decoding.items()],
        [ProductConstraint(*signed(check)) for check in mapping.checks],
        [ProductToProduct(operators(own), *signed(term)) for own, term in mapping.partial],
    )
    json_dump(saved, path, FAST_SERIALIZER)
    return lambda shot: [
        [1 - 2 * state.qubit_to_value[get_q(v)] for v in LOGICAL]
        for state in ParityStateDecoder(saved).decode(
            PauliBasisState.from_qubit_to_value({get_q(q): value < 0 for q, value in shot.items()})
        )
    ]


if __name__ == "__main__":
    save, cases = {"2": version_2, "3": version_3}[sys.argv[1]], []
    for seed in range(18):
        mapping, generator = generated(seed), random.Random(seed)
        decode, shots = save(mapping, f"{sys.argv[2]}/{seed}.json"), []
        for case in range(9):
            state = generator.choice(mapping.states)
            shots.append({q: value(own, state) for q, own in mapping.encoding.items()})
            for qubit in generator.sample(list(mapping.encoding), case % 3):
                shots[-1][qubit] *= -1
        terms = [own for own, _ in (*mapping.encoding.values(), *(t for _, t in mapping.partial))]
        cases.append(
            {
                "shots": [list(shot.values()) for shot in shots],
                "answers": list(map(decode, shots)),
                "states": [list(state.values()) for state in mapping.states],
                "terms": terms,
            }
        )
    print(json.dumps(cases))
