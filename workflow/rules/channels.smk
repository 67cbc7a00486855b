from paritylab.studies.channels.study import NOISES, PARITY_CODES, Channels

channels = STUDIES.add(Channels)


wildcard_constraints:
    code="|".join(["repetition", *PARITY_CODES]),
    channel="|".join(NOISES),


rule channels:
    """Test the paper's statements about noisy channels and the Nishimori temperature."""
    input:
        REPORT,


rule transmit:
    """Send random words of one code through one channel."""
    output:
        received="<results>/readouts/channels/{code}/{channel}.parquet",
    log:
        "<logs>/transmit/{code}/{channel}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1),
    params:
        stage="channels.transmit",
        settings=lambda wildcards: channels.transmission(wildcards.code, wildcards.channel),
    shell:
        RUN


rule decode_posterior:
    """Decode the received words by MAP and by MPM, at several temperatures."""
    input:
        received=rules.transmit.output.received,
    output:
        errors="<results>/outcomes/channels/{code}/{channel}.parquet",
    log:
        "<logs>/decode_posterior/{code}/{channel}.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(channels.decoding_seconds),
    params:
        stage="channels.decode",
        settings=lambda wildcards: channels.transmission(wildcards.code, wildcards.channel),
    shell:
        RUN


rule aggregate_channels:
    """Tabulate the repetition code's failures, and bit errors against temperature."""
    input:
        repetition=expand(rules.transmit.output.received, code="repetition", channel=NOISES),
        errors=expand(rules.decode_posterior.output.errors, code=PARITY_CODES, channel=NOISES),
    output:
        repetition=table("repetition"),
        nishimori=table("nishimori"),
        claims=table("claims-channels"),
    log:
        "<logs>/aggregate_channels.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(1),
    params:
        stage="channels.aggregate",
        settings=channels.transmissions,
    shell:
        RUN
