"""Read Pauli strings of I and Z with their coefficients, typed or as Qiskit prints them."""

import re
from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from paritylab.io.problems.polynomial_files import Polynomial
from paritylab.io.problems.printed import real
from paritylab.io.problems.source import Source
from paritylab.io.problems.typed_terms import typed_terms
from paritylab.io.text.cells import fault
from paritylab.io.text.literals import PREAMBLE, parse_literal
from paritylab.problems.foreign import pauli_term
from paritylab.problems.problem import check_size
from paritylab.support.errors import InputError

_NUMBER = r"(?:\d++\.?+\d*+|\.\d++)(?:e[-+]?\d++)?+"
_COMPLEX = re.compile(
    rf"(?P<open>(?:np\.complex\d++)?\()?(?<![\w.])(?P<real>[-+]?{_NUMBER}(?= *+[-+]))?"
    rf"(?(real) *+)(?P<imaginary>[-+]?{_NUMBER})j(?(open)\))"
)
_OPERATOR = re.compile(rf"({PREAMBLE})(?:\w++\s*+=\s*+)?\(?SparsePauliOp(?:\.from_\w++)?\(")
# Qiskit's to_ising() gives an operator and an offset, which is printed after it.
_OFFSET = re.compile(rf"(?<=\)),?\s*+(?:np\.float\d++\()?([-+]?{_NUMBER})\)?\)?\s*+\Z")
_DATA = re.compile(rf"{PREAMBLE}(?:\{{|[\[(]\s*+[\[(])")
_FACTOR = re.compile(r"([IXYZ])_?[(\[]?(\d{1,9})[)\]]?", re.IGNORECASE)
# OpenFermion and PennyLane put a product in brackets.
_PRODUCT = re.compile(r"(?<!\w)\[((?:[IXYZ]\d++ ?)*+)\]|\(((?:[IXYZ]\(\d++\)(?: @ )?)++)\)")
_WANTED = 'Pauli strings with their coefficients are needed, such as [["IZZ", 1.0], ["ZIZ", -0.5]]'


class _PauliTerm(NamedTuple):
    """One Pauli term. If ``qubits`` is not given, there is a letter for every qubit."""

    place: str
    letters: str
    qubits: list[int] | None
    value: float


def _with_real_numbers(path: str | Path, text: str) -> str:
    def real_part(found: re.Match[str]) -> str:
        if abs(float(found["imaginary"])) > 1e-12 * abs(float(found["real"] or 0)):
            line = 1 + text.count("\n", 0, found.start())
            raise fault(path, line, f"{found[0][:40]} is complex; a coefficient must be real")
        return found["real"] or "0"

    return _COMPLEX.sub(real_part, text) if "j" in text else text


def _entries(data: Any) -> Iterator[Any]:
    """Yield the terms of printed data. SparsePauliOp prints its coefficients separately."""
    if isinstance(data, dict):
        return iter(data.items())
    match data:
        case tuple([list([str(), *_]) as words, list(values)]) if len(words) == len(values):
            return zip(words, values, strict=True)
        case tuple([inner]):
            return _entries(inner)
    return iter(data if isinstance(data, list | tuple) else [data])


def _printed(path: str | Path, text: str) -> Iterator[_PauliTerm]:
    for n, entry in enumerate(_entries(parse_literal(path, text)), 1):
        match entry:
            case [str(letters), value]:
                yield _PauliTerm(f"entry {n}", letters, None, real(path, letters, value))
            case [str(letters), [*qubits], value] if len(qubits) == len(letters) and all(
                type(qubit) is int and qubit >= 0 for qubit in qubits
            ):
                yield _PauliTerm(f"entry {n}", letters, qubits, real(path, letters, value))
            case _:
                raise InputError(f"{path}, entry {n}: {str(entry)[:40]} is no term; {_WANTED}")


def _typed(path: str | Path, text: str) -> Iterator[_PauliTerm]:
    """Yield typed terms, each of which is one string or has factors such as Z0 Z3."""
    for line, words, value in typed_terms(path, _PRODUCT.sub(r" \1\2", text)).terms:
        factors = [found for word in words if (found := _FACTOR.fullmatch(word))]
        if len(factors) == len(words):
            letters = "".join(f[1] for f in factors)
            qubits = [int(f[2]) for f in factors]
            yield _PauliTerm(f"line {line}", letters, qubits, value)
        elif len(words) == 1:
            yield _PauliTerm(f"line {line}", words[0], None, value)
        else:
            raise fault(path, line, "this is no Pauli string; write one as `IZZ 0.5`")


def read_pauli(source: Source) -> Polynomial:
    path = source.path
    text = _with_real_numbers(source.path, source.text)
    terms: list[tuple[tuple[Hashable, ...], float]] = []
    if operator := _OPERATOR.match(text):
        if offset := _OFFSET.search(text):
            terms.append(((), real(path, "offset", offset[1])))
            text = text[: offset.start()]
        text = f"{operator[1]}({text[operator.end() :].replace('coeffs=', '')}"
    else:  # One pair a line, as a loop over to_list() prints them.
        text = re.sub(r"(?m)^\(('\w++'), ([^\s(),]++)\)$", r"\1 \2", text)
    size = 0
    length = None
    for place, letters, qubits, value in (_printed if _DATA.match(text) else _typed)(path, text):
        if letters.startswith("-"):
            letters = letters[1:]
            value = -value
        try:
            if qubits is None and (length := length or len(letters)) != len(letters):
                raise InputError(
                    f"the string has {len(letters)} letters, and the first has {length}; fill "
                    "it up with I"
                )
            size = max(size, len(letters) if qubits is None else max(qubits, default=-1) + 1)
            check_size(size)
            terms.append((pauli_term(letters.upper(), qubits), value))
        except InputError as error:
            raise InputError(f"{path}, {place}: {error}") from None
    if not size:
        raise InputError(f"{path} holds no term; {_WANTED}")
    return Polynomial(path, terms, binary=False, labels=range(size))
