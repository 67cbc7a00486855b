"""Decode the stored flips on another layout."""

from collections import Counter
from dataclasses import asdict

import numpy as np

from paritylab.decoding.packed import decode_packed
from paritylab.decoding.registry import build_decoder
from paritylab.io.stored import parquet
from paritylab.io.stored.layouts import stored_layout
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.analysis import EXACT_UP_TO
from paritylab.studies.decoders.settings import LayoutFlips


def run(job: Job, flips: LayoutFlips) -> None:
    reader = parquet.Reader(job.inputs["readouts"], "readouts")
    layout = stored_layout(reader.expect({**asdict(flips), "seed": job.seed}))
    assert layout
    names = ["none", "bit-flip", "spanning-tree", "bp", "nearest"]
    failures: Counter[tuple[str, float]] = Counter()
    for piece in reader.pieces():
        p = float(piece["p"][0])
        for name in names + ["minimum-weight"] * (layout.K <= EXACT_UP_TO):
            told = {"error_rate": p} if name == "bp" else {}
            decoder = build_decoder(name, layout, None, True, **told)
            out = decode_packed(decoder, layout, piece["readout"], lost=piece["lost"])
            failures[name, p] += int(
                (~out.valid | (out.physical != piece["sent"]).any(axis=1)).sum()
            )
    decoders, rates = map(np.array, zip(*failures, strict=True))
    columns = {"decoder": decoders, "p": rates, "failures": np.array(list(failures.values()))}
    header = job.header(**asdict(flips), K=layout.K, spins=layout.size)
    parquet.write(job.outputs["failures"], "failures", header, [columns])
