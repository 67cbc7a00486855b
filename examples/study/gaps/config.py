"""The config keys of the study of gaps."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, whole


class StudyKeys(Keys):
    gap_instances: Annotated[int, whole(2, 10_000)]
    """The instances of each size whose gap is measured."""
