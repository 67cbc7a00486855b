"""The config keys of the QAC study."""

from typing import Annotated, Self

from pydantic import model_validator

from paritylab.pipeline.config.keys import Axis, Keys, check_grid, listed, whole


class StudyKeys(Keys):
    qac_spins: Annotated[int, whole(2, 32)]
    """The number of logical spins of the QAC study's spin glass."""
    qac_instances: Annotated[int, whole(2, 10_000)]
    """The number of instances on which the claims about QAC are judged."""
    qac_lengths: Annotated[tuple[Annotated[int, whole(2, 32)], ...], listed(1, 32, as_set=True)]
    """The lengths of the antiferromagnetic chains."""
    qac_replicas: Annotated[int, whole(1, 64)]
    """The number R of replicas."""
    qac_betas: Axis
    """The QAC grid's values of β."""
    qac_gammas: Axis
    """The QAC grid's values of γ."""
    qac_chains: Annotated[int, whole(2, 10_000)]
    """The number of Markov chains at each point of the QAC grid. For the longest antiferromagnet,
    the points that may be best get sixteen times as many fresh chains."""
    qac_steps: Annotated[int, whole(1, 10**7)]
    """The number of flips in each Markov chain of the QAC study."""

    @model_validator(mode="after")
    def _grid_fits(self) -> Self:
        check_grid(self, "qac_betas", "qac_gammas")
        return self
