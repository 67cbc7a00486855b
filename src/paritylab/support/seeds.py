"""Derive independent random generators from one root seed."""

import numpy as np

from paritylab.support.digest import short_hash


def derived_seed(seed: int, *labels: object) -> int:
    return int(short_hash(repr((seed, *labels))), 16)


def generator_for(seed: int, *labels: object) -> np.random.Generator:
    return np.random.default_rng(derived_seed(seed, *labels))
