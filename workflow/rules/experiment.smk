from paritylab.studies.experiment.study import GROUP, ExperimentStudy

experiment = STUDIES.add(ExperimentStudy)
STEP = "<results>/experiment/{folder}/{name}.parquet"


rule experiment:
    """Run the experiment that the config describes."""
    input:
        REPORT,
        lambda wildcards: experiment.required_files(),


rule import_file:
    """Convert a user's problem, layout, calibration or input of an anneal to parquet."""
    input:
        files=experiment.inputs,
    output:
        file=STEP,
    log:
        "<logs>/import_file/{folder}/{name}.log",
    wildcard_constraints:
        folder="problems|layouts|schedules|embeddings|initial-states|noise|working-graphs",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="experiment.import_file",
        settings=experiment.settings,
    shell:
        RUN


rule import_shots:
    """Convert a user's shots to parquet."""
    input:
        files=experiment.inputs,
    output:
        file=STEP,
    log:
        "<logs>/import_shots/{folder}/{name}.log",
    wildcard_constraints:
        folder="shots",
    # A group that a rule names outright gets fifty runs in a submission, also in the other rules.
    group:
        GROUP
    conda:
        ENVIRONMENT
    resources:
        **experiment.takes("shots"),
    params:
        stage="experiment.import_file",
        settings=experiment.settings,
    shell:
        RUN


rule draw_problem:
    """Draw one problem of a random family."""
    output:
        file=STEP,
    log:
        "<logs>/draw_problem/{folder}/{name}.log",
    wildcard_constraints:
        folder="random-problems",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="experiment.instance",
        settings=experiment.settings,
    shell:
        RUN


rule compile_grid:
    """Compile one problem for a square grid, or put conditions into its layout."""
    input:
        files=experiment.inputs,
    output:
        file=STEP,
    log:
        "<logs>/compile_grid/{folder}/{name}.log",
    wildcard_constraints:
        folder="grids",
    conda:
        ENVIRONMENT
    resources:
        **experiment.takes("grids", megabytes=500),
    params:
        stage="experiment.place",
        settings=experiment.settings,
    shell:
        RUN


rule sample_run:
    """Sample the first batch of a simulated run."""
    input:
        files=experiment.inputs,
    output:
        file="<results>/experiment/{folder}/{name}/0.parquet",
    log:
        "<logs>/sample_run/{folder}/{name}.log",
    wildcard_constraints:
        folder="batches",
    group:
        experiment.group
    conda:
        ENVIRONMENT
    resources:
        **experiment.takes("batches"),
    params:
        stage="experiment.sample",
        settings=experiment.settings,
    shell:
        RUN


rule score_run:
    """Compare the decoders on one run, with as many further batches as they need."""
    input:
        files=experiment.inputs,
    output:
        file=STEP,
    log:
        "<logs>/score_run/{folder}/{name}.log",
    wildcard_constraints:
        folder="scores",
    group:
        experiment.group
    conda:
        ENVIRONMENT
    resources:
        **experiment.takes("scores"),
    params:
        stage="experiment.score",
        settings=experiment.settings,
    shell:
        RUN


rule experiment_tables:
    """Tabulate every run, pool the runs of each setting, and draw the conclusions."""
    input:
        scores=experiment.score_files,
    output:
        runs=table("experiment"),
        summary=table("experiment-summary"),
        times=table("timing-experiment"),
        conclusions=table("experiment-conclusions"),
        settings=table("experiment-settings"),
        failures=table("experiment-failures"),
        warnings=table("experiment-warnings"),
        figures=[table(name) for name in experiment.figures],
    log:
        "<logs>/experiment_tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="experiment.tables",
        settings=experiment.tables,
    shell:
        RUN


rule check_experiment:
    """Fail if any run has failed, but only after the report has the others."""
    input:
        failures=rules.experiment_tables.output.failures,
        report=REPORT,
    output:
        mark="<results>/experiment/complete.txt",
    log:
        "<logs>/check_experiment.log",
    retries: 0
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="experiment.check",
    shell:
        RUN
