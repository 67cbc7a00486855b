"""The config keys of the QAC study."""

from typing import Annotated, Self

from pydantic import model_validator

from paritylab.pipeline.config.keys import Axis, Keys, check_grid, listed, whole


class StudyKeys(Keys):
    qac_spins: Annotated[int, whole(2, 32)]
    """The size of the spin glass."""
    qac_instances: Annotated[int, whole(2, 10_000)]
    """The instances on which QAC's claims are judged."""
    qac_lengths: Annotated[tuple[Annotated[int, whole(2, 32)], ...], listed(1, 32, as_set=True)]
    """The lengths of the antiferromagnetic chains."""
    qac_replicas: Annotated[int, whole(1, 64)]
    """R, the number of replicas."""
    qac_betas: Axis
    """The QAC grid's values of β."""
    qac_gammas: Axis
    """The QAC grid's values of γ."""
    qac_chains: Annotated[int, whole(2, 10_000)]
    """The chains at each of its points. On the longest chain, the points that may be best get
    sixteen times as many fresh ones."""
    qac_steps: Annotated[int, whole(1, 10**7)]
    """The flips of each chain."""

    @model_validator(mode="after")
    def _grid_fits(self) -> Self:
        check_grid(self, "qac_betas", "qac_gammas")
        return self
