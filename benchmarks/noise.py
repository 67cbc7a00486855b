"""``nearest`` with a device's readout noise: beside itself without, beside ldpc, and beside ML."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from layouts import OSD, compiled_layouts, difference, ldpc_decoder
from timing import compare

import paritylab as pl
from paritylab.encodings.channels import random_code_states
from paritylab.encodings.families import regular
from paritylab.encodings.triangle import Triangle
from paritylab.studies.decoders.devices import ONE_STATE, ONE_WAY, UNEVEN, noise_of

SHOTS = 10_000
# Large grids correct few errors, and get a quarter of the rates of the triangle.
GENTLE = 0.25


class Device(NamedTuple):
    name: str
    layout: pl.Layout
    noise: pl.ReadoutNoise

    def readouts(self, seed: int) -> tuple[np.ndarray, np.ndarray]:
        sent = random_code_states(np.random.default_rng(seed), self.layout, SHOTS)
        return sent, self.noise.apply(sent, seed)

    def rates(self) -> np.ndarray:
        both = np.reshape([self.noise.flip_0_to_1, self.noise.flip_1_to_0], (2, -1))
        return np.broadcast_to(both, (2, self.layout.size)).clip(1e-9, 1 - 1e-9)

    def nearest(self, received: np.ndarray, knows_noise: bool = True) -> np.ndarray:
        noise = self.noise if knows_noise else None
        return pl.decode(received, "nearest", layout=self.layout, noise=noise).physical


def devices() -> Iterator[Device]:
    cubic = pl.read_problem(Path(__file__).parents[1] / "examples/cubic.terms")
    layouts = {f"triangle of {K}": (Triangle(K), 1.0) for K in (10, 14, 32)}
    layouts["compiled cubic.terms"] = pl.Layout.on_grid(cubic), 1.0
    layouts |= {f"compiled {name}": (own, GENTLE) for name, own in compiled_layouts().items()}
    for name, (layout, scale) in layouts.items():
        for kind in (ONE_WAY, UNEVEN):
            noise = noise_of(kind, layout.size, 0, 0)
            rates = np.array([noise.flip_0_to_1, noise.flip_1_to_0])
            is_faulty = rates.sum(axis=0) == 1
            scaled = pl.ReadoutNoise(*np.where(is_faulty, rates, scale * rates))
            yield Device(f"{name}, N = {layout.size}, {kind.title}", layout, scaled)


def by_ldpc(device: Device, received: np.ndarray) -> np.ndarray:
    """BP-OSD, told for each shot how likely each spin is to be wrong, given its value."""
    up, down = device.rates()
    priors = np.where(received > 0, down / (down + 1 - up), up / (up + 1 - down))
    _, peer = ldpc_decoder(device.layout, 0.1, **OSD)
    syndromes = (device.layout.check_rows.products(received) != device.layout.check_signs).astype(
        np.uint8
    )
    states = received.copy()
    for state, syndrome, own in zip(states, syndromes, priors, strict=True):
        peer.update_channel_probs(own)
        state[peer.decode(syndrome) == 1] *= -1
    return states


def by_enumeration(device: Device, received: np.ndarray) -> np.ndarray:
    """The code state of greatest likelihood, from the definition of the noise."""
    K = device.layout.K
    states = np.unique(
        device.layout.encode(1 - 2 * (np.arange(1 << K)[:, None] >> range(K) & 1)), axis=0
    )
    up, down = device.rates()
    if_one = np.where(received > 0, np.log(down / (1 - up)), np.log((1 - down) / up))
    ones = (states < 0).T.astype(float)
    return states[np.concatenate([(part @ ones).argmax(1) for part in np.array_split(if_one, 20)])]


def _compare_speed(device: Device) -> None:
    _, received = device.readouts(0)
    for peer, work in {
        "`nearest` without the noise": lambda: len(device.nearest(received, knows_noise=False)),
        "BP-OSD": lambda: len(by_ldpc(device, received[: SHOTS // 20])),
    }.items():
        name = f"`nearest`, {device.name}, beside {peer}"
        compare(name, lambda: len(device.nearest(received)), work, repeats=5)


def run() -> None:
    rows = []
    for device in devices():
        _compare_speed(device)
        sent, received = device.readouts(1)
        found = [device.nearest(received, knows_noise=False), device.nearest(received)]
        found += [by_ldpc(device, received)]
        found += [by_enumeration(device, received)] if device.layout.K <= 14 else []
        blind, ours, *peers = ((states != sent).any(axis=1) for states in found)
        cells = [f"{peer.sum():,} | {difference(ours, peer)}" for peer in peers]
        rows.append(f"| {device.name} | {blind.sum():,} | {ours.sum():,} | {' | '.join(cells)} |")
    print(f"\nFailures in {SHOTS:,} shots, and ours minus each peer's:\n")
    print("| device | no model | `nearest` | BP-OSD | difference | ML | difference |")
    print("| --- " * 7 + "|", *rows, sep="\n")


def coverage(shots: int = 300, fits: int = 60) -> None:
    """How often the 95% intervals of ``estimate_noise`` hold the true rates."""
    print("\n| layout | two rates, even states | two rates, one state | each uneven qubit |")
    print("| --- " * 4 + "|")
    cubic = pl.read_problem(Path(__file__).parents[1] / "examples/cubic.terms")
    for layout in (Triangle(10), Triangle(14), pl.Layout.on_grid(cubic), regular(30, 6)):
        shares = []
        for kind in (ONE_WAY, ONE_STATE, UNEVEN):
            covered = []
            for seed in range(fits):
                sent = random_code_states(np.random.default_rng(seed), layout, shots)
                sent = sent[:1].repeat(shots, axis=0) if kind.has_one_state else sent
                truth = noise_of(kind, layout.size, 0, seed)
                with warnings.catch_warnings(action="ignore"):
                    fit = pl.estimate_noise(truth.apply(sent, seed), layout, None, kind.is_uneven)
                for name in ("flip_0_to_1", "flip_1_to_0") * (fit.per_qubit == kind.is_uneven):
                    low, high = getattr(fit, f"{name}_interval")
                    covered += [
                        *np.ravel((low <= getattr(truth, name)) & (getattr(truth, name) <= high))
                    ]
            shares.append(f"{np.mean(covered):.0%} of {len(covered):,}")
        print(f"| {layout!r} | {' | '.join(shares)} |", flush=True)
