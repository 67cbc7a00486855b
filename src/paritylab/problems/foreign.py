"""Read the polynomial types of Qiskit, dimod and qubovert."""

from collections.abc import Sequence
from typing import Any

from paritylab.problems.terms import Term
from paritylab.support.errors import InputError

# Every type of qubovert descends from one of these. That for spins descends from the other.
_QUBOVERT = {"PUSOMatrix": "spin", "PUBOMatrix": "binary"}


def own_vartype(terms: Any) -> str | None:
    """Return "spin" or "binary" if the polynomial's type says which its variables are."""
    if (vartype := getattr(terms, "vartype", None)) is not None:
        return str(getattr(vartype, "name", vartype))
    kinds = (kind for kind in type(terms).__mro__ if kind.__module__.startswith("qubovert"))
    return next((_QUBOVERT[kind.__name__] for kind in kinds if kind.__name__ in _QUBOVERT), None)


def pauli_term(letters: str, qubits: Sequence[int] | None = None) -> Term:
    """List the qubits that have a Z. By default qubit 0 is the last letter, as in Qiskit."""
    if others := set(letters) - set("IZ"):
        raise InputError(
            f"the term {letters[:80]} holds {min(others)}, and a classical problem has only I and "
            "Z; give the cost operator alone"
        )
    qubits = range(len(letters))[::-1] if qubits is None else qubits
    return tuple(sorted(q for q, letter in zip(qubits, letters, strict=True) if letter == "Z"))


def is_operator(value: Any) -> bool:
    return hasattr(value, "paulis") and hasattr(value, "to_list")


def operator_terms(operator: Any) -> dict[Term, float]:
    """Return the terms of a SparsePauliOp."""
    terms: dict[Term, float] = {}
    for letters, coefficient in operator.to_list():
        term = pauli_term(letters)
        try:
            value = complex(coefficient)
        except (TypeError, RuntimeError):
            raise InputError(f"the term {letters[:80]} has a parameter; assign it first") from None
        if abs(value.imag) > 1e-12 * abs(value.real):
            raise InputError(f"the term {letters[:80]} is {value}; it must be a real number")
        terms[term] = terms.get(term, 0.0) + value.real
    return terms
