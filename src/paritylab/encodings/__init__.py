"""Problems in physical spins: Encoding, Layout, Hamiltonian, and the ways to make an encoding."""
