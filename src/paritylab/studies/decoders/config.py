"""The config keys of the decoder comparison."""

from typing import Annotated

from paritylab.pipeline.config.keys import Keys, listed, number, whole


class StudyKeys(Keys):
    flip_sizes: Annotated[tuple[Annotated[int, whole(3, 128)], ...], listed(1, 32, as_set=True)]
    """The numbers of logical spins at which decoders are compared under independent flips."""
    flip_rates: Annotated[
        tuple[Annotated[float, number(gt=0, lt=0.5)], ...], listed(1, 100, as_set=True)
    ]
    """The probabilities with which each physical spin is flipped."""
    flip_shots: Annotated[int, whole(1, 10**7)]
    """The number of readouts at each size and probability. Layouts other than the triangle get a
    fifth as many, and each device with readout noise a tenth, from 100 to 2,000."""
