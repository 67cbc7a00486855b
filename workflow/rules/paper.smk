rule drawings:
    """The tables of the layout figures."""
    input:
        changed=changed("drawings"),
    output:
        fig02=table("fig02"),
        fig03=table("fig03"),
        fig04=table("fig04"),
        fig06=table("fig06"),
    log:
        log_file("drawings"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("drawings", "paper.drawings"),
    shell:
        "{params.call} {log:q}"


rule toy:
    """The Appendix."""
    input:
        changed=changed("toy"),
    output:
        states=table("tableA1"),
        figA1=table("figA1"),
        figA2=table("figA2"),
        figA4=table("figA4"),
        claims=table("claims-appendix"),
    log:
        log_file("toy"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("toy", "paper.toy"),
    shell:
        "{params.call} {log:q}"


rule case_a:
    """Marginals, galleries and spectra at A."""
    input:
        **series_inputs("A"),
        changed=changed("case_a"),
    output:
        patterns=table("fig09"),
        spectra=table("fig10"),
    log:
        log_file("case_a"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.series_seconds),
    params:
        call=call("case_a", "paper.patterns", lambda wildcards: series_settings("A")),
    shell:
        "{params.call} {log:q}"


rule case_b:
    """Marginals, galleries and spectra at B."""
    input:
        **series_inputs("B"),
        changed=changed("case_b"),
    output:
        patterns=table("fig11"),
        spectra=table("fig12"),
    log:
        log_file("case_b"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.series_seconds),
    params:
        call=call("case_b", "paper.patterns", lambda wildcards: series_settings("B")),
    shell:
        "{params.call} {log:q}"


rule examples:
    """The two-vote strategy's flaw, the −J instance, and errors against n."""
    input:
        **series_inputs("B", "B-prime"),
        changed=changed("examples"),
        landscape=rules.aggregate.output.table,
        points=table("points"),
    output:
        fig13=table("fig13"),
        fig14=table("fig14"),
        fig15=table("fig15"),
        fig16=table("fig16"),
    log:
        log_file("examples"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.series_seconds),
    params:
        call=call(
            "examples",
            "paper.examples",
            lambda wildcards: series_settings("B", "B-prime", rounds=CONFIG["rounds"]),
        ),
    shell:
        "{params.call} {log:q}"


rule decode_fresh:
    """First hits of the fresh chains."""
    input:
        changed=changed("decode_fresh"),
        problems=problem_files([{"instance": "{instance}"}]),
        targets=target_files([{"instance": "{instance}"}]),
        readouts=rules.sample_point.output.readouts,
    output:
        outcomes=outcome_files([{"purpose": "{purpose}", "model": "{instance}"}], "built-in"),
    log:
        log_file(f"decode_fresh/{{purpose}}/{{instance}}/{POINT}"),
    wildcard_constraints:
        purpose="fresh-long|fresh-decoded",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.decoding_seconds(PLAN.point_runs.values())),
    params:
        call=call(
            "decode_fresh",
            "landscape.decode",
            lambda wildcards: at_point(
                wildcards, runs=[run_of(wildcards)], decoders=PLAN.fresh_decoders
            ),
        ),
    shell:
        "{params.call} {log:q}"


rule paper_claims:
    """The claims of Sec. IV."""
    input:
        **series_inputs(*PLAN.points),
        changed=changed("paper_claims"),
        landscape=rules.aggregate.output.table,
        fresh=fresh_outcomes,
    output:
        claims=table("claims-paper"),
        first_hits=table("first-hits"),
    log:
        log_file("paper_claims"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(3 * PLAN.series_seconds),
    params:
        call=call(
            "paper_claims",
            "paper.claims",
            lambda wildcards: series_settings(
                *PLAN.points,
                rounds=CONFIG["rounds"],
                fresh={p: PLAN.fresh_run(p) | chosen_point(p) for p in PLAN.points},
            ),
        ),
    shell:
        "{params.call} {log:q}"
