"""The class Encoding: a problem in physical spins, ready to be sampled, decoded and stored.

``parity_encoding`` makes the parity encodings. The modules ``replicas``, ``chains`` and
``pair_form`` make the others, and the last two start from any encoding.
"""

from collections.abc import Hashable, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from paritylab.encodings.fitting import given_layout, local_terms
from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import triangle_of
from paritylab.problems.problem import Problem, checked_problem


class Encoding:
    """A problem together with the layout that holds it.

    The ``layout`` says which logical spins each physical spin stands for, and must be fitted to the
    ``problem``. The problem is None for shots that came without one. By default, each term of the
    problem is a field on the spins that hold it. A given ``hamiltonian`` may have ancillas after
    the layout's spins, which decoders ignore.
    """

    # An encoding on a chip sets the encoding that went into chains, the chains and the chip's size.
    inner: "Encoding | None" = None
    chains: dict[Hashable, list[int]] | None = None
    chip_size: int | None = None

    def __init__(
        self, layout: Layout, problem: Problem | None = None, hamiltonian: Hamiltonian | None = None
    ) -> None:
        self.layout = layout
        self.problem = problem
        self._given = hamiltonian
        self.size = (hamiltonian or layout).size

    def standing_for(self, problem: Problem) -> "Encoding":
        """Keep the Hamiltonian, but decode as this problem, which differs only in its unit."""
        other = copy(self)
        other.problem = problem
        other._given = self.hamiltonian
        return other

    @property
    def qubit_names(self) -> Sequence[Hashable]:
        """The name by which a user knows each physical spin."""
        return self.layout.labels

    def broken(self, words: np.ndarray) -> np.ndarray:
        """Mark the ``chains`` whose qubits disagree in each packed readout, as (reads, chains)."""
        return np.zeros((len(words), 0), np.bool_)

    @property
    def own_layout(self) -> Layout | None:
        """The layout, or None for the usual triangle, which files and the interface leave out."""
        return self.layout.if_explicit

    @property
    def restricted_problem(self) -> Problem | None:
        """The problem with the layout's side conditions put in. Searches use this form."""
        return self.problem and self.layout.conditions.in_problem(self.problem)

    @cached_property
    def hamiltonian(self) -> Hamiltonian:
        """The paper's Eq. 20. On a code state, H_loc is the problem's energy and H_pen is zero."""
        if self._given:
            return self._given
        layout = self.layout
        problem = checked_problem(self.restricted_problem)
        name = f"{layout.seed_name} {problem.digest} {{beta!r}} {{gamma!r}}"
        return Hamiltonian.of(layout, *local_terms(layout, problem), problem.offset, name)


def parity_encoding(problem: Problem, layout: Layout | str | None = None) -> Encoding:
    """Encode a problem on a user's ``layout``, or by default on the full triangle."""
    problem = checked_problem(problem)
    return Encoding(
        triangle_of(problem) if layout is None else given_layout(layout, problem), problem
    )
