QAC = PLAN.qac_grid()
UNCOUPLED = PLAN.uncoupled_run()


rule sample_qac:
    """One grid point, for every QAC model."""
    input:
        changed=changed("sample_qac"),
        problems=problem_files(QAC["runs"]),
    output:
        readouts=readout_files(QAC["runs"]),
    log:
        log_file(f"sample_qac/{POINT}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(10 * PLAN.sampling_seconds(QAC["runs"])),
    params:
        call=call(
            "sample_qac",
            "landscape.sample",
            lambda wildcards: at_point(wildcards, runs=QAC["runs"]),
        ),
    shell:
        "{params.call} {log:q}"


rule decode_qac:
    """One grid point's readouts, through the three strategies."""
    input:
        changed=changed("decode_qac"),
        problems=problem_files(QAC["runs"]),
        targets=target_files(QAC["runs"]),
        readouts=rules.sample_qac.output.readouts,
    output:
        outcomes=outcome_files(QAC["runs"], "built-in"),
    log:
        log_file(f"decode_qac/{POINT}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.decoding_seconds(QAC["runs"])),
    params:
        call=call(
            "decode_qac",
            "landscape.decode",
            lambda wildcards: at_point(
                wildcards, runs=QAC["runs"], decoders=QAC["groups"]["built-in"]
            ),
        ),
    shell:
        "{params.call} {log:q}"


rule aggregate_qac:
    """The QAC landscapes, and the claims about the best γ."""
    input:
        changed=changed("aggregate_qac"),
        outcomes=grid_outcomes(QAC),
    output:
        glass=table("qac-glass"),
        chains=table("qac-chains"),
        claims=table("claims-qac-landscapes"),
    log:
        log_file("aggregate_qac"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("aggregate_qac", "qac.aggregate", **QAC),
    shell:
        "{params.call} {log:q}"


rule sample_uncoupled:
    """Replicas at γ = 0, with their escape probabilities."""
    input:
        changed=changed("sample_uncoupled"),
        problems=problem_files([UNCOUPLED]),
    output:
        readouts=readout_files([UNCOUPLED]),
    log:
        log_file(f"sample_uncoupled/{POINT}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call(
            "sample_uncoupled",
            "landscape.sample",
            lambda wildcards: at_point(wildcards, runs=[UNCOUPLED]),
        ),
    shell:
        "{params.call} {log:q}"


rule qac_exact:
    """QAC against closed forms and enumeration."""
    input:
        changed=changed("qac_exact"),
        problem=problem_files([UNCOUPLED])[0],
        readouts=[
            readout_files([UNCOUPLED], point_name(beta, 0.0))[0] for beta in PLAN.uncoupled_betas
        ],
    output:
        uncoupled=table("qac-uncoupled"),
        grounds=table("qac-ground-states"),
        claims=table("claims-qac-exact"),
    log:
        log_file("qac_exact"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call(
            "qac_exact",
            "qac.exact",
            run=UNCOUPLED,
            uncoupled_betas=PLAN.uncoupled_betas,
            betas=QAC["betas"],
            gammas=QAC["gammas"],
            burn_in=CONFIG["burn_in"],
        ),
    shell:
        "{params.call} {log:q}"
