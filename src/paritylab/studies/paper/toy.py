"""The Appendix: three spins, from exact kernels and from three algorithms."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paritylab.encodings.replicas import unencoded
from paritylab.sampling.chains import EngineClass
from paritylab.sampling.exact import TOY, TOY_STATES, stationary_law, transition_kernels
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.metropolis import MetropolisEngine, RejectionDiscardedEngine
from paritylab.sampling.run import Run
from paritylab.statistics import intervals
from paritylab.statistics.claims import Claim

K = 0.25  # The Appendix's K, exp(−2β).
FLIPS, CHAINS, BURN_IN, TRACE = 5000, 100, 100, 200
ALGORITHMS: dict[str, EngineClass] = {
    "metropolis": MetropolisEngine,
    "rejection-discarded": RejectionDiscardedEngine,
    "rejection-free": GeneralEngine,
}


class Toy:
    def __init__(self, seed: int) -> None:
        toy = unencoded(TOY)
        beta = -np.log(K) / 2
        self.kernels = transition_kernels(toy.hamiltonian.at(beta, 0), TOY_STATES)
        self.boltzmann, self.jump = map(stationary_law, self.kernels)
        self.energies = TOY.energy(TOY_STATES)
        # Standard Metropolis gets as many proposals as make the same number of flips.
        acceptance = self.boltzmann @ (1 - self.kernels[0].diagonal())
        steps = [BURN_IN + round(FLIPS / share) for share in (acceptance, 1, 1)]
        self.runs = {
            name: Run(toy, beta, 0, engine, steps[n], CHAINS, seed + n)
            for n, (name, engine) in enumerate(ALGORITHMS.items())
        }
        code = np.array([4, 2, 1])
        position = np.argsort((TOY_STATES > 0) @ code)
        self.visited = {
            name: position[(run.spins()[:, BURN_IN:] > 0) @ code] for name, run in self.runs.items()
        }

    def law(self, algorithm: str) -> np.ndarray:
        return self.boltzmann if algorithm == "metropolis" else self.jump

    def frequencies(self, algorithm: str, weights: np.ndarray | None = None) -> np.ndarray:
        """Compute each chain's share of each state, with shape (chains, 8)."""
        visited = self.visited[algorithm]
        weights = np.ones(visited.shape) if weights is None else weights[:, BURN_IN:]
        sums = np.array([np.bincount(v, w, 8) for v, w in zip(visited, weights, strict=True)])
        return sums / sums.sum(axis=1, keepdims=True)

    def states_table(self) -> pd.DataFrame:
        table = pd.DataFrame(TOY_STATES, columns=["s1", "s2", "s3"])
        table.insert(0, "state", range(1, 9))
        return table.assign(energy=self.energies, pi=self.boltzmann, pi_tilde=self.jump)

    def levels_table(self) -> pd.DataFrame:
        levels = self.states_table().groupby("energy")
        table = levels[["pi", "pi_tilde"]].sum().assign(states=levels.size()).reset_index()
        return table.assign(power_of_K=((table.energy - 1) / 2).astype(int))

    def sampled_table(self) -> pd.DataFrame:
        levels = np.unique(self.energies)
        parts = []
        at_level = self.energies[:, None] == levels
        for name in ALGORITHMS:
            shares = self.frequencies(name) @ at_level
            share = shares.mean(axis=0)
            half = intervals.half_width(shares)
            labels = {"algorithm": name, "chains": CHAINS, "steps": self.visited[name].shape[1]}
            spectrum = {
                "energy": levels,
                "share": share,
                "low": (share - half).clip(0),
                "high": share + half,
            }
            parts.append(
                pd.DataFrame(
                    {"panel": "spectrum", **labels, **spectrum, "exact": self.law(name) @ at_level}
                )
            )
            trace = {
                "step": range(1, TRACE + 1),
                "energy": self.energies[self.visited[name][0, -TRACE:]],
            }
            parts.append(pd.DataFrame({"panel": "trace", "algorithm": name, **trace}))
        return pd.concat(parts, ignore_index=True)

    def claims(self) -> Iterator[Claim]:
        def distance(excess: np.ndarray) -> float:
            return np.abs(excess.mean(axis=0)).sum(axis=-1).max() / 2

        excess = np.stack([self.frequencies(name) - self.law(name) for name in ALGORITHMS], axis=1)
        yield Claim(
            "toy-stationary-laws",
            "Standard Metropolis samples π; the other two algorithms sample the jump chain's law",
            "agree",
            "largest total variation distance from the exact law",
            intervals.bootstrap(distance, excess),
            most=0.01,
        )
        name = "rejection-free"
        weighted = self.frequencies(name, self.runs[name].multiplicities())
        yield Claim(
            "toy-boltzmann-recovered",
            "Multiplicities turn the rejection-free chain back into the Boltzmann law",
            "agree",
            "total variation distance from π",
            intervals.bootstrap(distance, weighted - self.boltzmann),
            most=0.01,
        )
        moved = (np.diff(self.visited["metropolis"], axis=1) != 0).mean(axis=1)
        yield Claim(
            "rejection-free-is-faster",
            "On the toy model, the rejection-free chain does less work a flip than Metropolis",
            "time “approximately half”",
            "rates that Metropolis works out for a flip, over the rejection-free chain's three",
            intervals.mean(1 / moved / TOY.K),
            least=1,
            strict=True,
        )
        yield Claim(
            "toy-period-two",
            "The rejection-free kernel has the eigenvalue −1",
            "-1",
            "its least eigenvalue, to nine digits",
            intervals.exact(round(np.linalg.eigvals(self.kernels[1]).real.min(), 9), 8),
            least=-1,
            most=-1,
        )
