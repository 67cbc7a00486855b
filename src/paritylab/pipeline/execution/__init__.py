"""Run jobs: in warm workers, under a lock, and on a cluster."""
