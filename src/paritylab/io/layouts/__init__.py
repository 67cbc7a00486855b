"""Layouts as text and as JSON."""
