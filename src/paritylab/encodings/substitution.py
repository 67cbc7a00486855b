"""Replace logical spins by signed products of others, for side conditions and decoding maps."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paritylab.problems.constraints import parity_constraint
from paritylab.problems.model import Model
from paritylab.problems.problem import Problem
from paritylab.problems.terms import Term, spin_terms
from paritylab.support.errors import InputError

_LONGEST_CONDITION = 12


class Product(NamedTuple):
    """A sign times the product of some logical spins."""

    sign: int
    variables: Term

    @classmethod
    def of(cls, factors: Iterable["Product"], sign: int = 1) -> "Product":
        odd: set[int] = set()
        for factor in factors:
            sign, odd = sign * factor.sign, odd ^ set(factor.variables)
        return cls(sign, tuple(sorted(odd)))


@dataclass(frozen=True, eq=False)
class Substitution:
    """Each variable in ``products`` is replaced by its product, all at once. The others stay."""

    products: Mapping[int, Product]

    def __bool__(self) -> bool:
        return bool(self.products)

    @classmethod
    def meeting(cls, conditions: Iterable[Product]) -> "Substitution":
        """Build the substitution that makes each product +1, unless an earlier one forbids it."""
        products: dict[int, Product] = {}
        for condition in conditions:
            sign, variables = cls(products).within(condition)
            if variables:
                step = cls({variables[-1]: Product(sign, variables[:-1])})
                products = {v: step.within(own) for v, own in products.items()} | {**step.products}
        return cls(products)

    def within(self, product: Product) -> Product:
        """Apply the substitution to a product."""
        factors = (self.products.get(v, Product(1, (v,))) for v in product.variables)
        return Product.of(factors, product.sign)

    def renumbered(self, places: Mapping[int, int]) -> "Substitution":
        """Give the variables new numbers. A replaced variable with no new number is dropped."""
        return Substitution(
            {
                places[v]: Product(sign, tuple(sorted(places[u] for u in variables)))
                for v, (sign, variables) in self.products.items()
                if v in places
            }
        )

    def on_spins(self, spins: np.ndarray) -> np.ndarray:
        """Apply the substitution to logical states with shape (..., K)."""
        result = spins.copy()
        for v, (sign, variables) in self.products.items():
            result[..., v] = sign * spins[..., list(variables)].prod(axis=-1)
        return result

    def on_planes(self, planes: np.ndarray) -> np.ndarray:
        """Apply the substitution to the bit planes of logical states."""
        result = planes.copy() if self.products else planes
        for v, (sign, variables) in self.products.items():
            product = np.bitwise_xor.reduce(planes[list(variables)])
            result[v] = product if sign > 0 else ~product
        return result

    def in_problem(self, problem: Problem) -> Problem:
        """Apply the substitution to a problem. The replaced variables stay, but are in no term."""
        return _substituted(self, problem) if self.products else problem


@lru_cache(maxsize=8)
def _substituted(substitution: Substitution, problem: Problem) -> Problem:
    terms = [((), problem.offset), *problem.terms.items()]
    products = ((substitution.within(Product(1, term)), value) for term, value in terms)
    summed = spin_terms(((own.variables, own.sign * value) for own, value in products), False)
    result = Problem.over_spins(summed, problem.labels, problem.binary, problem.maximize)
    if problem.model:
        result.model = _with_conditions(problem.model, substitution)
    return result


def _with_conditions(model: Model, conditions: Substitution) -> Model:
    """Add the side conditions on the user's bits to the model's constraints."""
    constraints = dict.fromkeys(model.constraints)
    for v, (sign, variables) in conditions.products.items():
        bits = tuple(sorted((v, *variables)))
        if len(bits) > _LONGEST_CONDITION:
            raise InputError(
                f"a side condition of the layout joins {len(bits)} variables, and with constraints "
                f"the limit is {_LONGEST_CONDITION}; use a layout with shorter side conditions"
            )
        if bits[-1] < model.objective.K:
            constraints[parity_constraint(bits, sign)] = None
    return replace(model, constraints=tuple(constraints))


NO_SUBSTITUTION = Substitution({})
