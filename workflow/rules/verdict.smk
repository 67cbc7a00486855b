VERDICT = f"{RESULTS}/outcomes/verdict"
ENSEMBLE = {key: CONFIG[f"verdict_{key}"] for key in ("pilots", "instances")}
BUDGET = CONFIG["verdict_budget"]
STUDY = {"arm": PLAN.arms, "size": CONFIG["verdict_sizes"]}


rule ensemble:
    """The pilot and the fresh instances of one size, with their ground energies."""
    input:
        changed=changed("ensemble"),
    output:
        ensemble=f"{RESULTS}/instances/ensemble/K{{size}}.parquet",
    log:
        log_file("ensemble/{size}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(sum(ENSEMBLE.values())),
    params:
        call=call(
            "ensemble",
            "verdict.ensemble",
            lambda wildcards: {"K": int(wildcards.size), **ENSEMBLE},
        ),
    shell:
        "{params.call} {log:q}"


rule pilot:
    """Choose one method's parameters, starting from those of the size before."""
    input:
        changed=changed("pilot"),
        ensemble=rules.ensemble.output.ensemble,
        previous=lambda wildcards: [
            f"{VERDICT}/{wildcards.arm}/K{size}-choice.parquet"
            for size in PLAN.size_before(int(wildcards.size))
        ],
    output:
        choice=f"{VERDICT}/{{arm}}/K{{size}}-choice.parquet",
    log:
        log_file("pilot/{arm}/{size}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(20 * BUDGET * ENSEMBLE["pilots"]),
    params:
        call=call(
            "pilot",
            "verdict.pilot",
            lambda wildcards: {
                "arm": wildcards.arm,
                "budget": BUDGET,
                "after": PLAN.size_before(int(wildcards.size)),
            },
        ),
    shell:
        "{params.call} {log:q}"


rule race:
    """One method on the fresh instances: first hits only."""
    input:
        changed=changed("race"),
        ensemble=rules.ensemble.output.ensemble,
        choice=rules.pilot.output.choice,
    output:
        hits=f"{VERDICT}/{{arm}}/K{{size}}-hits.parquet",
        timing=f"{RESULTS}/timings/verdict/{{arm}}/K{{size}}.csv",
    log:
        log_file("race/{arm}/{size}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(BUDGET * ENSEMBLE["instances"]),
    params:
        call=call(
            "race", "verdict.measure", lambda wildcards: {"arm": wildcards.arm, "budget": BUDGET}
        ),
    shell:
        "{params.call} {log:q}"


rule probe:
    """Two questions that need no race: decoding −sign(J), and how n must grow."""
    input:
        changed=changed("probe"),
        ensemble=rules.ensemble.output.ensemble,
        choice=f"{VERDICT}/iterated/K{{size}}-choice.parquet",
    output:
        unsampled=f"{VERDICT}/probes/K{{size}}-unsampled.parquet",
        rounds=f"{VERDICT}/probes/K{{size}}-rounds.parquet",
    log:
        log_file("probe/{size}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(ENSEMBLE["instances"]),
    params:
        call=call("probe", "verdict.probe"),
    shell:
        "{params.call} {log:q}"


rule aggregate_verdict:
    """Costs over instances, their growth with K, and the answers."""
    input:
        changed=changed("aggregate_verdict"),
        hits=expand(rules.race.output.hits, **STUDY),
        timings=expand(rules.race.output.timing, **STUDY),
        unsampled=expand(rules.probe.output.unsampled, size=STUDY["size"]),
        rounds=expand(rules.probe.output.rounds, size=STUDY["size"]),
    output:
        **{name.replace("-", "_"): table(name) for name in PLAN.verdict_tables},
    log:
        log_file("aggregate_verdict"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("aggregate_verdict", "verdict.aggregate", **STUDY),
    shell:
        "{params.call} {log:q}"
