"""Stored files: their schemas, their provenance and atomic writes."""
