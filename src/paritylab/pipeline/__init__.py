"""What the Snakemake workflow needs around its rules: config, freshness, locks, workers."""
