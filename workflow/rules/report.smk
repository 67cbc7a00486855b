rule figure:
    """Draw a table."""
    input:
        changed=changed("figure"),
        table=table("{name}"),
    output:
        png=f"{RESULTS}/figures/{{name}}.png",
        pdf=f"{RESULTS}/figures/{{name}}.pdf",
    log:
        log_file("figure/{name}"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("figure", "report.figure", lambda wildcards: PLAN.drawing(wildcards.name)),
    shell:
        "{params.call} {log:q}"


rule claims:
    """The claims of every study that has been run."""
    input:
        changed=changed("claims"),
        claims=lambda wildcards: [table(name) for name in PLAN.claim_tables(studies())],
    output:
        table=f"{RESULTS}/claims.csv",
    log:
        log_file("claims"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("claims", "report.claims", lambda wildcards: {"studies": studies()}),
    shell:
        "{params.call} {log:q}"


rule report:
    """One page with all of it."""
    input:
        changed=changed("report"),
        claims=rules.claims.output.table,
        figures=report_figures,
        problem=problem_files(RUNS)[0],
        target=target_files(RUNS)[0],
    output:
        html=f"{RESULTS}/report.html",
    log:
        log_file("report"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("report", "report.page", lambda wildcards: PLAN.report(studies(), JOBS.stages())),
    shell:
        "{params.call} {log:q}"


rule paper:
    """The paper's figures and claims."""
    input:
        rules.report.output.html,


rule qac:
    """Quantum annealing correction."""
    input:
        rules.report.output.html,


rule channels:
    """Noisy channels, and the Nishimori temperature."""
    input:
        rules.report.output.html,


rule decoders:
    """All decoders, under independent and thermal noise."""
    input:
        rules.report.output.html,


rule verdict:
    """Does decoding pay?"""
    input:
        rules.report.output.html,


rule everything:
    """Every study."""
    input:
        rules.report.output.html,
