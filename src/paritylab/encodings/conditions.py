"""Turn a user's conditions, that products of spins are +1 or −1, into a substitution."""

from collections.abc import Hashable, Mapping
from numbers import Real
from typing import Any

from paritylab.encodings.substitution import NO_SUBSTITUTION, Product, Substitution
from paritylab.problems.problem import Problem
from paritylab.problems.terms import variables_in
from paritylab.support.errors import InputError
from paritylab.support.printing import first_of


def in_words(product: Product, names: Any) -> str:
    """Write a condition as an equation, with the ``names`` of the variables."""
    return f"{'·'.join(str(names[v])[:40] for v in product.variables)} = {product.sign:+}"


def equations(conditions: Substitution, names: Any) -> list[str]:
    """Write the conditions that a substitution meets, one for each variable that it replaces."""
    return [
        in_words(Product(sign, tuple(sorted((*others, v)))), names)
        for v, (sign, others) in sorted(conditions.products.items())
    ]


def _product(key: Any, value: Any, places: Mapping[Hashable, int]) -> Product:
    is_one_name = not isinstance(key, tuple | frozenset)
    names = (key,) if is_one_name else variables_in(key, "a condition")
    title = f"the condition on {key!r:.80}"
    if isinstance(value, bool) or not isinstance(value, Real) or value not in (1, -1):
        raise InputError(f"{title} has the value {value!r:.40}; a product of spins is +1 or -1")
    found = [places.get(name, places.get(str(name))) for name in names]
    if None in found:
        raise InputError(
            f"{title} names {names[found.index(None)]!r:.40}, which is no variable of the problem; "
            "give a tuple of the problem's labels"
        )
    if not found or len(set(found)) < len(found):
        raise InputError(f"{title} must name one or more different variables; correct it")
    return Product(1 if value == 1 else -1, tuple(sorted(v for v in found if v is not None)))


def _check_agreement(products: list[Product], problem: Problem) -> None:
    """Eliminate variables, and keep track of the conditions from which each row follows."""
    rows: dict[int, tuple[set[int], set[int]]] = {}
    for n, product in enumerate(products):
        variables, sources = set(product.variables), {n}
        while variables and (row := rows.get(max(variables))):
            variables, sources = variables ^ row[0], sources ^ row[1]
        if variables:
            rows[max(variables)] = variables, sources
        elif Product.of(products[k] for k in sources).sign < 0:
            named = [in_words(products[k], problem.labels) for k in sorted(sources)]
            raise InputError(
                f"these conditions contradict each other: {first_of(named, 12)}; drop or change one"
            )


def substitution_for(problem: Problem, conditions: Any) -> Substitution:
    """Check a dictionary from tuples of variables to the value of their product."""
    if conditions is None:
        return NO_SUBSTITUTION
    if not isinstance(conditions, Mapping):
        raise InputError(
            "conditions must map tuples of variables to +1 or -1, as in {('a', 'b'): -1}"
        )
    places: dict[Hashable, int] = {str(label): n for n, label in enumerate(problem.labels)}
    places |= {label: n for n, label in enumerate(problem.labels)}
    products = [_product(key, value, places) for key, value in conditions.items()]
    _check_agreement(products, problem)
    substitution = Substitution.meeting(products) if products else NO_SUBSTITUTION
    if problem.terms and not substitution.in_problem(problem).terms:
        raise InputError(
            "under these conditions every state has the same energy, so no qubit is needed; drop "
            "a condition"
        )
    return substitution
