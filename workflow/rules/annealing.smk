from paritylab.studies.annealing.settings import ExactPair
from paritylab.studies.annealing.study import QUESTIONS, AnnealingStudy

annealer = STUDIES.add(AnnealingStudy, landscape)
CASES = [instance.name for instance in annealer.instances]
EXACT_CASES = [pair.instance.name for pair in annealer.exact_files.pairs]


wildcard_constraints:
    case=r"K\d+-[a-z]+-\d+",


rule annealing:
    """Does decoding pay on a quantum annealer?"""
    input:
        REPORT,


rule anneal_instance:
    """A random problem of the annealing study."""
    output:
        problem="<results>/instances/anneal-{case}.parquet",
    log:
        "<logs>/anneal_instance/{case}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="annealing.instance",
        settings=annealer.instance,
    shell:
        RUN


rule anneal:
    """One instance in every encoding, at every setting."""
    input:
        problem=annealer.file_of("instances"),
    output:
        readouts=[
            f"<results>/readouts/anneals/{e}/{{case}}.parquet" for e in annealer.plan.encodings
        ],
    log:
        "<logs>/anneal/{case}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(annealer.anneal_seconds),
    params:
        stage="annealing.anneal",
        settings=annealer.annealing,
    shell:
        RUN


rule decode_anneals:
    """Those anneals, through a group of decoders."""
    input:
        problem=annealer.file_of("instances"),
        target=annealer.file_of("targets"),
        readouts=rules.anneal.output.readouts,
    output:
        outcomes="<results>/outcomes/anneals/{group}/{case}.parquet",
    log:
        "<logs>/decode_anneals/{group}/{case}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(annealer.decode_seconds),
    params:
        stage="annealing.decode",
        settings=annealer.decoding,
    shell:
        RUN


rule aggregate_anneals:
    """Each encoding at its best."""
    input:
        outcomes=expand(rules.decode_anneals.output.outcomes, group=annealer.groups, case=CASES),
    output:
        success=table("anneal-success"),
        choices=table("anneal-choices"),
        sweeps=table("anneal-sweeps"),
        penalties=table("anneal-penalties"),
    log:
        "<logs>/aggregate_anneals.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(len(CASES) / 10),
    params:
        stage="annealing.aggregate",
        settings=annealer.outcome_files,
    shell:
        RUN


rule anneal_claims:
    """The study's questions."""
    input:
        outcomes=expand(rules.decode_anneals.output.outcomes, group=annealer.groups, case=CASES),
    output:
        questions=[table(name) for name in QUESTIONS],
        claims=table("claims-annealing"),
    log:
        "<logs>/anneal_claims.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(len(CASES) / 10),
    params:
        stage="annealing.claims",
        settings=annealer.outcome_files,
    shell:
        RUN


rule anneal_exactly:
    """A small triangle, by the Schrödinger equation and by the path integral."""
    input:
        problem="<results>/instances/anneal-{case}.parquet",
    output:
        readouts="<results>/readouts/exact-anneals/{case}.parquet",
    log:
        "<logs>/anneal_exactly/{case}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(5 if annealer.keys.anneal_exact_sizes[-1] < 7 else 150),
    params:
        stage="annealing.anneal_exactly",
        settings=lambda wildcards: ExactPair(annealer.instance(wildcards)),
    shell:
        RUN


rule compare_exact:
    """Do the two methods agree?"""
    input:
        problems=expand("<results>/instances/anneal-{case}.parquet", case=EXACT_CASES),
        targets=expand("<results>/targets/anneal-{case}.parquet", case=EXACT_CASES),
        readouts=expand(rules.anneal_exactly.output.readouts, case=EXACT_CASES),
    output:
        table=table("anneal-exact-agrees"),
        claims=table("claims-exact-annealing"),
    log:
        "<logs>/compare_exact.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(2),
    params:
        stage="annealing.compare_exact",
        settings=annealer.exact_files,
    shell:
        RUN
