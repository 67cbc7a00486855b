from paritylab.problems.families import CUBIC, DENSE, REGULAR
from paritylab.studies.annealing.settings import ExactPair
from paritylab.studies.annealing.study import QUESTIONS, AnnealingStudy

annealer = STUDIES.add(AnnealingStudy, landscape)
CASES = sum(len(cohort.instances) for cohort in annealer.cohorts.values())
DENSE_FILES, ALL_FILES = annealer.files_of(DENSE), annealer.files_of(DENSE, CUBIC, REGULAR)
EXACT_CASES = [pair.instance.name for pair in annealer.exact_files.pairs]


wildcard_constraints:
    case=r"\w+-[a-z]+-\d+",


rule annealing:
    """Find where the parity layout pays on a simulated quantum annealer."""
    input:
        REPORT,


rule anneal_instance:
    """Draw one random problem for the annealing study."""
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


rule place_anneals:
    """Place one problem on a grid, and embed it in a chip."""
    input:
        problem="<results>/instances/{instance}.parquet",
    output:
        placements="<results>/placements/{instance}.parquet",
    log:
        "<logs>/place_anneals/{instance}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(10 + 15 * annealer.keys.anneal_effort, megabytes=500),
    params:
        stage="annealing.place",
        settings=annealer.placing,
    shell:
        RUN


# Anneal one instance in every encoding. Each kind of problem has its own encodings, and so a rule.
for kind in annealer.kinds:

    rule:
        name:
            kind.rule
        input:
            unpack(annealer.anneal_inputs),
        output:
            readouts=[f"<results>/readouts/anneals/{e}/{{case}}.parquet" for e in kind.encodings],
        log:
            "<logs>/anneal/{case}.log",
        wildcard_constraints:
            case=kind.pattern,
        conda:
            ENVIRONMENT
        resources:
            **takes(annealer.anneal_seconds(kind)),
        params:
            stage="annealing.anneal",
            settings=annealer.annealing,
        shell:
            RUN


rule decode_anneals:
    """Decode one instance's anneals with a group of decoders."""
    input:
        unpack(annealer.decode_inputs),
    output:
        outcomes="<results>/outcomes/anneals/{group}/{case}.parquet",
    log:
        "<logs>/decode_anneals/{group}/{case}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(max(map(annealer.anneal_seconds, annealer.kinds)) / 10),
    params:
        stage="annealing.decode",
        settings=annealer.decoding,
    shell:
        RUN


rule shortlist_anneals:
    """Choose the settings that did best on the pilots, for the next round."""
    input:
        outcomes=lambda wildcards: annealer.outcomes_of(annealer.pilots(wildcards)),
    output:
        shortlist="<results>/shortlists/{family}-{purpose}.parquet",
    log:
        "<logs>/shortlist_anneals/{family}-{purpose}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="annealing.shortlist",
        settings=annealer.shortlisting,
    shell:
        RUN


rule aggregate_anneals:
    """Tabulate each encoding at its best setting, on dense problems or the user's own."""
    input:
        outcomes=annealer.outcomes_of(*DENSE_FILES.cohorts),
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
        **takes(CASES / 20),
    params:
        stage="annealing.aggregate",
        settings=DENSE_FILES,
    shell:
        RUN


rule anneal_routes:
    """Tabulate each route on the sparse problems, and map where each wins."""
    input:
        outcomes=annealer.outcomes_of(*ALL_FILES.cohorts),
    output:
        map=table("anneal-map"),
        routes=table("anneal-routes"),
        times=table("anneal-routes-time"),
        dynamics=table("anneal-dynamics-agree"),
        work=table("anneal-work"),
        timed_work=table("timing-anneal-work"),
        timing=table("timing-annealing"),
    log:
        "<logs>/anneal_routes.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(CASES / 20),
    params:
        stage="annealing.routes",
        settings=ALL_FILES,
    shell:
        RUN


rule anneal_claims:
    """Judge the claims of the annealing study."""
    input:
        outcomes=annealer.outcomes_of(*annealer.judging.cohorts),
    output:
        questions=[table(name) for name in QUESTIONS],
        sparse=table("anneal-sparse-questions"),
        claims=table("claims-annealing"),
    log:
        "<logs>/anneal_claims.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(CASES / 20),
    params:
        stage="annealing.claims",
        settings=annealer.judging,
    shell:
        RUN


rule anneal_exactly:
    """Anneal a small triangle by the Schrödinger equation and by the path integral."""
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
    """Judge whether exact dynamics and the path integral rank the decoders alike."""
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
