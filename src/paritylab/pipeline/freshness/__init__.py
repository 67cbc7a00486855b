"""Decide what a job's outputs depend on, and whether they are current."""
