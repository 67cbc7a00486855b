"""The config keys of the paper's ensembles. docs/paper.md says how their sizes were fixed."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, whole


class StudyKeys(Keys):
    speedup_instances: Annotated[int, whole(2, 10_000)]
    """The number of instances on which the speed-up is measured."""
    sign_instances: Annotated[int, whole(2, 10_000)]
    """The number of instances on which J is compared with −J, and on which F^(n) is judged. They
    are the first of the `speedup_instances`."""
    pattern_instances: Annotated[int, whole(2, 10_000)]
    """The number of instances on which all of the paper's claims are judged. They are the first of
    the `sign_instances`."""
    scout_instances: Annotated[int, whole(1, 1000)]
    """The number of pilot instances that choose one A and one B for the whole ensemble. The search
    on each instance starts from these points."""
