CHANNELS = ["binary", "gaussian"]


rule transmit:
    """Send random words of one code through one channel."""
    input:
        changed=changed("transmit"),
    output:
        received=f"{RESULTS}/readouts/channels/{{name}}/{{channel}}.parquet",
    log:
        log_file("transmit/{name}/{channel}"),
    wildcard_constraints:
        channel="|".join(CHANNELS),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call(
            "transmit",
            "channels.transmit",
            lambda wildcards: PLAN.transmission(wildcards.name, wildcards.channel),
        ),
    shell:
        "{params.call} {log:q}"


rule decode_posterior:
    """MAP and MPM decoding at several temperatures."""
    input:
        changed=changed("decode_posterior"),
        received=rules.transmit.output.received,
    output:
        errors=f"{RESULTS}/outcomes/channels/{{name}}/{{channel}}.parquet",
    log:
        log_file("decode_posterior/{name}/{channel}"),
    wildcard_constraints:
        channel="|".join(CHANNELS),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(0.05 * CONFIG["channel_sampled_shots"] + 1e-4 * CONFIG["channel_shots"]),
    params:
        call=call(
            "decode_posterior",
            "channels.decode",
            lambda wildcards: PLAN.transmission(wildcards.name, wildcards.channel),
        ),
    shell:
        "{params.call} {log:q}"


rule aggregate_channels:
    """The repetition code against its closed form, and bit errors against temperature."""
    input:
        changed=changed("aggregate_channels"),
        repetition=expand(rules.transmit.output.received, name="repetition", channel=CHANNELS),
        errors=expand(
            rules.decode_posterior.output.errors, name=["exact", "sampled"], channel=CHANNELS
        ),
    output:
        repetition=table("repetition"),
        nishimori=table("nishimori"),
        claims=table("claims-channels"),
    log:
        log_file("aggregate_channels"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(60),
    params:
        call=call(
            "aggregate_channels",
            "channels.aggregate",
            repetition=[PLAN.transmission("repetition", c) for c in CHANNELS],
            errors=[PLAN.transmission(n, c) for n in ("exact", "sampled") for c in CHANNELS],
        ),
    shell:
        "{params.call} {log:q}"
