"""Time two calls side by side, and print their ratio against a bar."""

import time
from collections.abc import Callable
from statistics import median

ROUNDS = 7
# A timed call returns how many units of work it did.
Work = Callable[[], float]


def _seconds_a_unit(work: Work) -> float:
    start = time.perf_counter()
    units = work()
    return (time.perf_counter() - start) / units


def short(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def header() -> None:
    print("| work | ours, ns | beside, ns | ratio (range) | must | goal | |")
    print("| --- | --- | --- | --- | --- | --- | --- |")


def compare(
    name: str,
    ours: Work,
    peer: Work,
    must: float,
    goal: float,
    at_most: bool = False,
    repeats: int = ROUNDS,
) -> None:
    """Warm both up and time them in turn. The ratio is the median of the rounds' ratios."""
    ours(), peer()
    rounds = [(_seconds_a_unit(ours), _seconds_a_unit(peer)) for _ in range(repeats)]
    ratios = [a / b if at_most else b / a for a, b in rounds]
    ratio, sign = median(ratios), -1 if at_most else 1
    status = (
        "goal" if sign * ratio >= sign * goal else "met" if sign * ratio >= sign * must else "SHORT"
    )
    mine, theirs = (median(column) * 1e9 for column in zip(*rounds, strict=True))
    bound, span = "≤ " if at_most else "", f"{short(min(ratios))}–{short(max(ratios))}"
    print(
        f"| {name} | {mine:,.1f} | {theirs:,.1f} | {short(ratio)}× ({span}) "
        f"| {bound}{must:g}× | {bound}{goal:g}× | {status} |",
        flush=True,
    )
