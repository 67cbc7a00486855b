from paritylab.studies.qac.settings import OpenChain
from paritylab.studies.qac.study import Qac

qac = STUDIES.add(Qac, landscape)


rule qac:
    """Test the paper's statements about quantum annealing correction."""
    input:
        REPORT,


rule qac_instance:
    """Draw the spin glass, or a problem of five spins with fields."""
    output:
        problem="<results>/instances/{instance}.parquet",
    log:
        "<logs>/instance/{instance}.log",
    wildcard_constraints:
        instance="glass|fields",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.instance",
        settings=qac.random_instance,
    shell:
        RUN


rule antiferromagnet:
    """Build an open antiferromagnetic chain."""
    output:
        problem="<results>/instances/chain-{size}.parquet",
    log:
        "<logs>/instance/chain-{size}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="qac.antiferromagnet",
        settings=lambda wildcards: OpenChain(int(wildcards.size)),
    shell:
        RUN


rule sample_qac:
    """Sample one grid point for every QAC model."""
    input:
        problems=paths.problem_files(qac.grid.sets),
    output:
        readouts=paths.readout_files(qac.grid.sets),
    log:
        f"<logs>/sample_qac/{POINT}.log",
    group:
        "qac"
    conda:
        ENVIRONMENT
    resources:
        **qac.point_resources,
    params:
        stage="landscape.sample",
        settings=qac.sampling,
    shell:
        RUN


rule decode_qac:
    """Decode one grid point's readouts with the three strategies."""
    input:
        problems=paths.problem_files(qac.grid.sets),
        targets=paths.target_files(qac.grid.sets),
        readouts=rules.sample_qac.output.readouts,
    output:
        outcomes=paths.outcome_files(qac.grid.sets, "built-in"),
    log:
        f"<logs>/decode_qac/{POINT}.log",
    group:
        "qac"
    conda:
        ENVIRONMENT
    resources:
        **qac.point_resources,
    params:
        stage="landscape.decode",
        settings=qac.decoding,
    shell:
        RUN


rule aggregate_qac:
    """Tabulate the QAC landscapes."""
    input:
        outcomes=paths.grid_outcome_files(qac.grid),
    output:
        glass=table("qac-glass"),
        chains=table("qac-chains"),
        first_criteria=table("first-criteria-qac"),
    log:
        "<logs>/aggregate_qac.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(5),
    params:
        stage="qac.aggregate",
        settings=qac.grid,
    shell:
        RUN


rule longest_chain:
    """Find the best γ of the longest antiferromagnet, from fresh Markov chains."""
    input:
        problem=paths.problem_files([qac.longest_chain.chains]),
        target=paths.target_files([qac.longest_chain.chains]),
        landscapes=rules.aggregate_qac.output.chains,
    output:
        claims=table("claims-qac-landscapes"),
        fresh=table("qac-longest-chain"),
    log:
        "<logs>/longest_chain.log",
    conda:
        ENVIRONMENT
    resources:
        **qac.fresh_resources,
    params:
        stage="qac.longest_chain",
        settings=qac.longest_chain,
    shell:
        RUN


rule sample_uncoupled:
    """Sample replicas at γ = 0, and keep their escape probabilities."""
    input:
        problems=paths.problem_files([qac.uncoupled]),
    output:
        readouts=paths.readout_files([qac.uncoupled]),
    log:
        f"<logs>/sample_uncoupled/{POINT}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1),
    params:
        stage="landscape.sample",
        settings=qac.uncoupled_sampling,
    shell:
        RUN


rule qac_exact:
    """Compare QAC with closed forms and with enumeration."""
    input:
        problem=paths.problem_files([qac.uncoupled]),
        readouts=qac.uncoupled_files,
    output:
        uncoupled=table("qac-uncoupled"),
        grounds=table("qac-ground-states"),
        claims=table("claims-qac-exact"),
    log:
        "<logs>/qac_exact.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(2),
    params:
        stage="qac.exact",
        settings=qac.exact_checks,
    shell:
        RUN


rule qac_instance_protocol:
    """Measure the best γ, and the vote at γ = 0, on one instance of the ensemble."""
    output:
        measures="<results>/outcomes/ensemble/qac/{index}.parquet",
    log:
        "<logs>/qac_instance_protocol/{index}.log",
    group:
        "qac_ensemble"
    conda:
        ENVIRONMENT
    resources:
        **qac.member_resources,
    params:
        stage="qac.instance_protocol",
        settings=qac.ensemble_member,
    shell:
        RUN


rule qac_claims:
    """Judge the claims about QAC that depend on the instance."""
    input:
        measures=expand(rules.qac_instance_protocol.output.measures, index=qac.ensemble.indices),
    output:
        claims=table("claims-qac-ensemble"),
        instances=table("qac-instances"),
        ensemble=table("qac-ensemble"),
    log:
        "<logs>/qac_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="qac.claims",
        settings=qac.ensemble,
    shell:
        RUN
