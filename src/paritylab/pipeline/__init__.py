"""The machinery around the workflow's rules: the config, staleness, locks and workers."""
