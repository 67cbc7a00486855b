"""The QAC study: what the strategies' landscapes say about γ, and checks against exact results."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import pandas as pd

from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.replicas import replicated
from paritylab.io.stored import parquet
from paritylab.kernels.bits import unpack
from paritylab.problems.ground import all_states, ground_state
from paritylab.problems.problem import Problem
from paritylab.statistics import intervals
from paritylab.statistics.claims import OTHERS, PAPER, Claim
from paritylab.statistics.ensembles import median_claim
from paritylab.studies.landscape.outcomes import FirstHits
from paritylab.support.seeds import derived_seed

_ENUMERATED = 20  # Instances whose ground states are compared.

_WHO = {"P_b": "the best of R replicas is", "P_a": "all R replicas are"}


def mark_best(table: pd.DataFrame) -> pd.DataFrame:
    """Mark where each strategy has the most hits for the steps spent."""
    rate = table.hits / table.steps_spent
    best = rate.groupby([table.instance, table.decoder]).idxmax()
    return table.assign(best=table.index.isin(best) & (table.hits > 0)).drop(columns="even_hits")


def _best_gammas(outcomes: list[FirstHits], strategy: str) -> np.ndarray:
    """Find the γ with the most hits for each step, in the data and then in each resample."""
    own = [o for o in outcomes if o.decoder == strategy]
    rates = []
    for n, outcome in enumerate(own):
        hit, steps = outcome.hit, outcome.steps
        samples = [slice(None), *intervals.resample(len(hit), n)]
        rates.append([hit[rows].sum() / steps[rows].sum() for rows in samples])
    best = np.array([o.gamma for o in own])[np.argmax(rates, axis=0)]
    return np.where(np.any(rates, axis=0), best, np.nan)


def _gamma_claims(suffix: str, model: str) -> Iterator[tuple[str, Claim]]:
    """Yield each rival of the majority vote with its claim, which still lacks its estimate."""
    for rival, name, letter, source, words in (
        ("energy-minimisation", "", "a", PAPER, "predicted to be smaller"),
        (
            "best-replica",
            "-vs-replica",
            "b",
            OTHERS,
            "smaller (Pudenz et al., by the paper's account)",
        ),
    ):
        claim = f"The best γ is smaller for the majority vote than for {rival} ({model})"
        quantity = f"best γ of (c) minus that of ({letter}), by hits a step"
        unknown = intervals.exact(np.nan, 0)
        yield (
            rival,
            Claim(
                f"qac-best-gamma{name}{suffix}",
                claim,
                words,
                quantity,
                unknown,
                most=0,
                strict=True,
                source=source,
            ),
        )


def chain_claims(outcomes: list[FirstHits]) -> Iterator[Claim]:
    """Judge the antiferromagnetic chain. It has no disorder, so one instance is all there is."""
    vote = _best_gammas(outcomes, "majority-vote")
    for rival, claim in _gamma_claims("-chain", "longest chain"):
        gap = vote - _best_gammas(outcomes, rival)
        yield claim._replace(
            estimate=intervals.percentiles(gap[0], gap[1:], gap[1:], len(outcomes[0].hit))
        )


def ensemble_claims(table: pd.DataFrame) -> Iterator[Claim]:
    """Judge the instances of the table. A best γ takes few values, so the mean is used."""
    for rival, claim in _gamma_claims("", "spin glasses"):
        gaps = (table["best_gamma_majority-vote"] - table[f"best_gamma_{rival}"]).to_numpy()
        quantity = f"mean over instances of the {claim.quantity}"
        estimate = intervals.mean(gaps[~np.isnan(gaps)])
        yield claim._replace(quantity=quantity, estimate=estimate, values=gaps)
    for suffix, model, words in (
        ("", "glass", "spin glasses"),
        ("-chain", "chain", "longest chains"),
    ):
        yield median_claim(
            f"qac-vote-without-penalty{suffix}",
            f"At γ = 0 the majority vote beats one replica ({words}, with fields)",
            "“great benefit” even at γ = 0",
            "the success a readout of the vote minus that of replica 1, each at its own best β",
            table[f"{model}_vote"] - table[f"{model}_first_replica"],
            least=0,
            strict=True,
        )


def uncoupled_rows(
    problem: Problem, reader: parquet.Reader, burn_in: int
) -> Iterator[dict[str, object]]:
    """Estimate the success of one, any and all replicas, beside p, 1 − (1 − p)^R and p^R."""
    beta, R, chains = (reader.header[key] for key in ("beta", "replicas", "chains"))
    target = ground_state(problem).spins
    sums = np.zeros((4, chains))
    for piece in reader.pieces():
        spins = unpack(piece["readout"], R * problem.K).reshape(-1, R, problem.K)
        right = (spins == target).all(axis=2)
        weights = np.exp(-piece["log_escape"]) * (piece["step"] > burn_in)
        for total, event in zip(sums, (right[:, 0], right.any(1), right.all(1), 1), strict=True):
            total += np.bincount(piece["chain"], weights * event, chains)
    boltzmann = np.exp(-beta * problem.energy(all_states(problem.K)))
    p = boltzmann.max() / boltzmann.sum()
    for name, predicted, total in zip(
        ("p", "P_b", "P_a"), (p, 1 - (1 - p) ** R, p**R), sums, strict=False
    ):
        value, low, high, n = intervals.mean(total / sums[3])
        yield {"beta": beta, "replicas": R, "quantity": name, "predicted": predicted} | {
            "measured": value,
            "low": max(low, 0),
            "high": high,
            "chains": n,
        }


def uncoupled_claims(table: pd.DataFrame) -> Iterator[Claim]:
    for quantity, formula in (("P_b", "1 − (1 − p)^R"), ("P_a", "p^R")):
        row = table[table.quantity == quantity].iloc[-1]
        ratios = (row[name] / row.predicted for name in ("measured", "low", "high"))
        yield Claim(
            f"qac-{quantity.lower().replace('_', '')}",
            f"Without a penalty, {_WHO[quantity]} right with probability {formula}, where p is "
            "that of one",
            "1",
            f"weighted success over the formula, at β = {row.beta:g} and R = {row.replicas}",
            intervals.Estimate(*ratios, row.chains),  # type: ignore[call-arg, misc]
            0.95,
            1.05,
        )


def ground_state_table(betas: Sequence[float], gammas: Sequence[float], seed: int) -> pd.DataFrame:
    """Check on four spins whether the lowest physical state encodes the ground state."""
    grid = [(b, g) for b, g in product(betas, gammas) if b > 0]
    counts = {
        "QAC, three replicas": np.zeros(len(grid), int),
        "parity layout": np.zeros(len(grid), int),
    }
    for n in range(_ENUMERATED):
        problem = Problem.random(4, derived_seed(seed, "ground states", n), fields=True)
        best = ground_state(problem).spins
        encodings = replicated(problem, 3), parity_encoding(problem)
        for count, encoding in zip(counts.values(), encodings, strict=True):
            states = all_states(encoding.size)
            encoded = encoding.layout.encode(best)
            parts = np.array([encoding.hamiltonian.at(*one).energy(states) for one in np.eye(2)])
            count += (states[(np.reshape(grid, (-1, 2)) @ parts).argmin(axis=1)] == encoded).all(
                axis=1
            )
    table = pd.DataFrame(
        [
            (code, *point, k)
            for code, count in counts.items()
            for point, k in zip(grid, count, strict=True)
        ],
        columns=["code", "beta", "gamma", "encoded"],
    )
    table["low"], table["high"] = intervals.wilson(table.encoded, _ENUMERATED)
    return table.assign(success=table.encoded / _ENUMERATED, instances=_ENUMERATED)


def ground_state_claims(table: pd.DataFrame) -> Iterator[Claim]:
    quantity = "share of (instance, β, γ) whose ground state encodes Z_g, by enumeration"
    qac, parity = (
        intervals.exact(rows.success.mean(), rows.instances.sum())
        for rows in (table[table.code != "parity layout"], table[table.code == "parity layout"])
    )
    yield Claim(
        "qac-ground-state",
        "QAC's ground state does not depend on β and γ",
        "1",
        quantity,
        qac,
        least=1,
    )
    claim = "The parity layout's ground state depends on β and γ"
    yield Claim("parity-ground-state", claim, "below 1", quantity, parity, 0, 1, strict=True)
