"""What decides a job's outputs, and whether they are current."""
