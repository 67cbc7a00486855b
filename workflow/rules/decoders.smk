from paritylab.studies.decoders.devices import NOISY_LAYOUTS
from paritylab.studies.decoders.layouts import FAMILIES
from paritylab.studies.decoders.study import Decoders

decoders = STUDIES.add(Decoders, landscape)
FLIP_FILES = {"group": list(decoders.groups), "size": decoders.keys.flip_sizes}


rule decoders:
    """Compare all decoders under independent and thermal noise."""
    input:
        REPORT,


rule flip:
    """Draw random code states of the triangle, and flip their spins independently."""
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
    """Count the failures of a group of decoders, and time them."""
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
    shell:
        RUN


rule aggregate_flips:
    """Tabulate failures against the flip probability and the number of spins."""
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


rule flip_layout:
    """Draw random code states of another layout, and flip or lose their spins."""
    output:
        readouts="<results>/readouts/layouts/{family}.parquet",
    log:
        "<logs>/flip_layout/{family}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1),
    params:
        stage="decoders.flip_layout",
        settings=lambda wildcards: decoders.layout_flips(wildcards.family),
    shell:
        RUN


rule decode_layout:
    """Count the failures of the decoders that take any layout."""
    input:
        readouts=rules.flip_layout.output.readouts,
    output:
        failures="<results>/outcomes/layouts/{family}.parquet",
    log:
        "<logs>/decode_layout/{family}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(decoders.keys.flip_shots * 3e-4),
    params:
        stage="decoders.decode_layout",
        settings=lambda wildcards: decoders.layout_decoding(wildcards.family),
    shell:
        RUN


rule aggregate_layouts:
    """Tabulate failures against the flip probability on each layout."""
    input:
        failures=expand(rules.decode_layout.output.failures, family=FAMILIES),
    output:
        table=table("other-layouts"),
        claims=table("claims-layouts"),
    log:
        "<logs>/aggregate_layouts.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="decoders.aggregate_layouts",
        settings=decoders.layout_files,
    shell:
        RUN


rule decode_thermal:
    """Decode the series at A and B, and independent flips at the same rates."""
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
    shell:
        RUN


rule aggregate_thermal:
    """Tabulate each decoder's success with and without correlated errors."""
    input:
        successes=expand(rules.decode_thermal.output.successes, group=decoders.thermal_groups),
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


rule misread:
    """Store the shots of simulated devices whose readout noise is uneven."""
    output:
        readouts="<results>/readouts/devices/{family}.parquet",
    log:
        "<logs>/misread/{family}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(2),
    params:
        stage="decoders.misread",
        settings=lambda wildcards: decoders.noisy_devices(wildcards.family),
    shell:
        RUN


rule decode_misread:
    """Decode the devices' shots with no noise model, with the true one and with learned ones."""
    input:
        readouts=rules.misread.output.readouts,
    output:
        successes="<results>/outcomes/devices/{family}.parquet",
    log:
        "<logs>/decode_misread/{family}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(5 + min(decoders.keys.flip_shots, 20_000) * 3e-3),
    params:
        stage="decoders.decode_misread",
        settings=lambda wildcards: decoders.noisy_devices(wildcards.family),
    shell:
        RUN


rule aggregate_misread:
    """Tabulate what knowing or learning the readout noise gains."""
    input:
        successes=expand(rules.decode_misread.output.successes, family=NOISY_LAYOUTS),
    output:
        table=table("readout-noise"),
        claims=table("claims-noise"),
    log:
        "<logs>/aggregate_misread.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="decoders.aggregate_misread",
        settings=decoders.noisy_files,
    shell:
        RUN
