"""Learn the readout noise of a device from its shots, and find its faulty qubits."""
