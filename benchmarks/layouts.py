"""Other layouts than the triangle: ``nearest`` beside ldpc's BP-OSD, and ``bp`` beside its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import ldpc
import numpy as np
import scipy.sparse
from compiler import FAMILIES, problem_of
from timing import compare

import paritylab as pl
from paritylab.encodings.channels import BinarySymmetric, random_spins
from paritylab.encodings.families import holed_triangle, mixed_order, regular, torus


@dataclass(frozen=True)
class Case:
    name: str
    layout: pl.Layout
    p: float
    shots: int
    loss: float = 0

    def readouts(self, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        generator = np.random.default_rng(seed)
        sent = self.layout.encode(random_spins(generator, self.shots, self.layout.K))
        received = BinarySymmetric(self.p).send(sent, generator)
        lost = generator.random(sent.shape) < self.loss
        return sent, np.where(lost, random_spins(generator, *sent.shape), received), lost

    def __str__(self) -> str:
        lost = f", {self.loss:.0%} lost" if self.loss else ""
        return f"{self.name}, N = {self.layout.size}, p = {self.p}{lost}"


def cases() -> Iterator[Case]:
    yield Case("half of the pairs of 16", holed_triangle(16, 60), 0.1, 10_000)
    yield Case("50 triples and 14 fields", mixed_order(14, (14, 0, 50)), 0.12, 10_000)
    yield Case("triangle of 14, 11 holes", holed_triangle(14, 11), 0.2, 10_000, loss=0.1)
    yield Case("8-regular, K = 42", regular(42, 8), 0.02, 10_000)
    yield Case("8-regular, K = 42", regular(42, 8), 0.08, 10_000)
    yield Case("8-regular, K = 42", regular(42, 8), 0.2, 4000)
    yield Case("170 pairs of 140", mixed_order(140, (0, 170)), 0.005, 4000)
    yield Case("mixed orders, K = 50", mixed_order(50, (20, 80, 70, 30)), 0.06, 4000, loss=0.05)
    yield Case("triples, K = 60", mixed_order(60, (0, 0, 300)), 0.05, 2000)
    yield Case("triangle of 40, 80 holes", holed_triangle(40, 80), 0.25, 1000)
    yield Case("torus, K = 400", torus(20), 0.02, 1000)
    yield Case("10-regular, K = 400", regular(400, 10), 0.05, 300)


_COMPILED_RATES = {
    "3-regular, 20 nodes": (0.03,),
    "3-regular, 40 nodes": (0.02, 0.1),
    "triples, 20 variables": (0.03, 0.12),
    "LABS, 8 spins": (0.15,),
}


def compiled_layouts() -> dict[str, pl.Layout]:
    """On a grid, with ancillas and repeated terms."""
    problems = {name: problem_of(FAMILIES[name](0)) for name in _COMPILED_RATES}
    return {name: pl.Layout.on_grid(problem, effort=0.3) for name, problem in problems.items()}


def compiled_cases() -> list[Case]:
    return [
        Case(f"compiled {name}", layout, p, 10_000)
        for name, layout in compiled_layouts().items()
        for p in _COMPILED_RATES[name]
    ]


OSD = {"max_iter": 10, "osd_method": "osd_cs", "osd_order": 7}
LSD = {"max_iter": 10, "lsd_method": "lsd_cs", "lsd_order": 7}


def ldpc_decoder(layout: pl.Layout, p: float, **options: object) -> tuple[Any, Any]:
    """The layout's check matrix, and the decoder of ldpc that the options belong to."""
    checks = np.zeros((len(layout.checks), layout.size), np.uint8)
    for row, check in zip(checks, layout.checks, strict=True):
        row[list(check)] = 1
    matrix = scipy.sparse.csr_matrix(checks)
    kind = ldpc.BpOsdDecoder if "osd_method" in options else ldpc.BpDecoder
    kind = ldpc.BpLsdDecoder if "lsd_method" in options else kind
    return matrix, kind(matrix, error_rate=p, bp_method="product_sum", **options)


