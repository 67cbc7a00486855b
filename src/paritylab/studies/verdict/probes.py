"""Two measurements of the verdict study that need no restarts."""

import numpy as np

from paritylab.encodings.triangle import local_fields, parity_hamiltonian
from paritylab.kernels.bits import pack
from paritylab.sampling.chains import Sampler
from paritylab.sampling.lattice import LatticeEngine
from paritylab.statistics.first_hits import decoded_energies
from paritylab.studies.verdict.methods import DECODERS, Setting
from paritylab.studies.verdict.restarts import Instance, hit_test_for

MOST_ROUNDS = 8
_READOUTS, _SWEEPS = 256, 10


def solved_without_sampling(instance: Instance) -> np.ndarray:
    """Whether each of ``DECODERS`` takes −sign(J) to the ground state, with five rounds."""
    words = pack(-np.sign(local_fields(instance.problem))[None])
    return np.array([hit_test_for(name, instance, 5)(words)[0] for name in DECODERS])


def effect_of_rounds(instance: Instance, setting: Setting, seed: int) -> dict[str, np.ndarray]:
    """F^(n) for n from 1 on independent thermal readouts, one from each chain.

    ``needed`` is the mean n of the first code state, counting MOST_ROUNDS + 1 where there is none.
    """
    H = parity_hamiltonian(instance.problem, setting.beta, setting.gamma)
    chains = Sampler(H, LatticeEngine).start(seed, range(_READOUTS), "rounds")
    chains.advance(_SWEEPS * H.size)
    words = pack(chains.spins)
    energies = np.array(
        [
            decoded_energies(instance.problem, "iterated", {"rounds": n})(words)
            for n in range(1, MOST_ROUNDS + 1)
        ]
    )
    coded = np.isfinite(energies)
    return {
        "code state": coded.mean(axis=1),
        "target": (energies <= instance.energy + instance.problem.tolerance).mean(axis=1),
        "needed": np.where(coded.any(axis=0), coded.argmax(axis=0) + 1, MOST_ROUNDS + 1).mean(),
    }
