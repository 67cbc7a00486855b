"""The config keys of the verdict study."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, listed, number, whole


class StudyKeys(Keys):
    verdict_sizes: Annotated[tuple[Annotated[int, whole(4, 32)], ...], listed(1, 32, as_set=True)]
    """The numbers of logical spins in the verdict study."""
    verdict_instances: Annotated[int, whole(2, 10_000)]
    """The number of fresh instances at each size, on which the methods are measured."""
    verdict_pilots: Annotated[int, whole(1, 1000)]
    """The number of pilot instances for each size and tuning, on which the methods are tuned."""
    verdict_tunings: Annotated[int, whole(1, 100)]
    """The number of independent tunings of each method. The fresh instances use them in turn."""
    verdict_budget: Annotated[float, number(gt=0, le=10_000)]
    """The nominal CPU seconds for one method on one instance. A fixed model of costs turns them
    into a number of flips."""
