"""Ising problems: generation, exact ground states, file formats."""
