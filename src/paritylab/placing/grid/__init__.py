"""The parity compiler: a cell of a square grid for each qubit, with checks on unit squares."""
