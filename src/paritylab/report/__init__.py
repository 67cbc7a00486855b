"""Join the studies' figures and claims into the report."""
