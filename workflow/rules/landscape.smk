from paritylab.studies.landscape import paths
from paritylab.studies.landscape.paths import POINT
from paritylab.studies.landscape.study import FIRST, Landscape

landscape = STUDIES.add(Landscape, lambda: checkpoints.points.get().output.points)
SETS = landscape.grid.sets
OUTCOMES = paths.grid_outcome_files(landscape.grid)
FIRST_OUTCOMES = paths.grid_outcome_files(landscape.first_figure.grid)
OURS, NOTHING = "|".join(landscape.instances), "unused"


wildcard_constraints:
    beta=r"[0-9.e+-]+",
    gamma=r"[0-9.e+-]+",
    instance=r"[\w-]+",
    group=r"[\w-]+",
    index=r"\d+",


rule instance:
    """Draw the seed's instance, or that instance with J reversed."""
    output:
        problem="<results>/instances/{instance}.parquet",
    log:
        "<logs>/instance/{instance}.log",
    wildcard_constraints:
        instance=NOTHING if CONFIG.problem else OURS,
    priority: FOR_FIG08
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.instance",
        settings=landscape.random_instance,
    shell:
        RUN


rule own_instance:
    """Read the user's problem, and store it."""
    output:
        problem="<results>/instances/{instance}.parquet",
    log:
        "<logs>/instance/{instance}.log",
    wildcard_constraints:
        instance=OURS if CONFIG.problem and not landscape.is_on_grid else NOTHING,
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.own_instance",
        settings=landscape.problem_file,
    shell:
        RUN


rule place:
    """Compile the user's problem for a square grid."""
    output:
        problem="<results>/instances/{instance}.parquet",
        layout="<results>/instances/{instance}.layout",
    log:
        "<logs>/place/{instance}.log",
    wildcard_constraints:
        instance=OURS if landscape.is_on_grid else NOTHING,
    conda:
        ENVIRONMENT
    resources:
        **takes(20 + 25 * landscape.grid_options.effort, megabytes=500),
    params:
        stage="landscape.place",
        settings=landscape.placing,
    shell:
        RUN


rule ground:
    """Find a problem's exact ground state."""
    input:
        problem="<results>/instances/{instance}.parquet",
    output:
        target="<results>/targets/{instance}.parquet",
    log:
        "<logs>/ground/{instance}.log",
    priority: FOR_FIG08
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.ground",
    shell:
        RUN


rule best_known:
    """Search for a target state of a problem that is too large to enumerate."""
    input:
        problem="<results>/instances/{instance}.parquet",
    output:
        target="<results>/targets/{instance}.parquet",
    log:
        "<logs>/ground/{instance}.log",
    wildcard_constraints:
        instance=NOTHING if landscape.is_enumerable else OURS,
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(20),
    params:
        stage="landscape.best_known",
        settings=landscape.known_optimum,
    shell:
        RUN


ruleorder: best_known > ground


rule sample:
    """Sample one grid point of the problem J."""
    input:
        problems=paths.problem_files(SETS[:1]),
    output:
        readouts=paths.readout_files(SETS[:1]),
    log:
        f"<logs>/sample/{POINT}.log",
    priority: FOR_FIG08
    group:
        "landscape"
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.sampling_seconds(SETS[:1]), grouped=True),
    params:
        stage="landscape.sample",
        settings=lambda wildcards: landscape.sampling(wildcards, SETS[:1]),
    shell:
        RUN


rule decode_first:
    """Decode one grid point's readouts of J with the two decoders that Fig. 8 shows."""
    input:
        problems=paths.problem_files(SETS[:1]),
        targets=paths.target_files(SETS[:1]),
        readouts=rules.sample.output.readouts,
    output:
        outcomes=paths.outcome_files(SETS[:1], FIRST),
    log:
        f"<logs>/decode_first/{POINT}.log",
    priority: FOR_FIG08
    group:
        "landscape"
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.decoding_seconds(SETS[:1]) / 10, grouped=True),
    params:
        stage="landscape.decode",
        settings=landscape.first_decoding,
    shell:
        RUN


rule first_figure:
    """Tabulate Fig. 8, which is the paper's main result and so is made first."""
    input:
        outcomes=FIRST_OUTCOMES,
    output:
        table=table("fig08"),
    log:
        "<logs>/first_figure.log",
    priority: FOR_FIG08
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.first_figure",
        settings=landscape.first_figure,
    shell:
        RUN


rule sample_reversed:
    """Sample one grid point of −J, for Fig. 15."""
    input:
        problems="<results>/instances/minus-J.parquet",
    output:
        readouts=f"<results>/readouts/landscape/minus-J/{POINT}.parquet",
    log:
        f"<logs>/sample_reversed/{POINT}.log",
    group:
        "landscape"
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.sampling_seconds(SETS[1:]), grouped=True),
    params:
        stage="landscape.sample",
        settings=lambda wildcards: landscape.sampling(wildcards, SETS[1:]),
    shell:
        RUN


rule decode:
    """Decode one grid point's readouts with a group of decoders."""
    input:
        problems=paths.problem_files(SETS),
        targets=paths.target_files(SETS),
        readouts=paths.readout_files(SETS),
    output:
        outcomes=paths.outcome_files(SETS, "{group}"),
    log:
        f"<logs>/decode/{{group}}/{POINT}.log",
    wildcard_constraints:
        group="|".join(landscape.grid.groups),
    group:
        "landscape"
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(landscape.decoding_seconds(SETS), grouped=True),
    params:
        stage="landscape.decode",
        settings=landscape.decoding,
    shell:
        RUN


rule aggregate:
    """Tabulate the success at every grid point."""
    input:
        outcomes=OUTCOMES,
    output:
        table=table("landscape"),
        window=table("landscape-window"),
    log:
        "<logs>/aggregate.log",
    conda:
        ENVIRONMENT
    resources:
        **takes(len(OUTCOMES) / 200, megabytes=len(OUTCOMES) / 40),
    params:
        stage="landscape.aggregate",
        settings=landscape.grid,
    shell:
        RUN


checkpoint points:
    """Choose A, B and B′ from the landscapes."""
    input:
        landscape=rules.aggregate.output.table,
        window=rules.aggregate.output.window,
    output:
        points=table("points"),
        decoders=table("decoder-landscapes"),
    log:
        "<logs>/points.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.points",
        settings=landscape.fixed,
    shell:
        RUN


rule sample_point:
    """Sample whole series, or fresh chains, at A, B or B′."""
    input:
        problems="<results>/instances/{instance}.parquet",
    output:
        readouts=f"<results>/readouts/{{purpose}}/{{instance}}/{POINT}.parquet",
    log:
        f"<logs>/sample_point/{{purpose}}/{{instance}}/{POINT}.log",
    wildcard_constraints:
        purpose="series|fresh-long|fresh-decoded",
    conda:
        ENVIRONMENT
    resources:
        **landscape.takes(
            landscape.sampling_seconds(
                [landscape.point_chains("fresh-long", "J"), landscape.point_chains("series", "J")]
            )
        ),
    params:
        stage="landscape.sample",
        settings=landscape.point_sampling,
    shell:
        RUN


rule couplings:
    """Tabulate the couplings, for Fig. 7."""
    input:
        problem="<results>/instances/J.parquet",
    output:
        table=table("fig07"),
    log:
        "<logs>/couplings.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stage="landscape.couplings",
    shell:
        RUN
