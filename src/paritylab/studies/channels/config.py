"""The config keys of the channel study."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, whole


class StudyKeys(Keys):
    channel_shots: Annotated[int, whole(4, 10**6)]
    """The number of code words that are sent for exact posterior decoding, and for the repetition
    code."""
    channel_exact_spins: Annotated[int, whole(3, 14)]
    """The number of logical spins for exact posterior decoding."""
    channel_sampled_shots: Annotated[int, whole(4, 10**5)]
    """The number of code words that are sent for sampled posterior decoding."""
    channel_sampled_spins: Annotated[int, whole(3, 64)]
    """The number of logical spins for sampled posterior decoding."""
