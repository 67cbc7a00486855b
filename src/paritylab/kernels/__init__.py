"""Building blocks of compiled kernels: the cache, vector lanes, packed bits and threads."""
