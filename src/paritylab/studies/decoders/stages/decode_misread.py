"""Decode each device's shots with no noise model, with the true one, and with learned ones."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from paritylab.calibration.learning import Learner
from paritylab.decoding.general.minimum_weight import minimum_weight
from paritylab.decoding.general.nearest import nearest
from paritylab.decoding.packed import PackedDecoder
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.noise import ReadoutNoise
from paritylab.encodings.packed_shots import PackedShots
from paritylab.encodings.triangle import Triangle
from paritylab.io.stored import parquet
from paritylab.io.stored.headers import stored_layout
from paritylab.pipeline.job import Job
from paritylab.studies.decoders import settings as s
from paritylab.studies.decoders.devices import KINDS, noise_of


def _decoders(
    encoding: Encoding, noise: ReadoutNoise, spare: np.ndarray, sizes: tuple[int, ...]
) -> Iterator[tuple[str, int, PackedDecoder]]:
    """Yield each decoder with what it knows, and with how many ``spare`` shots it has learned."""
    yield s.NO_MODEL, 0, nearest.build(encoding)
    yield s.TRUE_NOISE, 0, nearest.build(encoding, noise=noise)
    yield s.EXACT, 0, minimum_weight.build(encoding, noise=noise)
    for size in sizes:
        learner = Learner(encoding, PackedShots(spare[:size], None, np.ones(size, np.int64)))
        yield s.TWO_RATES, size, nearest.build(encoding, noise=learner.noise(per_qubit=False))
        yield s.EACH_QUBIT, size, nearest.build(encoding, noise=learner.noise(per_qubit=True))


def run(job: Job, settings: s.NoisyDevices) -> None:
    reader = parquet.Reader(job.inputs["readouts"], "readouts")
    reader.expect({**asdict(settings), "seed": job.seed})
    encoding = Encoding(stored_layout(reader) or Triangle(reader.header["K"]))
    stored = reader.columns()
    rows = []
    for number, kind in enumerate(KINDS):
        for device in range(settings.devices):
            is_own = (stored["noise"] == number) & (stored["device"] == device)
            sent = stored["sent"][is_own][: settings.shots]
            scored, spare = np.split(stored["readout"][is_own], [settings.shots])
            noise = noise_of(kind, encoding.size, job.seed, device)
            for known, size, decoder in _decoders(encoding, noise, spare, settings.learning_shots):
                out = decoder.decode(scored)
                successes = np.count_nonzero(out.valid & (out.physical == sent).all(axis=1))
                rows.append((kind.title, device, known, size, successes))
    names = "noise", "device", "knowledge", "learning_shots", "successes"
    columns = dict(zip(names, map(np.array, zip(*rows, strict=True)), strict=True))
    header = job.header(**asdict(settings), spins=encoding.size)
    parquet.write(job.outputs["successes"], "successes", header, [columns])
