# Applies to every run, also beside a cluster profile. It sets no cores, so that -j and other
# profiles can: without them the workflow takes all.
scheduler: greedy
# Receipts beside the results decide what is stale or unfinished (docs/workflow.md), and outputs
# are written atomically, so Snakemake's own records need not be trusted or kept.
rerun-triggers: [mtime]
ignore-incomplete: true
drop-metadata: true
# Submit an unfinished job anew, instead of asking the scheduler about the one that was cancelled.
rerun-incomplete: true
# Or an error in deciding what is stale would pass for "nothing to be done".
strict-dag-evaluation: [functions]
