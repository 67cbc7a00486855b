"""Decoders: a file a family, and the table of their names."""
