"""How does the gap above the ground state depend on K?"""

from paritylab.studies.gaps.config import StudyKeys
from paritylab.studies.gaps.settings import Ensemble

from paritylab.pipeline.study import Study


class Gaps(Study):
    target, title, claims = "gaps", "Energy gaps", ("claims-gaps",)

    @property
    def ensemble(self) -> Ensemble:
        return Ensemble((3, 6, 9), self.config.section(StudyKeys).gap_instances)
