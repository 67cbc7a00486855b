from paritylab.pipeline.execution.costs import takes
from paritylab.pipeline.project import PROJECT
from paritylab.pipeline.study import table
from paritylab.pipeline.this_run import ThisRun

THIS_RUN = ThisRun(workflow, config)
CONFIG, STUDIES = THIS_RUN.config, THIS_RUN.studies

ENVIRONMENT = str(PROJECT / "envs" / "conda.yaml")
REPORT = "<results>/report.html"
# Runs the rule's `stage` with its `settings`. The end of the Snakefile supplies the command.
RUN = "{params.command} {log:q}"
# The priority of the jobs that Fig. 8 waits for. All others have 0.
FOR_FIG08 = 1


pathvars:
    results=CONFIG.results,
    logs="<results>/logs",


wildcard_constraints:
    size=r"\d+",
