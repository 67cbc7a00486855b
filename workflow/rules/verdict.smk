from paritylab.studies.verdict.study import Verdict

verdict = STUDIES.add(Verdict)
BUDGET, SIZES = verdict.keys.verdict_budget, verdict.keys.verdict_sizes
PILOTS = verdict.keys.verdict_tunings * verdict.keys.verdict_pilots
INSTANCES = verdict.keys.verdict_instances
MEASURED = {"method": verdict.measurements.methods, "size": SIZES}


rule verdict:
    """Measure what a solution costs in each encoding, without tuning on the instance."""
    input:
        REPORT,


rule ensemble:
    """Draw the pilot and the fresh instances of one size, and find their ground energies."""
    output:
        ensemble="<results>/instances/ensemble/K{size}{family}.parquet",
    log:
        "<logs>/ensemble/{size}{family}.log",
    wildcard_constraints:
        family="(-plus-minus)?",
    conda:
        ENVIRONMENT
    resources:
        **takes(PILOTS + INSTANCES),
    params:
        stage="verdict.ensemble",
        settings=verdict.ensemble,
    shell:
        RUN


rule pilot:
    """Tune one method, starting from its settings at the size before."""
    input:
        ensemble=verdict.ensemble_file,
        previous=verdict.choice_before,
    output:
        choice="<results>/outcomes/verdict/{method}/K{size}-choice.parquet",
    log:
        "<logs>/pilot/{method}/{size}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(4 * BUDGET * PILOTS),
    params:
        stage="verdict.pilot",
        settings=verdict.pilot,
    shell:
        RUN


rule race:
    """Run one method on the fresh instances, and count its flips and hits."""
    input:
        ensemble=verdict.ensemble_file,
        choice=rules.pilot.output.choice,
    output:
        hits="<results>/outcomes/verdict/{method}/K{size}-hits.parquet",
        timing="<results>/timings/verdict/{method}/K{size}.csv",
    log:
        "<logs>/race/{method}/{size}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1.5 * BUDGET * INSTANCES),
    params:
        stage="verdict.measure",
        settings=verdict.measurement,
    shell:
        RUN


rule probe:
    """Decode −sign(J) without sampling, and measure how n must grow with K."""
    input:
        ensemble="<results>/instances/ensemble/K{size}.parquet",
        choice="<results>/outcomes/verdict/iterated/K{size}-choice.parquet",
    output:
        unsampled="<results>/outcomes/verdict/probes/K{size}-unsampled.parquet",
        rounds="<results>/outcomes/verdict/probes/K{size}-rounds.parquet",
    log:
        "<logs>/probe/{size}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(INSTANCES / 10),
    params:
        stage="verdict.probe",
    shell:
        RUN


rule aggregate_verdict:
    """Tabulate the costs and their growth with K, and judge the claims."""
    input:
        choices=expand(rules.pilot.output.choice, **MEASURED),
        hits=expand(rules.race.output.hits, **MEASURED),
        timings=expand(rules.race.output.timing, **MEASURED),
        unsampled=expand(rules.probe.output.unsampled, size=SIZES),
        rounds=expand(rules.probe.output.rounds, size=SIZES),
    output:
        **{name.replace("-", "_"): table(name) for name in verdict.tables},
    log:
        "<logs>/aggregate_verdict.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(40),
    params:
        stage="verdict.aggregate",
        settings=verdict.measurements,
    shell:
        RUN
