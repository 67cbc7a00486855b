"""Store the code states of simulated devices, before and after their readout noise."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from paritylab.encodings.channels import random_code_states
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.layout import Layout
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import layout_header
from paritylab.kernels.bits import pack
from paritylab.pipeline.job import Job
from paritylab.studies.decoders.devices import KINDS, NOISY_LAYOUTS, noise_of
from paritylab.studies.decoders.settings import NoisyDevices
from paritylab.support.seeds import derived_seed, generator_for


def _pieces(job: Job, settings: NoisyDevices, layout: Layout) -> Iterator[parquet.Columns]:
    count = max(settings.learning_shots) + settings.shots
    for number, kind in enumerate(KINDS):
        for device in range(settings.devices):
            generator = generator_for(job.seed, "misread", settings.family, kind.title, device)
            sent = random_code_states(generator, layout, count)
            sent = sent[:1].repeat(count, axis=0) if kind.has_one_state else sent
            noise = noise_of(kind, layout.size, job.seed, device)
            spins = {"sent": sent, "readout": noise.apply(sent, int(generator.integers(2**63)))}
            packed = {name: parquet.as_bytes(pack(own), layout.size) for name, own in spins.items()}
            yield {"noise": np.full(count, number), "device": np.full(count, device), **packed}


def run(job: Job, settings: NoisyDevices) -> None:
    layout = NOISY_LAYOUTS[settings.family][1](derived_seed(job.seed, "noisy", settings.family))
    described = {**layout_header(Encoding(layout)), "K": layout.K, "spins": layout.size}
    header = job.header(**asdict(settings), **described)
    parquet.write(job.outputs["readouts"], "readouts", header, _pieces(job, settings, layout))
