"""Ising problems, their energies and exact optima, and constraints with their penalties."""
