"""What compiled kernels are built from: the compiler's cache, vector lanes, bits and threads."""
