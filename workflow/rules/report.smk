# Which other studies are current may be known only once A and B are. So the files of those that
# were asked for are inputs of their own, which Snakemake can start on at once.


rule everything:
    """Run every study."""
    input:
        REPORT,
        lambda wildcards: STUDIES.final_checks(),


rule figure:
    """Draw one table as a figure."""
    input:
        table=table("{name}"),
    output:
        png="<results>/figures/{name}.png",
        pdf="<results>/figures/{name}.pdf",
    log:
        "<logs>/figure/{name}.log",
    wildcard_constraints:
        name="|".join(STUDIES.figures),
    priority: lambda wildcards: FOR_FIG08 if wildcards.name == "fig08" else 0
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="report.figure",
        settings=lambda wildcards: STUDIES.figures[wildcards.name].drawing,
    shell:
        RUN


rule claims:
    """Gather the claims of every study in the report."""
    input:
        asked_for=lambda wildcards: STUDIES.claim_files(STUDIES.asked_for()),
        studies=lambda wildcards: STUDIES.claim_files(STUDIES.in_report()),
    output:
        table="<results>/claims.csv",
    log:
        "<logs>/claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="report.claims",
        settings=lambda wildcards: STUDIES.claim_tables(),
    shell:
        RUN


rule report:
    """Write the report, which is one page with all claims and figures."""
    input:
        claims=rules.claims.output.table,
        asked_for=lambda wildcards: STUDIES.files(STUDIES.asked_for()),
        studies=lambda wildcards: STUDIES.files(STUDIES.in_report()),
        problem=lambda wildcards: STUDIES.problem_file("instances"),
        target=lambda wildcards: STUDIES.problem_file("targets"),
    output:
        html=REPORT,
    log:
        "<logs>/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="report.page",
        settings=lambda wildcards: STUDIES.page(),
        more_code=STUDIES.page_template(),
    shell:
        RUN


# Each figure's name is a target, unless a rule has that name already.
for figure_name in filter(THIS_RUN.workflow.is_free_name, STUDIES.figure_targets()):

    rule:
        name:
            figure_name
        input:
            f"<results>/figures/{figure_name}.png",
