"""The one tuner: a race among candidate settings, and a climb from one race to the next.

``compare``, ``solve`` and the studies all choose their settings with these functions. Each caller
supplies its own trials, and measures the winner afterwards on fresh ones.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

Candidate = TypeVar("Candidate")
Budget = TypeVar("Budget")


def ranking(*losses: ArrayLike) -> np.ndarray:
    """Order candidates by their first loss. Further losses break ties, and then their order."""
    return np.lexsort([np.asarray(loss) for loss in reversed(losses)])


def best_of(candidates: Sequence[Candidate], count: int, *losses: ArrayLike) -> list[Candidate]:
    """Keep the ``count`` candidates with the best ``ranking``, in their original order."""
    return [candidates[n] for n in sorted(ranking(*losses)[:count])]


def race(
    candidates: Iterable[Candidate],
    budgets: Iterable[Budget],
    survivors: Callable[[list[Candidate], Budget], list[Candidate]],
) -> list[Candidate]:
    """Hold a round for each budget, until one candidate is left. Return those that are left.

    ``survivors`` tries the remaining candidates with a budget, and returns those that go on.
    """
    remaining = list(candidates)
    for budget in budgets:
        remaining = survivors(remaining, budget)
        if len(remaining) == 1:
            break
    return remaining


def climb(start: Candidate, step: Callable[[Candidate], Candidate], most_steps: int) -> Candidate:
    """Move to the winner among a setting's neighbours, until ``step`` keeps the setting."""
    current = start
    for _ in range(most_steps):
        winner = step(current)
        if winner == current:
            return winner
        current = winner
    return current
