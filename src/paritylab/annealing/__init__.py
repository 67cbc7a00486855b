"""Anneal a problem in any encoding: thermally, with rotors, by path integrals, or exactly."""
