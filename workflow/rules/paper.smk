from paritylab.studies.paper.study import Paper

paper = STUDIES.add(Paper, landscape)


rule paper:
    """Make the paper's figures and claims, or the landscapes of the user's problem."""
    input:
        REPORT,


rule figures:
    """Draw only the paper's numbered figures, without the ensembles, the claims and the report."""
    input:
        expand("<results>/figures/{name}.png", name=paper.numbered_figures),


rule drawings:
    """Write the tables behind the drawings of the layouts."""
    output:
        fig02=table("fig02"),
        fig03=table("fig03"),
        fig04=table("fig04"),
        fig06=table("fig06"),
    log:
        "<logs>/drawings.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="paper.drawings",
    shell:
        RUN


rule toy:
    """Compute and sample the toy model of the Appendix."""
    output:
        states=table("tableA1"),
        figA1=table("figA1"),
        figA2=table("figA2"),
        figA4=table("figA4"),
        claims=table("claims-appendix"),
    log:
        "<logs>/toy.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(2),
    params:
        stage="paper.toy",
    shell:
        RUN


rule case_a:
    """Tabulate the marginals, example readouts and spectra at A."""
    input:
        **landscape.series_inputs("A"),
        choice=ancient(table("points")),
    output:
        patterns=table("fig09"),
        spectra=table("fig10"),
    log:
        "<logs>/case_a.log",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.series_seconds),
    params:
        stage="paper.patterns",
        settings=lambda wildcards: landscape.series("A"),
    shell:
        RUN


rule case_b:
    """Tabulate the marginals, example readouts and spectra at B."""
    input:
        **landscape.series_inputs("B"),
        choice=ancient(table("points")),
    output:
        patterns=table("fig11"),
        spectra=table("fig12"),
    log:
        "<logs>/case_b.log",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.series_seconds),
    params:
        stage="paper.patterns",
        settings=lambda wildcards: landscape.series("B"),
    shell:
        RUN


rule examples:
    """Tabulate the two-vote strategy's flaw, the −J instance, and errors against n."""
    input:
        **landscape.series_inputs("B", "B-prime"),
        landscape=rules.aggregate.output.table,
        points=table("points"),
    output:
        fig13=table("fig13"),
        fig14=table("fig14"),
        fig15=table("fig15"),
        fig16=table("fig16"),
    log:
        "<logs>/examples.log",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.series_seconds),
    params:
        stage="paper.examples",
        settings=paper.examples,
    shell:
        RUN


rule decode_fresh:
    """Find the first hit of each fresh chain."""
    input:
        problems="<results>/instances/{instance}.parquet",
        targets="<results>/targets/{instance}.parquet",
        readouts=rules.sample_point.output.readouts,
    output:
        outcomes=f"<results>/outcomes/{{purpose}}/built-in/{{instance}}/{POINT}.parquet",
    log:
        f"<logs>/decode_fresh/{{purpose}}/{{instance}}/{POINT}.log",
    wildcard_constraints:
        purpose="fresh-long|fresh-decoded",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(
            landscape.decoding_seconds([landscape.point_chains("fresh-decoded", "J")]) / 3
        ),
    params:
        stage="landscape.decode",
        settings=paper.fresh_decoding,
    shell:
        RUN


rule first_hits:
    """Estimate the median first hit on the instance that the figures show."""
    input:
        fresh=paper.fresh_outcomes,
        choice=ancient(table("points")),
    output:
        table=table("first-hits"),
    log:
        "<logs>/first_hits.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="paper.first_hits",
        settings=paper.fresh_chains,
    shell:
        RUN


rule scouts:
    """Choose one A and one B on pilot instances, as the start of every instance's search."""
    output:
        measures="<results>/outcomes/ensemble/paper/scouts.parquet",
    log:
        "<logs>/scouts.log",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(paper.single_setting.instances * paper.member_seconds),
    params:
        stage="paper.single_setting",
        settings=paper.single_setting,
    shell:
        RUN


rule instance_protocol:
    """Apply the paper's protocol to one instance, with its own A, B and B′."""
    input:
        scouts=rules.scouts.output.measures,
    output:
        measures="<results>/outcomes/ensemble/paper/{index}.parquet",
    log:
        "<logs>/instance_protocol/{index}.log",
    group:
        "ensemble"
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(paper.member_seconds, grouped=True),
    params:
        stage="paper.instance_protocol",
        settings=paper.ensemble_member,
    shell:
        RUN


rule paper_claims:
    """Judge the claims of Sec. IV over the ensemble."""
    input:
        measures=expand(rules.instance_protocol.output.measures, index=paper.ensemble.indices),
    output:
        claims=table("claims-paper"),
        instances=table("paper-instances"),
        ensemble=table("paper-ensemble"),
    log:
        "<logs>/paper_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="paper.claims",
        settings=paper.ensemble,
    shell:
        RUN


rule first_criteria:
    """Judge the claims again, under the criteria that were set first."""
    input:
        claims=rules.paper_claims.output.claims,
        instances=rules.paper_claims.output.instances,
        landscape=table("landscape"),
        rounds=table("fig16"),
    output:
        table=table("first-criteria"),
    log:
        "<logs>/first_criteria.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="paper.first_criteria",
    shell:
        RUN


rule paper_timing:
    """Measure the speed-up in CPU time."""
    input:
        instances=rules.paper_claims.output.instances,
    output:
        table=table("timing-paper"),
    log:
        "<logs>/paper_timing.log",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(paper.ensemble.instances * paper.member_seconds / 20),
    params:
        stage="paper.timing",
        settings=paper.ensemble.protocol,
    shell:
        RUN
