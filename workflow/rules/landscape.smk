GRID = PLAN.grid()
RUNS = GRID["runs"]


rule instance:
    """One of the workflow's own problems."""
    input:
        changed=changed("instance"),
    output:
        problem=f"{RESULTS}/instances/{{instance}}.parquet",
    log:
        log_file("instance/{instance}"),
    wildcard_constraints:
        instance="|".join(PLAN.instances),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("instance", "landscape.instance", instance_settings),
    shell:
        "{params.call} {log:q}"


rule own_instance:
    """The problem in the user's file."""
    input:
        changed=changed("own_instance"),
    output:
        problem=f"{RESULTS}/instances/{{instance}}.parquet",
    log:
        log_file("instance/{instance}"),
    wildcard_constraints:
        instance="J" if CONFIG["problem"] else "unused",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("own_instance", "landscape.own_instance", **PLAN.own_source),
    shell:
        "{params.call} {log:q}"


rule ground:
    """A problem's exact ground state."""
    input:
        changed=changed("ground"),
        problem=f"{RESULTS}/instances/{{instance}}.parquet",
    output:
        target=f"{RESULTS}/targets/{{instance}}.parquet",
    log:
        log_file("ground/{instance}"),
    wildcard_constraints:
        instance="|".join(PLAN.enumerable),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("ground", "landscape.ground"),
    shell:
        "{params.call} {log:q}"


rule best_known:
    """The target of a problem that is too large to enumerate."""
    input:
        changed=changed("best_known"),
        problem=f"{RESULTS}/instances/{{instance}}.parquet",
    output:
        target=f"{RESULTS}/targets/{{instance}}.parquet",
    log:
        log_file("ground/{instance}"),
    wildcard_constraints:
        instance="|".join(PLAN.unproven) or "unused",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("best_known", "landscape.best_known", optimum=PLAN.optimum),
    shell:
        "{params.call} {log:q}"


rule sample:
    """One grid point, for J and −J."""
    input:
        changed=changed("sample"),
        problems=problem_files(RUNS),
    output:
        readouts=readout_files(RUNS),
    log:
        log_file(f"sample/{POINT}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.sampling_seconds(RUNS)),
    params:
        call=call("sample", "landscape.sample", lambda wildcards: at_point(wildcards, runs=RUNS)),
    shell:
        "{params.call} {log:q}"


rule decode:
    """One grid point's readouts, through a group of decoders."""
    input:
        changed=changed("decode"),
        problems=problem_files(RUNS),
        targets=target_files(RUNS),
        readouts=rules.sample.output.readouts,
    output:
        outcomes=outcome_files(RUNS, "{group}"),
    log:
        log_file(f"decode/{{group}}/{POINT}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.decoding_seconds(RUNS)),
    params:
        call=call(
            "decode",
            "landscape.decode",
            lambda wildcards: at_point(
                wildcards, runs=RUNS, decoders=GRID["groups"][wildcards.group]
            ),
        ),
    shell:
        "{params.call} {log:q}"


rule aggregate:
    """Success at every grid point."""
    input:
        changed=changed("aggregate"),
        outcomes=grid_outcomes(GRID),
    output:
        table=table("landscape"),
    log:
        log_file("aggregate"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.grid_files(GRID) / 200, rows=50 * PLAN.grid_files(GRID)),
    params:
        call=call("aggregate", "landscape.aggregate", **GRID),
    shell:
        "{params.call} {log:q}"


checkpoint points:
    """Choose A, B and B′ from the landscapes."""
    input:
        changed=changed("points"),
        landscape=rules.aggregate.output.table,
    output:
        points=table("points"),
        fig08=table("fig08"),
        decoders=table("decoder-landscapes"),
    log:
        log_file("points"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("points", "landscape.points", points=PLAN.points),
    shell:
        "{params.call} {log:q}"


rule sample_point:
    """A whole series, or fresh chains, at one of the chosen points."""
    input:
        changed=changed("sample_point"),
        problems=problem_files([{"instance": "{instance}"}]),
    output:
        readouts=readout_files([{"purpose": "{purpose}", "model": "{instance}"}]),
    log:
        log_file(f"sample_point/{{purpose}}/{{instance}}/{POINT}"),
    wildcard_constraints:
        purpose="series|fresh-long|fresh-decoded",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.sampling_seconds(PLAN.point_runs.values())),
    params:
        call=call(
            "sample_point",
            "landscape.sample",
            lambda wildcards: at_point(wildcards, runs=[run_of(wildcards)]),
        ),
    shell:
        "{params.call} {log:q}"


rule couplings:
    """The table of Fig. 7."""
    input:
        changed=changed("couplings"),
        problem=problem_files(RUNS)[0],
    output:
        table=table("fig07"),
    log:
        log_file("couplings"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("couplings", "landscape.couplings"),
    shell:
        "{params.call} {log:q}"
