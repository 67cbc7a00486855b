"""Choose on the pilots the settings that go on to the next round."""

import numpy as np

from paritylab.io.stored import parquet
from paritylab.pipeline.job import Job
from paritylab.studies.annealing.outcomes import read_outcomes
from paritylab.studies.annealing.settings import Shortlisting


def run(job: Job, settings: Shortlisting) -> None:
    ((pilots, _),) = read_outcomes(job, [settings.pilots])
    runs = {encoding: pilots.plan.runs(encoding) for encoding in pilots.plan.encodings}
    keys = list(zip(pilots.settings.encoding, pilots.settings.run, strict=True))
    chosen = set()
    for selection in settings.selections:
        ranked = dict.fromkeys(
            keys[row] for row in pilots.ranked(selection.wanted, selection.measure)
        )
        for encoding, n in list(ranked)[: selection.count]:
            one = runs[encoding][n]
            longer = one._replace(sweeps=selection.sweeps or one.sweeps)
            chosen.add((encoding, runs[encoding].index(longer)))
    encodings, places = map(np.array, zip(*sorted(chosen), strict=True))
    header = job.header(family=settings.pilots.family.name)
    columns = {"encoding": encodings, "run": places}
    parquet.write(job.outputs["shortlist"], "shortlist", header, [columns])
