"""Encodings of a problem in physical spins, and noisy channels."""
