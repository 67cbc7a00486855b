"""The decoders that need the full triangle, and the others' fast paths on it."""
