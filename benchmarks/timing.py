"""Time two calls side by side, print their ratio, and draw the ratios of a whole run."""

import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

from paritylab.plotting import style

ROUNDS = 7
# A timed call returns how many units of work it did.
Work = Callable[[], float]


class Lead(NamedTuple):
    """How many times as fast as the ``peer`` we are: the median of the rounds, and their range."""

    work: str
    peer: str
    ratio: float
    low: float
    high: float


LEADS: list[Lead] = []


def _seconds_a_unit(work: Work) -> float:
    start = time.perf_counter()
    units = work()
    return (time.perf_counter() - start) / units


def short(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def header() -> None:
    print("| work | ours, ns | beside, ns | their time over ours (range) |")
    print("| --- | --- | --- | --- |")


def compare(name: str, ours: Work, peer: Work, repeats: int = ROUNDS) -> None:
    """Warm both up and time them in turn. A name such as "work, beside peer" is drawn too."""
    ours(), peer()
    rounds = [(_seconds_a_unit(ours), _seconds_a_unit(peer)) for _ in range(repeats)]
    ratios = [b / a for a, b in rounds]
    ratio, low, high = median(ratios), min(ratios), max(ratios)
    mine, theirs = (median(column) * 1e9 for column in zip(*rounds, strict=True))
    span = f"{short(low)}–{short(high)}"
    print(f"| {name} | {mine:,.1f} | {theirs:,.1f} | {short(ratio)}× ({span}) |", flush=True)
    work, _, other = name.replace("`", "").partition(", beside ")
    if other:
        LEADS.append(Lead(work, other, ratio, low, high))


def draw(path: str) -> None:
    peers = list(dict.fromkeys(lead.peer for lead in LEADS))
    leads = sorted(LEADS, key=lambda lead: peers.index(lead.peer))
    with style.journal_style():
        figure, (ax,) = style.panels(1, 1, style.PAGE, 0.15 * len(leads) + 1.1)
        for y, (_, peer, ratio, low, high) in enumerate(leads):
            bar = [[ratio - low], [high - ratio]]
            ax.errorbar(
                ratio, y, xerr=bar, label=peer, linestyle="", **style.line_style(peers.index(peer))
            )
        ax.axvline(1, color="black", linewidth=0.6)
        ax.set_yticks(range(len(leads)), [lead.work for lead in leads])
        ax.set(xscale="log", xlabel="times as fast as the peer", ylim=(len(leads) - 0.5, -0.5))
        ax.grid(color="0.92")
        style.shared_legend(figure, 4)
        figure.savefig(path, dpi=150)
