from paritylab.studies.gaps.study import Gaps

gaps = STUDIES.add(Gaps)


rule gaps:
    """How does the gap above the ground state depend on K?"""
    input:
        REPORT,


rule measure_gaps:
    """The mean gap at each size."""
    output:
        table=table("gaps"),
        claims=table("claims-gaps"),
    log:
        "<logs>/measure_gaps.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1),
    params:
        stage="gaps.measure",
        settings=gaps.ensemble,
    shell:
        RUN
