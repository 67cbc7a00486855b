"""Files as people save them, for property-based tests."""

import gzip
import lzma

import pytest
import reference as ref
from hypothesis import settings
from hypothesis import strategies as st

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)
VALUES = st.one_of(st.integers(-99, 99), st.floats(-1e6, 1e6, allow_subnormal=False))
SAVINGS = st.fixed_dictionaries(
    {
        "separator": st.sampled_from([" ", "   ", "\t", ",", ", ", ";"]),
        "newline": st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
        "pack": st.sampled_from([bytes, gzip.compress, lzma.compress]),
        "title": st.booleans(),
    }
)


@st.composite
def listings(draw):
    n = draw(st.integers(1, 6))
    index = st.integers(0, n - 1)
    return n, draw(st.lists(st.tuples(index, index, VALUES), min_size=1, max_size=12))


def save(path, rows, separator, newline, encoding, pack, title):
    def cell(value):
        text = f"{value:.17e}" if isinstance(value, float) else str(value)
        return text.replace(".", ",") if separator == ";" else text

    lines = ["Résumé of the couplings"] * title + [separator.join(map(cell, row)) for row in rows]
    path.write_bytes(pack((newline.join(lines) + newline).encode(encoding)))
    return path


def assert_objective(problem, formula):
    for Z in ref.states(problem.K):
        assert problem.objective(Z) == pytest.approx(formula(problem.assignment(Z)), abs=1e-7)
