"""The decoders that take any layout, and lost spins."""
