from paritylab.studies.verdict.study import Verdict

verdict = STUDIES.add(Verdict)
BUDGET, SIZES = verdict.keys.verdict_budget, verdict.keys.verdict_sizes
PILOTS = verdict.keys.verdict_tunings * verdict.keys.verdict_pilots
INSTANCES = verdict.keys.verdict_instances
MEASURED = {"method": verdict.measurements.methods, "size": SIZES}


rule verdict:
    """Does decoding pay?"""
    input:
        REPORT,


rule ensemble:
    """The pilot and the fresh instances of one size, with their ground energies."""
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
    """One method on the fresh instances: what it spent, and how often it hit."""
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
    """Two questions that need no restarts: decoding −sign(J), and how n must grow."""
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
    """Costs over instances, their growth with K, and the answers."""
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
