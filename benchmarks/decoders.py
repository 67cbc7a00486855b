"""The decoders beside batched NumPy and the ldpc package."""

import multiprocessing
from functools import cache
from typing import Any

import ldpc
import numpy as np
from timing import Work, compare

import paritylab as pl
from paritylab.decoding.general.bit_flip import bit_flip
from paritylab.encodings.channels import BinarySymmetric, random_spins
from paritylab.encodings.encoding import Encoding
from paritylab.encodings.triangle import Triangle
from paritylab.kernels.bits import pack

NOISE = 0.2
BATCH = 256  # Matrices that NumPy takes at once: few enough to stay in the cache.


def readouts(K: int, count: int, noise: float = NOISE) -> tuple[np.ndarray, np.ndarray]:
    generator = np.random.default_rng(K)
    sent = pl.encode(random_spins(generator, count, K))
    return sent, BinarySymmetric(noise).send(sent, generator)


def public(spins: np.ndarray, name: str, **options: Any) -> Work:
    return lambda: len(pl.decode(spins, name, **options).valid)


def packed(K: int, spins: np.ndarray) -> Work:
    decoder, words = bit_flip.build(Encoding(Triangle(K)), rounds=5), pack(spins)
    return lambda: len(decoder.decode(words).valid)


def matmul(K: int, spins: np.ndarray, dtype: type, every_round: bool) -> Work:
    """Five rounds on matrices that are built before the clock starts."""
    matrices = Triangle(K).matrix(spins).astype(dtype, order="C")

    def work() -> int:
        for first in range(0, len(matrices), BATCH):
            X = matrices[first : first + BATCH]
            for done in range(1, 6):
                X = X @ X - X
                if every_round or done == 5:
                    np.sign(X, out=X)
        return len(matrices)

    return work


def peer_bp(K: int, noise: float) -> tuple[Any, np.ndarray]:
    triangles = Triangle(K).all_triples
    checks = np.zeros((len(triangles), Triangle(K).size), np.uint8)
    np.put_along_axis(checks, triangles, 1, axis=1)
    options = {"bp_method": "product_sum", "schedule": "parallel", "input_vector_type": "syndrome"}
    return ldpc.BpDecoder(checks, error_rate=noise, max_iter=5, **options), triangles


def ldpc_work(K: int, spins: np.ndarray) -> Work:
    decoder, triangles = peer_bp(K, NOISE)
    syndromes = (spins[:, triangles].prod(axis=-1) < 0).astype(np.uint8)
    return lambda: len([decoder.decode(syndrome) for syndrome in syndromes])


@cache
def _many() -> np.ndarray:
    return readouts(14, 1_000_000)[1]


def _half(which: int) -> float:
    """The processes inherit the readouts, and send back only their number."""
    return public(np.split(_many(), 2)[which], "iterated")()


def run() -> None:
    for K, count in ((14, 200_000), (40, 20_000)):
        spins = readouts(K, count)[1]
        few = spins[: count // 10]
        single, double = matmul(K, few, np.float32, True), matmul(K, few, np.float64, False)
        name = f"K = {K}, beside NumPy"
        compare(f"`bit-flip`, packed, {name} float32", packed(K, spins), single)
        compare(f"`bit-flip`, ±1 arrays, {name} float32", public(spins, "bit-flip"), single)
        compare(f"`iterated`, ±1 arrays, {name} float64", public(spins, "iterated"), double)
        peer = ldpc_work(K, spins[: 300_000 // K**2 // (K // 14)])
        compare(f"`bp`, K = {K}, beside ldpc", public(few, "bp", error_rate=NOISE), peer)
        compare(f"`nearest`, K = {K}, beside ldpc", public(few, "nearest"), peer)
    two, name = public(_many(), "iterated", threads=2), "two threads beside two processes"
    with multiprocessing.get_context("fork").Pool(2) as pool:
        compare(f"`iterated`, {name}", two, lambda: sum(pool.map(_half, (0, 1), 1)), repeats=21)


def agreement() -> None:
    """ldpc's beliefs can reach infinity and then NaN, so those readouts are counted apart."""
    print("\n| `bp` and ldpc | readouts | our failures | its failures | differ | overflowed |")
    print("| --- | --- | --- | --- | --- | --- |")
    for K, noise, count in ((12, 0.2, 5000), (14, 0.3, 5000), (32, 0.3, 500)):
        sent, spins = readouts(K, count, noise)
        decoder, triangles = peer_bp(K, noise)
        theirs, overflowed = spins.copy(), np.zeros(count, bool)
        for n, syndrome in enumerate((spins[:, triangles].prod(axis=-1) < 0).astype(np.uint8)):
            theirs[n, decoder.decode(syndrome) == 1] *= -1
            overflowed[n] = not np.isfinite(decoder.log_prob_ratios).all()
        mine = pl.decode(spins, "bp", error_rate=noise, rounds=5).physical
        pairs = (mine, sent), (theirs, sent), (mine, theirs)
        unequal = [(a != b).any(axis=1) for a, b in pairs]
        counts = [str(which.sum()) for which in (*unequal, unequal[-1] & overflowed)]
        print(f"| K = {K}, p = {noise} | {count} | {' | '.join(counts)} |")
