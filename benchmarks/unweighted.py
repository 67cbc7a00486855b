"""Decode without a noise model, and print each case's digest of answers and its CPU time.

``release.py`` runs this file with two versions of the package, so it uses only released names.
"""

import hashlib
import json
import time
import warnings

import numpy as np

import paritylab as pl
from paritylab.encodings.families import holed_triangle, mixed_order, regular
from paritylab.encodings.triangle import Triangle

CASES = {
    "triangle of 14": (Triangle(14), 0.2, 100_000),
    "triangle of 40": (Triangle(40), 0.25, 10_000),
    "triangle of 14, 11 holes": (holed_triangle(14, 11), 0.15, 10_000),
    "8-regular, K = 42": (regular(42, 8), 0.08, 10_000),
    "mixed orders, K = 50": (mixed_order(50, (20, 80, 70, 30)), 0.06, 10_000),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    results = {}
    for name, (layout, p, shots) in CASES.items():
        generator = np.random.default_rng(0)
        sent = layout.encode(generator.choice(np.int8([-1, 1]), (shots, layout.K)))
        received = np.where(generator.random(sent.shape) < p, -sent, sent)
        rates = generator.uniform(p / 2, 1.5 * p, layout.size)
        for title, decoder, options in (
            ("`nearest`", "nearest", {}),
            ("`nearest` with `error_rate`", "nearest", {"error_rate": rates}),
            ("`bp`", "bp", {}),
            ("`bit-flip`", "bit-flip", {}),
        ):
            seconds = []
            for _ in range(6):
                started = time.process_time()
                answers = pl.decode(received, decoder, layout=layout, **options).physical
                seconds.append(time.process_time() - started)
            digest = hashlib.sha256(answers.tobytes()).hexdigest()
            results[f"{title}, {name}"] = digest, 1e6 * min(seconds) / shots
    print(json.dumps(results))
