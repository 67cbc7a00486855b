"""Print the sampler's nanoseconds a flip in each of ``CASES``, for ``release.py`` to compare.

Each line on standard input asks for one more measurement, so that two versions can take turns.
"""

import hashlib
import json
import sys
import time

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine

CASES = [(14, 64), (14, 8), (14, 2), (14, 1), (28, 64), (140, 8), (140, 1)]  # Spins and chains.
FLIPS = 1 << 20

if __name__ == "__main__":
    hamiltonians = {K: parity_encoding(pl.Problem.random(K)).hamiltonian for K, _ in CASES}
    samplers = {K: Sampler(H.at(4, 2), LatticeEngine) for K, H in hamiltonians.items()}
    for line in sys.stdin:
        K, count = CASES[int(line)]
        chains = samplers[K].start(0, range(count))
        started = time.process_time()
        flips = chains.advance(FLIPS // count).flips
        nanoseconds = 1e9 * (time.process_time() - started) / flips.size
        print(json.dumps([hashlib.sha256(flips).hexdigest(), nanoseconds]), flush=True)
