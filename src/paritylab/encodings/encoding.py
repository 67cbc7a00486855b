"""A problem in an encoding: the one type that is sampled, annealed, decoded and stored.

``parity_encoding`` makes one here. The modules ``replicas``, ``chains`` and ``pair_form`` make the
others, the last two out of any encoding.
"""

from copy import copy
from functools import cached_property

from paritylab.encodings.fitting import given_layout, local_terms
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle, triangle_of
from paritylab.problems.problem import Problem, checked_problem
from paritylab.support.digest import short_hash


class Encoding:
    """The ``layout`` says what each physical spin is, and so how to get back to the logical ones.

    It must be fitted to the ``problem``, which is None for shots that came without one. Unless a
    ``hamiltonian`` is given, each term of the problem is a field on the spins that hold it. One
    that is given may have ancillas after the layout's spins, of which decoders take no notice.
    """

    def __init__(
        self, layout: Layout, problem: Problem | None = None, hamiltonian: Hamiltonian | None = None
    ) -> None:
        self.layout, self.problem, self._given = layout, problem, hamiltonian
        self.size = (hamiltonian or layout).size

    def standing_for(self, problem: Problem) -> "Encoding":
        """The same Hamiltonian, to be decoded as this problem, which differs only in its unit."""
        other = copy(self)
        other.problem, other._given = problem, self.hamiltonian
        return other

    @property
    def own_layout(self) -> Layout | None:
        """None for the usual triangle, which files and the public interface do not spell out."""
        return None if isinstance(self.layout, Triangle) else self.layout

    @property
    def restricted_problem(self) -> Problem | None:
        """The problem with the layout's side conditions put in, for whatever searches it."""
        return self.problem and self.layout.conditions.in_problem(self.problem)

    @cached_property
    def hamiltonian(self) -> Hamiltonian:
        """Eq. 20. On a code state H_loc is the problem's energy, and H_pen is zero."""
        if self._given:
            return self._given
        layout, problem, kind = self.layout, checked_problem(self.restricted_problem), "parity"
        if self.own_layout:
            kind = f"layout {layout.digest} {short_hash(repr(layout.checks))}"
        name = f"{kind} {problem.digest} {{beta!r}} {{gamma!r}}"
        return Hamiltonian.of(layout, *local_terms(layout, problem), problem.offset, name)


def parity_encoding(problem: Problem, layout: Layout | str | None = None) -> Encoding:
    """On a user's ``layout``, or else on the full triangle."""
    problem = checked_problem(problem)
    return Encoding(
        triangle_of(problem) if layout is None else given_layout(layout, problem), problem
    )
