"""Intervals, running statistics, the tuner, and claims with their verdicts."""
