"""Decoders for any layout, and for readouts with lost spins."""
