"""A problem in physical spins: the Encoding, its Layout and Hamiltonian, and ways to make one."""
