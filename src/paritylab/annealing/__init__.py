"""Anneal a problem in any encoding: thermally, by path integrals, or exactly."""