def by_ldpc(case: Case, received: np.ndarray, lost: np.ndarray, **options: object) -> np.ndarray:
    """The states that ldpc finds. It is told the error rate, and 1/2 for a lost spin."""
    matrix, peer = ldpc_decoder(case.layout, case.p, **options)
    syndromes, states = ((matrix @ (received < 0).T).T % 2).astype(np.uint8), received.copy()
    for state, syndrome, gaps in zip(states, syndromes, lost, strict=True):
        if case.loss:
            peer.update_channel_probs(np.where(gaps, 0.5, case.p))
        state[peer.decode(syndrome) == 1] *= -1
    return states


def _compare_speed(case: Case, peer: str, options: dict[str, object]) -> None:
    _, received, lost = case.readouts(0)
    few = slice(case.shots // 10)
    compare(
        f"`nearest`, {case}, beside {peer}",
        lambda: len(pl.decode(received, "nearest", layout=case.layout, lost=lost).valid),
        lambda: len(by_ldpc(case, received[few], lost[few], **options)),
        repeats=5,
    )


def run() -> None:
    for case in cases():
        if case.layout.size >= 150:
            _compare_speed(case, "BP-OSD", OSD)


def difference(ours: np.ndarray, theirs: np.ndarray) -> str:
    """In failures on the same readouts, with the 95% interval of the paired difference."""
    gap = ours.astype(int) - theirs
    return f"{gap.sum():+,} ± {1.96 * np.sqrt(max(gap.var() * len(gap), 1)):.0f}"


def failures() -> None:
    print(
        "\n| layout | readouts | `nearest` fails | BP-OSD fails | difference (95%) | exact fails |"
    )
    print("| --- | --- | --- | --- | --- | --- |")
    for case in cases():
        sent, received, lost = case.readouts(1)
        names = ["nearest", "minimum-weight"][: 1 + (case.layout.K <= 16)]
        ours = [pl.decode(received, name, layout=case.layout, lost=lost).physical for name in names]
        wrong = [(got != sent).any(axis=1) for got in (by_ldpc(case, received, lost, **OSD), *ours)]
        print(
            f"| {case} | {case.shots:,} | {wrong[1].sum():,} | {wrong[0].sum():,} "
            f"| {difference(wrong[1], wrong[0])} | {f'{wrong[2].sum():,}' if wrong[2:] else ''} |",
            flush=True,
        )


def on_compiled_layouts() -> None:
    """The peer is whichever of the two fails less, on the very readouts that are counted."""
    rows, peers = [], {"BP-OSD": OSD, "BP-LSD": LSD}
    for case in compiled_cases():
        sent, received, lost = case.readouts(1)
        ours = (pl.decode(received, "nearest", layout=case.layout).physical != sent).any(axis=1)
        theirs = {n: (by_ldpc(case, received, lost, **peers[n]) != sent).any(axis=1) for n in peers}
        better = min(theirs, key=lambda name: theirs[name].sum())
        _compare_speed(case, better, peers[better])
        counts = " | ".join(f"{own.sum():,}" for own in (ours, *theirs.values()))
        rows.append(f"| {case} | {case.shots:,} | {counts} | {difference(ours, theirs[better])} |")
    print("\n| layout | readouts | `nearest` fails | BP-OSD | BP-LSD | against the better (95%) |")
    print("| --- " * 6 + "|", *rows, sep="\n")


def propagation_failures(rounds: int = 5) -> None:
    """ldpc gets the better of its two schedules, chosen on the very readouts that are counted."""
    print("\n| layout | readouts | `bp` fails | ldpc's fails | difference (95%) |")
    print("| --- | --- | --- | --- | --- |")
    for case in cases():
        sent, received, lost = case.readouts(1)
        options = {"layout": case.layout, "lost": lost, "error_rate": case.p, "rounds": rounds}
        ours = (pl.decode(received, "bp", **options).physical != sent).any(axis=1)
        peers = (
            by_ldpc(case, received, lost, max_iter=rounds, schedule=schedule)
            for schedule in ("parallel", "serial")
        )
        theirs = min(((states != sent).any(axis=1) for states in peers), key=np.sum)
        print(
            f"| {case} | {case.shots:,} | {ours.sum():,} | {theirs.sum():,} "
            f"| {difference(ours, theirs)} |",
            flush=True,
        )
