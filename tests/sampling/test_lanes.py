"""The chains in vector lanes are those of a plain chain, flip for flip."""

import hashlib

import numpy as np
import pytest

import paritylab as pl
from paritylab.encodings.encoding import parity_encoding
from paritylab.sampling import weighted_choice
from paritylab.sampling.chains import Sampler
from paritylab.sampling.hashing import numbered_hashes
from paritylab.sampling.lattice import LatticeEngine
from paritylab.sampling.streams import seed_streams


def plain_chain(H, spins, stream, steps):
    """Follow the rules of ``weighted_choice`` in NumPy, with all rates computed anew each step."""
    bits = np.random.SFC64()
    bits.state = bits.state | {"state": {"state": stream}}
    uniform = np.random.Generator(bits).random
    layout, z = H.layout, np.append(spins, 1).astype(int)
    scale = weighted_choice.ticket_scale(layout.size)
    side = max(16, layout.nodes + 1)
    cells = (layout.pairs[0] + 1) * side + layout.pairs[1]
    depth = next(n for n in range(9) if 16**n >= side**2)

    def draw(tickets):
        ticket = int(bits.random_raw()) * int(tickets.sum()) >> 64
        node = np.zeros(16**depth, int)
        node[cells] = tickets
        cell = 0
        for _ in range(depth):
            ends = node.reshape(16, -1).sum(axis=1).cumsum()
            child = np.searchsorted(ends, ticket, "right")
            cell, node = 16 * cell + child, node.reshape(16, -1)[child]
            ticket = ends[child] - ticket - 1
        return np.searchsorted(cells, cell), ticket

    for _ in range(steps):
        checks = np.zeros(len(z))
        np.add.at(checks, layout.plaquettes, z[layout.plaquettes].prod(axis=1, keepdims=True))
        logs = np.minimum(0, 2 * H.beta * H.local_fields * z[:-1] - H.gamma * checks[:-1])
        shares = np.exp(logs) * scale
        tickets = shares.astype(int) + 1
        spin, ticket = draw(tickets)
        while ticket == 0 and uniform() >= shares[spin] % 1:
            if tickets.sum() < 2 * layout.size:
                ends = np.exp(logs - logs.max()).cumsum()
                spin = np.searchsorted(ends, uniform() * ends[-1], "right")
                break
            spin, ticket = draw(tickets)
        z[spin] *= -1
        yield spin


@pytest.mark.parametrize(
    ("K", "beta", "gamma", "scale"),
    [
        *((K, 4, 2, None) for K in (3, 14, 15, 16, 31, 64)),
        (6, 4, 12, None),  # Deep minima.
        (5, 9000, 900, None),  # Rates that underflow.
        (14, 4, 2, 9.0),  # Many part-tickets.
        (17, 4, 2, 9.0),
    ],
)
def test_every_number_of_lanes_gives_the_plain_chains(K, beta, gamma, scale, monkeypatch):
    if scale:
        monkeypatch.setattr(weighted_choice, "ticket_scale", lambda spins: scale)
    H = parity_encoding(pl.Problem.random(K, seed=K)).hamiltonian.at(beta, gamma)
    sampler, steps = Sampler(H, LatticeEngine), 60
    start = sampler.start(0, range(9))
    plain = [
        [*plain_chain(H, *chain, steps)] for chain in zip(start.spins, start.streams, strict=True)
    ]
    for count in range(1, 10):
        chains = sampler.start(0, range(count))
        flips = np.hstack([chains.advance(piece).flips for piece in (1, 22, steps - 23)])
        assert flips.tolist() == plain[:count]


def test_hashes_in_lanes_are_those_of_hashlib():
    """The prefixes move the digits and the padding across every border of a block."""
    numbers = np.array([*range(0, 130, 3), 999, 1000, 10**9, 2**62])
    for length in range(140):
        prefix = bytes(range(100, 100 + length))
        wanted = [hashlib.sha256(b"%b%d" % (prefix, n)).digest() for n in numbers]
        assert list(map(bytes, numbered_hashes(prefix, numbers))) == wanted


def test_many_chains_get_the_streams_that_they_get_alone():
    chains = range(7, 2000, 3)
    alone = [seed_streams("β = 1", range(chain, chain + 1))[0] for chain in chains]
    assert (seed_streams("β = 1", chains) == alone).all()
