"""Say in words what the experiment's summary shows, and no more than its intervals do."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from paritylab.comparing.comparison import CONTROL
from paritylab.statistics.intervals import Estimate
from paritylab.studies.experiment.pooling import PROBLEM, RUN, Pool
from paritylab.support.printing import counted, percent, share_with_interval

_FEW_UNITS = 10


def _in_words(share: Estimate) -> str:
    return percent(share.value) if np.isnan(share.low) else share_with_interval(*share[:3])


def _sample_size(pool: Pool) -> str:
    shots = "unknown numbers of shots" if np.isnan(pool.shots) else counted(pool.shots, "shot")
    if pool.unit == PROBLEM:
        return f"{counted(pool.problems, 'problem')} and {shots}"
    return f"{counted(len(pool.runs), 'run')} and {shots}"


def _on_the_decoders(pool: Pool) -> str:
    leader, *rivals = pool.decoders
    share = pool.share(pool.measure, leader)
    what = "a hit" if pool.measure == "hit" else "a valid state"
    size = _sample_size(pool)
    if not share.value:
        return f"No decoder gives {what} on any shot, over {size}."
    result = f"{what} on {_in_words(share)} of the shots, over {size}"
    if not rivals:
        return f"{leader} gives {result}."
    if pool.winner:
        return f"{leader} does best, with {result}."
    close = ", ".join(own for own in rivals if not pool.behind(own).high < 0)
    doubt = "These are not significantly behind it"
    if np.isnan(pool.behind(rivals[0]).high):
        doubt = "Its lead over these has no interval"
    return f"No decoder is shown to be the best. {leader} gives {result}. {doubt}: {close}."


def _on_the_control(pool: Pool) -> str:
    behind = pool.behind(CONTROL)
    control = f"the control with no device, which hits on {_in_words(pool.share('hit', CONTROL))}"
    leader = pool.decoders[0]
    if behind.high < 0:
        return f"With {leader}, these shots do better than {control}."
    if behind.low > 0:
        return f"Even with {leader}, these shots do worse than {control}."
    return f"These shots are not shown to do better or worse than {control}."


def _on_the_winners(pools: Mapping[str, Pool]) -> str:
    wins = Counter(pool.winner if len(pool.decoders) > 1 else None for pool in pools.values())
    undecided = wins.pop(None, 0)
    if not wins:
        return f"No decoder is shown to be the best at any of the {len(pools):,} settings."
    (leader, most), *others = wins.most_common()
    counts = f"{leader} does best at {most:,} of the {len(pools):,} settings"
    counts += "".join(f", {decoder} at {count:,}" for decoder, count in others)
    rest = f" At the other {undecided:,}, no decoder is shown to be the best." if undecided else ""
    return (
        f"{counts}.{rest} Each setting is judged by itself at 95%, so among many settings a winner "
        "may be due to chance."
    )


def _on_the_settings(pools: Mapping[str, Pool]) -> str:
    """Name the best setting only if intervals that hold for all rows at once set it apart."""
    rows = sum(len(pool.decoders) for pool in pools.values())
    leading = {name: pool.share("hit", pool.decoders[0]) for name, pool in pools.items()}
    best = max(leading, key=lambda name: leading[name].value)
    if not leading[best].value:
        return "No setting gives a hit."
    decoder = pools[best].decoders[0]
    rivals = ((pool, own) for name, pool in pools.items() if name != best for own in pool.decoders)
    if all(pools[best].is_ahead_of(pool, own, rows) for pool, own in rivals):
        return f"The best setting is {best}, where {decoder} hits on {_in_words(leading[best])}."
    return (
        f"No setting is shown to be the best. The highest estimate is at {best}, where {decoder} "
        f"hits on {_in_words(leading[best])}. The highest of several estimates tends to be too "
        "high."
    )


def _on_the_method(pools: Mapping[str, Pool]) -> Iterator[str]:
    units = {pool.unit for pool in pools.values()}
    runs = [run for pool in pools.values() for run in pool.runs]
    if any(pool.measure == "valid" for pool in pools.values()):
        yield (
            "With no problem and no target, only validity can be compared, and a valid state need "
            "not be the right one."
        )
    if any(run.best_seen is not None for run in runs):
        yield (
            "Where a problem's optimum is unknown, a hit in the summary is a shot that reaches the "
            "best objective of all that problem's runs. That need not be the optimum."
        )
    if PROBLEM in units:
        yield "Where several problems are pooled, the intervals take the problem as their unit."
    if RUN in units:
        yield "Where runs of one problem are pooled, the intervals take the run as their unit."
    if any(len(pool.by_unit) in range(2, _FEW_UNITS) for pool in pools.values()):
        yield (
            f"Some settings have fewer than {_FEW_UNITS} such units. Their intervals are rough, "
            "since a few units can miss a rare kind of problem or run."
        )
    if any(pool.problems == 1 for pool in pools.values()):
        yield "A result on one problem says nothing about other problems."


def conclusions(pools: Mapping[str, Pool], ranks_settings: bool) -> Iterator[str]:
    """Yield the sentences. ``pools`` maps a description of each setting to its runs."""
    if len(pools) > 1:
        if any(len(pool.decoders) > 1 for pool in pools.values()):
            yield _on_the_winners(pools)
        if ranks_settings and all(pool.measure == "hit" for pool in pools.values()):
            yield _on_the_settings(pools)
    yield from _on_the_method(pools)


def on_one_setting(name: str, pool: Pool) -> str:
    sentences = [_on_the_decoders(pool), *([_on_the_control(pool)] if pool.has_control else [])]
    return " ".join([f"At {name}:", *sentences] if name else sentences)
