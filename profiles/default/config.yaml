# Applies to every run, also beside a cluster profile.
cores: all
scheduler: greedy
# Receipts beside the results decide what is stale or unfinished (docs/workflow.md), and outputs
# are written atomically, so Snakemake's own records need not be trusted or kept.
rerun-triggers: [mtime]
ignore-incomplete: true
drop-metadata: true
