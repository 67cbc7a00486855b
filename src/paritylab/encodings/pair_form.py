"""A Hamiltonian's checks as pair terms, with ancillas, for hardware that has only pairs."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from paritylab.encodings.hamiltonian import ABSENT, Hamiltonian
from paritylab.problems.terms import Term


class PairForm:
    """``terms`` has at most two spins each. Spins from ``hamiltonian.size`` on are ancillas.

    At its lowest over the ancillas it equals the Hamiltonian, on every state.
    """

    def __init__(self, hamiltonian: Hamiltonian) -> None:
        self.size = hamiltonian.size
        self.terms: dict[Term, float] = defaultdict(float, {(): hamiltonian.offset})
        members, values = hamiltonian.members.tolist(), hamiltonian.coefficients.tolist()
        for row, value in zip(members, values, strict=True):
            spins = [spin for spin in row if spin != ABSENT]
            if len(spins) <= 2:
                self.terms[tuple(sorted(spins))] += value
                continue
            # c·Πz is −|c|, and 2|c| more where the product has the sign of c.
            self.terms[()] -= abs(value)
            while len(spins) > 4:  # A further ancilla stands for the product of three.
                product = self._ancilla()
                self._penalise([*spins[:3], product], 1, 2 * abs(value))
                spins = [*spins[3:], product]
            self._penalise(spins, -1 if value > 0 else 1, 2 * abs(value))

    def _ancilla(self) -> int:
        self.size += 1
        return self.size - 1

    def _penalise(self, spins: Sequence[int], product: int, cost: float) -> None:
        """Add (cost/4)·(−product·z₁ + z₂ + z₃ + z₄ + 2a)², where a missing z₄ is 1.

        The four sum to ±2 if the spins have that product, and else to 0 or ±4.
        """
        parts = [((spin,), 1 if n else -product) for n, spin in enumerate(spins)]
        summands: list[tuple[Term, int]] = [
            *parts,
            *[((), 1)] * (4 - len(spins)),
            ((self._ancilla(),), 2),
        ]
        self.terms[()] += cost / 4 * sum(weight**2 for _, weight in summands)
        for (u, a), (v, b) in combinations(summands, 2):
            self.terms[tuple(sorted(u + v))] += cost / 2 * a * b
