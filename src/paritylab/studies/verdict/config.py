"""The config keys of the verdict study."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, listed, number, whole


class StudyKeys(Keys):
    verdict_sizes: Annotated[tuple[Annotated[int, whole(4, 32)], ...], listed(1, 32, as_set=True)]
    """The values of K in the verdict study."""
    verdict_instances: Annotated[int, whole(2, 10_000)]
    """The fresh instances of each size, on which methods are measured."""
    verdict_pilots: Annotated[int, whole(1, 1000)]
    """The pilot instances of each size and tuning, on which methods are tuned."""
    verdict_tunings: Annotated[int, whole(1, 100)]
    """The independent tunings of each method. The fresh instances take them in turn."""
    verdict_budget: Annotated[float, number(gt=0, le=10_000)]
    """Nominal CPU seconds for one method on one instance, turned into flips by a fixed
    cost model."""
