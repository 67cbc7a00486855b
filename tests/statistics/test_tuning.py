"""The tuner that `compare`, `solve` and the studies share."""

from paritylab.statistics.tuning import best_of, climb, race


def test_later_losses_break_ties_and_the_best_keep_their_order():
    assert best_of("abcd", 2, [1, 0, 1, 1], [5, 9, 4, 4]) == ["b", "c"]


def test_a_race_stops_as_soon_as_one_candidate_is_left():
    budgets = []

    def better_half(candidates, budget):
        budgets.append(budget)
        return best_of(candidates, len(candidates) // 2, [abs(own - 5) for own in candidates])

    assert race(range(8), [10, 20, 40, 80], better_half) == [5]
    assert budgets == [10, 20, 40]


def test_a_climb_ends_at_a_local_optimum_or_after_its_steps():
    def best_neighbour(place):
        return min((place, place - 1, place + 1), key=lambda own: abs(own - 5))

    assert climb(0, best_neighbour, 100) == 5
    assert climb(0, best_neighbour, 3) == 3
