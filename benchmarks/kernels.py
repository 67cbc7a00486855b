"""Measure the kernels beside their peers: warm, in one run, on one thread unless a row says two."""

import os
import sys

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import annealers  # noqa: E402
import decoders  # noqa: E402
import layouts  # noqa: E402
import noise  # noqa: E402
import samplers  # noqa: E402
import timing  # noqa: E402

if __name__ == "__main__":
    chosen = sys.argv[1:] or ["samplers", "decoders", "layouts", "annealers", "compiled", "noise"]
    timing.header()
    if "samplers" in chosen:
        samplers.run()
    if "decoders" in chosen:
        decoders.run()
    if "layouts" in chosen:
        layouts.run()
    if "annealers" in chosen:
        annealers.run()
    if "compiled" in chosen:
        layouts.on_compiled_layouts()
    if timing.LEADS:
        timing.draw("results/kernels.png")
    if "decoders" in chosen:
        decoders.agreement()
    if "layouts" in chosen:
        layouts.failures()
        layouts.propagation_failures()
    if "annealers" in chosen:
        annealers.energies()
    if "noise" in chosen:  # Its many rows would crowd the figure, so they come after it.
        timing.header()
        noise.run()
        noise.coverage()
