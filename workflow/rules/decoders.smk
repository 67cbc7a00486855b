COMPARED = PLAN.compared_decoders
SIZES = CONFIG["flip_sizes"]


rule flip:
    """Random code states under independent flips."""
    input:
        changed=changed("flip"),
    output:
        readouts=f"{RESULTS}/readouts/flips/K{{size}}.parquet",
    log:
        log_file("flip/{size}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("flip", "decoders.flip", lambda wildcards: PLAN.flips(int(wildcards.size))),
    shell:
        "{params.call} {log:q}"


rule decode_flips:
    """Failures of a group of decoders, and their time a readout."""
    input:
        changed=changed("decode_flips"),
        readouts=rules.flip.output.readouts,
    output:
        failures=f"{RESULTS}/outcomes/flips/{{group}}/K{{size}}.parquet",
        timing=f"{RESULTS}/timings/flips/{{group}}/K{{size}}.csv",
    log:
        log_file("decode_flips/{group}/{size}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN.flip_seconds),
    params:
        call=call(
            "decode_flips",
            "decoders.decode_flips",
            lambda wildcards: {
                "flips": PLAN.flips(int(wildcards.size)),
                "decoders": COMPARED[wildcards.group],
            },
        ),
    shell:
        "{params.call} {log:q}"


rule aggregate_flips:
    """Failure against p and K."""
    input:
        changed=changed("aggregate_flips"),
        failures=expand(rules.decode_flips.output.failures, group=COMPARED, size=SIZES),
        timings=expand(rules.decode_flips.output.timing, group=COMPARED, size=SIZES),
    output:
        failures=table("independent-flips"),
        times=table("timing-decoders"),
        claims=table("claims-flips"),
    log:
        log_file("aggregate_flips"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call(
            "aggregate_flips",
            "decoders.aggregate_flips",
            files=[PLAN.flips(size) for group in COMPARED for size in SIZES],
        ),
    shell:
        "{params.call} {log:q}"


rule decode_thermal:
    """A group of decoders on the series at A and B, and on independent flips at their rates."""
    input:
        **series_inputs("A", "B"),
        changed=changed("decode_thermal"),
    output:
        successes=f"{RESULTS}/outcomes/thermal/{{group}}.parquet",
    log:
        log_file("decode_thermal/{group}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60 + PLAN.series_seconds),
    params:
        call=call(
            "decode_thermal",
            "decoders.decode_thermal",
            lambda wildcards: series_settings(
                "A", "B", decoders=COMPARED[wildcards.group], each=PLAN.thermal_readouts
            ),
        ),
    shell:
        "{params.call} {log:q}"


rule aggregate_thermal:
    """Is it the decoder, or the noise?"""
    input:
        changed=changed("aggregate_thermal"),
        successes=expand(rules.decode_thermal.output.successes, group=COMPARED),
    output:
        table=table("thermal-readouts"),
        claims=table("claims-thermal"),
    log:
        log_file("aggregate_thermal"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call("aggregate_thermal", "decoders.aggregate_thermal", groups=list(COMPARED)),
    shell:
        "{params.call} {log:q}"
