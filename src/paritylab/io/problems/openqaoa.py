"""Read the JSON of an OpenQAOA problem: lists of ``terms`` and ``weights``, over ``n`` spins."""

from collections.abc import Hashable

from paritylab.io.problems.polynomial_files import Polynomial
from paritylab.io.problems.printed import real
from paritylab.io.problems.source import Source
from paritylab.io.text.literals import parse_literal
from paritylab.problems.terms import MAX_VARIABLES
from paritylab.support.errors import InputError

_CURE = "save the problem with json.dump(qubo.asdict(), file)"


def read_openqaoa(source: Source) -> Polynomial:
    path = source.path
    data = parse_literal(source.path, source.text)
    data = data if isinstance(data, dict) else {}
    listed, weights = data.get("terms"), data.get("weights")
    if not isinstance(listed, list) or not isinstance(weights, list) or len(listed) != len(weights):
        raise InputError(f"{path} lacks the equally long lists terms and weights; {_CURE}")
    size = data.get("n", MAX_VARIABLES)
    if type(size) is not int or not 1 <= size <= MAX_VARIABLES:
        raise InputError(f"{path}, key n: it must be a whole number from 1 to {MAX_VARIABLES}")
    terms: list[tuple[tuple[Hashable, ...], float]] = []
    largest = 0
    for n, (term, weight) in enumerate(zip(listed, weights, strict=True)):
        if not isinstance(term, list) or not all(type(v) is int and 0 <= v < size for v in term):
            raise InputError(
                f"{path}, key terms[{n}]: {str(term)[:40]} is no list of spins from 0 to "
                f"{size - 1}; {_CURE}"
            )
        terms.append((tuple(term), real(path, f"weights[{n}]", weight)))
        largest = max([largest, *term])
    terms.append(((), real(path, "constant", data.get("constant", 0))))
    return Polynomial(path, terms, binary=False, labels=range(data.get("n", largest + 1)))
