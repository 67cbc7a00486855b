from paritylab.studies.decoders.study import Decoders

decoders = STUDIES.add(Decoders, landscape)
FLIP_FILES = {"group": list(decoders.groups), "size": decoders.keys.flip_sizes}


rule decoders:
    """All decoders, under independent and thermal noise."""
    input:
        REPORT,


rule flip:
    """Random code states under independent flips."""
    output:
        readouts="<results>/readouts/flips/K{size}.parquet",
    log:
        "<logs>/flip/{size}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(decoders.flip_seconds / 20),
    params:
        stage="decoders.flip",
        settings=lambda wildcards: decoders.flips(int(wildcards.size)),
    shell:
        RUN


rule decode_flips:
    """Failures of a group of decoders, and their time a readout."""
    input:
        readouts=rules.flip.output.readouts,
    output:
        failures="<results>/outcomes/flips/{group}/K{size}.parquet",
        timing="<results>/timings/flips/{group}/K{size}.csv",
    log:
        "<logs>/decode_flips/{group}/{size}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(decoders.flip_seconds),
    params:
        stage="decoders.decode_flips",
        settings=decoders.flip_decoding,
        more_code=decoders.own_code,
    shell:
        RUN


rule aggregate_flips:
    """Failure against p and K."""
    input:
        failures=expand(rules.decode_flips.output.failures, **FLIP_FILES),
        timings=expand(rules.decode_flips.output.timing, **FLIP_FILES),
    output:
        failures=table("independent-flips"),
        times=table("timing-decoders"),
        claims=table("claims-flips"),
    log:
        "<logs>/aggregate_flips.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1),
    params:
        stage="decoders.aggregate_flips",
        settings=decoders.flip_files,
    shell:
        RUN


rule decode_thermal:
    """A group of decoders on the series at A and B, and on independent flips at their rates."""
    input:
        **landscape.series_inputs("A", "B"),
        choice=ancient(table("points")),
    output:
        successes="<results>/outcomes/thermal/{group}.parquet",
    log:
        "<logs>/decode_thermal/{group}.log",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(5 + landscape.series_seconds),
    params:
        stage="decoders.decode_thermal",
        settings=decoders.thermal_decoding,
        more_code=decoders.own_code,
    shell:
        RUN


rule aggregate_thermal:
    """Is it the decoder, or the noise?"""
    input:
        successes=expand(rules.decode_thermal.output.successes, group=decoders.groups),
    output:
        table=table("thermal-readouts"),
        claims=table("claims-thermal"),
    log:
        "<logs>/aggregate_thermal.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="decoders.aggregate_thermal",
        settings=decoders.thermal_files,
    shell:
        RUN
