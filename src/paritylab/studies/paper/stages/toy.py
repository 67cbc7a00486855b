"""The tables and claims of the Appendix."""

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.statistics.claims import claims_table
from paritylab.studies.paper.toy import Toy


def run(job: Job) -> None:
    toy = Toy(job.seed)
    levels = toy.levels_table()
    write_table(job.outputs["states"], toy.states_table())
    write_table(job.outputs["figA1"], levels[["energy", "states", "power_of_K"]])
    write_table(job.outputs["figA2"], levels[["energy", "pi", "pi_tilde"]])
    write_table(job.outputs["figA4"], toy.sampled_table())
    write_table(job.outputs["claims"], claims_table(toy.claims()))
