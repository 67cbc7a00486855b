"""Two measurements of the verdict study that need no restarts."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from paritylab.decoding.triangle.iterated import iterated
from paritylab.io.stored import parquet
from paritylab.kernels.bits import pack
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.statistics import intervals
from paritylab.studies.verdict.methods import DECODERS, Setting
from paritylab.studies.verdict.restarts import SolvedInstance, hit_test_for

MOST_ROUNDS = 8
_READOUTS, _SWEEPS = 256, 10


def solved_without_sampling(instance: SolvedInstance) -> np.ndarray:
    """Tell whether each of ``DECODERS`` takes −sign(J) to the ground state in five rounds."""
    words = pack(-np.sign(instance.encoding.hamiltonian.local_fields)[None])
    return np.array([hit_test_for(name, instance, 5)(words)[0] for name in DECODERS])


def effect_of_rounds(
    instance: SolvedInstance, setting: Setting, seed: int
) -> dict[str, np.ndarray]:
    """Apply F^(n) for each n from 1 to independent thermal readouts, one from each chain.

    ``needed`` is the mean n of the first code state. A readout with none counts as MOST_ROUNDS + 1.
    """
    H = instance.encoding.hamiltonian.at(setting.beta, setting.gamma)
    chains = Sampler(H, LatticeEngine).start(seed, range(_READOUTS), "rounds")
    chains.advance(_SWEEPS * H.size)
    words = pack(chains.spins)
    energies = np.array(
        [
            iterated.build(instance.encoding, rounds=n).energies(words)
            for n in range(1, MOST_ROUNDS + 1)
        ]
    )
    coded = np.isfinite(energies)
    return {
        "code state": coded.mean(axis=1),
        "target": (energies <= instance.energy + instance.problem.tolerance).mean(axis=1),
        "needed": np.where(coded.any(axis=0), coded.argmax(axis=0) + 1, MOST_ROUNDS + 1).mean(),
    }


def unsampled_table(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    rows = [
        (
            method,
            "unsampled",
            "parity",
            reader.header["K"],
            "share",
            *intervals.proportion(s.sum(), len(s)),
        )
        for reader in readers
        for method, s in reader.columns().items()
        if method != "none"
    ]
    return pd.DataFrame(
        rows,
        columns=["method", "control", "family", "K", "unit", "value", "low", "high", "instances"],
    )


def rounds_table(readers: Iterable[parquet.Reader]) -> pd.DataFrame:
    rows = []
    for reader in readers:
        for quantity, values in reader.columns().items():
            columns = enumerate(values.T, 1) if values.ndim == 2 else [(np.nan, values)]
            rows += [
                (quantity, reader.header["K"], n, *intervals.mean(column)) for n, column in columns
            ]
    table = pd.DataFrame(
        rows, columns=["quantity", "K", "rounds", "value", "low", "high", "instances"]
    )
    return table.assign(low=table.low.clip(lower=0))
