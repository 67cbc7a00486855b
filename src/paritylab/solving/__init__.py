"""``solve``, and its steps."""
