"""The config keys of the paper's ensembles. docs/paper.md says how their sizes were fixed."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, whole


class StudyKeys(Keys):
    speedup_instances: Annotated[int, whole(2, 10_000)]
    """The instances on which the speed-up is measured."""
    sign_instances: Annotated[int, whole(2, 10_000)]
    """On up to so many of those, J is set beside −J and F^(n) is judged."""
    pattern_instances: Annotated[int, whole(2, 10_000)]
    """On up to so many of those in turn, all of the paper's claims are judged."""
    scout_instances: Annotated[int, whole(1, 1000)]
    """Other instances, which choose one setting for all. Each search starts from it."""
