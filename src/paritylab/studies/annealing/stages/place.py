"""Compile one instance for a square grid, and find its chains on the chip."""

from paritylab.io.stored.problems import read_encoding
from paritylab.pipeline.job import Job
from paritylab.placing.grid.compiler import on_grid
from paritylab.problems.problem import checked_problem
from paritylab.studies.annealing.placements import Placements, embedded
from paritylab.studies.annealing.settings import GRID, AnnealPlacing


def run(job: Job, settings: AnnealPlacing) -> None:
    parity = read_encoding(job.inputs["problem"])
    problem = checked_problem(parity.problem)
    grid = on_grid(problem, job.seed, settings.effort) if GRID in settings.encodings else None
    found = {name: embedded(parity, name) for name in settings.encodings if name != GRID}
    placements = Placements(grid, {name: own for name, own in found.items() if own})
    placements.write(job.outputs["placements"], job.header(problem=problem.digest))
