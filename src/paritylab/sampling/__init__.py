"""Markov chains over physical spins."""
