"""Any bytes end in a result, or in an InputError that names the file, and take little memory.

PARITYLAB_FUZZ multiplies the number of cases.
"""

import bz2
import gzip
import io
import json
import os
import random
import re
import tracemalloc
import warnings

import dimod
import numpy as np
import pandas as pd
import pytest

import paritylab as pl

CASES = 60 * int(os.environ.get("PARITYLAB_FUZZ", "1"))
PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;:|'\"{}[]()#%-.e0129\x00\xff"),
    *(b"nan", b"1e999", b"-1", b"0x", b"null", b"true", b"[]", b"{}", b'""', b"count", b"1e18"),
    *(b"9" * 20, b"9" * 5000, b"[" * 3000, b"99999999", "²".encode(), "٣".encode(), b"0.5"),
]


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def mutants(seed):
    """The file with a few bytes or words changed, dropped or repeated."""
    seed = seed if isinstance(seed, bytes) else seed.encode()
    generator = random.Random(seed)
    for _ in range(CASES):
        parts = re.findall(
            rb"(?s)\[[^][]*\]|\w+|." if generator.random() < 0.6 else rb"(?s).", seed
        )
        for _ in range(generator.choice([1, 1, 2, 4])):
            at = generator.randrange(len(parts) + 1)
            new = generator.choice([*PIECES, *parts[:30], generator.randbytes(3), b"", b"", b""])
            parts[at : at + generator.choice([0, 1, 1, 1, 3, 10**6])] = [new]
        yield b"".join(parts)


def survives(path, content, read):
    path.write_bytes(content)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", UserWarning)
            read(path)
    except pl.InputError as error:
        assert str(path) in str(error), (content, error)
        assert len(str(error)) < 1000, content
        return False
    return True


def fuzz(path, seed, read):
    assert survives(path, seed if isinstance(seed, bytes) else seed.encode(), read)
    tracemalloc.start()
    try:
        outcomes = [survives(path, content, read) for content in mutants(seed)]
        assert tracemalloc.get_traced_memory()[1] < 300 * 2**20
    finally:
        tracemalloc.stop()
    assert not all(outcomes)


SAMPLES = dimod.SampleSet.from_samples(([[1, -1, -1]] * 2, [(0, 1), (0, 2), (1, 2)]), "SPIN", 0)
HEADER = {"creg_sizes": [["a", 1], ["b", 2]], "memory_slots": 3}
PACKED = (
    "eJyb7BfqGxDJyFDGUK2eklqcXKRupaBeU2qorqOgnpZfVFKUmBefX5SSChJ3S8wpTgWKF2ckFqQC+RomOgqGmjoKtQpkAy5G"
    "IAAA5RwbvA=="
)
BIT_ARRAY = {"__value__": {"array": {"__value__": PACKED}, "num_bits": 3}}
BQP = {
    "variable_ids": [0, 4],
    "variable_domain": "spin",
    "scale": 2,
    "linear_terms": [{"id": 0, "coeff": 1}],
}
BQP |= {"quadratic_terms": [{"id_tail": 0, "id_head": 4, "coeff": -1}]}
CIRQ = {"packed_digits": "a0", "binary": True, "shape": [2, 1, 3]}
BITS = {"qubits": [], "bits": [["c", [n]] for n in range(3)]}
PROBLEMS = [
    ("biqmac", "# ObjectiveOffset 2\n3 2\n1 2 1.5\n3 3 -1\n"),
    ("orlib", "1\n3 2\n1 2 1\n3 3 -1\n"),
    ("rudy", bz2.compress(b"3 2\n1 2 1\n2 3 1\n")),
    ("rudy", gzip.compress(b"3 2\n1 2 1\n2 3 1\n", mtime=0)),
    ("rudy", "3;2\n1;2;1,5\n2;3;1\n".encode("utf-16")),
    ("edgelist", "0 1 {'weight': 2.5}\n1 2 {}\n(0, 1) (0, 2) 3\n"),
    ("edgelist", ",source,target,weight\n0,1,2,2.5\n1,2,3,1\n"),
    ("dimacs", "c x\np edge 3 2\ne 1 2\ne 2 3 4\n"),
    ("qbsolv", "c scale : 2\np qubo 0 3 1 1\n0 0 -1\n0 2 3\n"),
    ("coo", "# vartype=BINARY\n0 1 1\n1 1 -2\n"),
    ("coo", "u,v,bias\na,b,1\nb,b,-2\n"),
    ("dict", "({0: 1, 'a': 2}, {(0, 'a'): np.float64(2.0), '(0, 1)': 1}, 0.5)"),
    ("terms", "# vartype=BINARY\n0 1 2 -1\n1 0.5\n7\n"),
    ("terms", "H = 2*a*b - c/4 +\n 1e-3 a[0]\n"),
    ("terms", "a*b: 1\n(b, c) - 0.5\n"),
    ("pauli", "SparsePauliOp(['IZ', 'ZZ'],\n coeffs=[1. +0.j, -0.5+0.j])"),
    ("pauli", "[('ZZ', [0, 2], (1+0j)), ['IZ', 2]]"),
    ("pauli", "IZZ 1\nZ0 Z1 (2+0j)\n"),
    ("cnf", "c x\np cnf 3 2\n1 -2 0\n2 3\n0\n"),
    (
        "lp",
        "Maximize\n obj: a + [ 2 a * b ]/2\nSubject To\n c: 2 a + 1.5 b <= 3\nBinary\n a b\nEnd\n",
    ),
    ("lp", "Min\n n\nst\n x[0,1] + n + 1 >= 2\nBounds\n n <= 3\nGen\n n\nBin\n x[0,1]\nEnd"),
    (
        "mps",
        "NAME m\nROWS\n N v\n L w\nCOLUMNS\n a v -1 w 2\n b v 1 w 1\nRHS\n R w 2\nBOUNDS\n BV B a\n"
        " BV B b\nENDATA\n",
    ),
    ("opb", "* #variable= 2 #constraint= 1\nmin: -1 x1 ~x2 ;\n+1 x1 +2 x2 >= 1 ;\n"),
    ("wcnf", "p wcnf 2 2 9\n9 1 2 0\n3 -1 0\n"),
    ("openqaoa", '{"terms": [[0], [0, 1]], "weights": [1, -2], "constant": 1, "n": 2}'),
    ("bqpjson", json.dumps(BQP)),
    ("dict", "BinaryPolynomial({frozenset({'a', 'b', 'c'}): 2, frozenset(): 1}, 'SPIN')"),
    ("dict", "{(0, 0): 1, (0, 1): 2}"),
    ("matrix", ",a,b\na,0,1\nb,1,2\n"),
    ("matrix", npy(np.eye(2))),
    ("mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 2\n"),
    ("mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n2\n0\n"),
    ("dimod", json.dumps(dimod.BQM({"a": 1}, {("a", (0, 1)): 2}, 0, "SPIN").to_serializable())),
]
SHOTS = [
    "0-1,0-2,1-2,count\n1,-1,-1,5\n1,1,1,2\n",
    "q0 q1 q2\n1 0 1\n0 0 0\n",
    "128,133,140\n1,0,1\n0,0,0\n",
    "01 1\n10 1\n",
    ",0\n011,8\n101,2\n",
    "key;probability\n0x3;0,5\n0x5;0,5\n",
    "3,8\n5,2\n",
    "Counter({'01 1': 8, '10 1': 2})",
    '{"3": 0.5, "5": 0.5}',
    '["011", "101"]',
    '{"grr": 2, "rge": 1}',
    ',"q(0),q(1),q(2)"\n0,5\n1,3\n',
    json.dumps({"results": [{"data": {"counts": {"0x3": 2}}, "header": HEADER}]}),
    json.dumps({"measurements": [[1, 0, 1], [0, 0, 0]], "measuredQubits": [2, 0, 1]}),
    json.dumps(
        {"__type__": "DataBin", "__value__": {"field_names": ["a"], "fields": {"a": BIT_ARRAY}}}
    ),
    json.dumps(SAMPLES.to_serializable()),
    json.dumps({"cirq_type": "ResultDict", "records": {"q(1),q(0),q(2)": CIRQ}}),
    "a=10, 01\nb=11\n",
    json.dumps(BITS | {"shots": {"width": 3, "array": [[160], [0]]}}),
    json.dumps(BITS | {"counts": [{"outcome": {"array": [[160]]}, "count": 2}]}),
    "{(1, 0, 1): 3, (0, 0, 0): 1}",
    json.dumps(
        {"measurements": [{"shotResult": {"preSequence": [1, 0, 1], "postSequence": [0, 0, 1]}}]}
    ),
    SAMPLES.to_pandas_dataframe().to_csv(),
    SAMPLES.to_pandas_dataframe().to_parquet(),
    pd.DataFrame({"bits": ["011", "101"], "count": [8, 2]}).to_parquet(),
    npy(np.array([[1, -1, -1]] * 2, np.int8)),
    gzip.compress(npy(np.asfortranarray([[1, -1, -1]] * 2)), mtime=0),
]


@pytest.mark.parametrize("number", range(len(PROBLEMS)))
def test_problems(tmp_path, number):
    format, seed = PROBLEMS[number]
    fuzz(tmp_path / "problem", seed, lambda path: pl.read_problem(path, format))


@pytest.mark.parametrize("number", range(len(SHOTS)))
def test_shots(tmp_path, number):
    def read(path):
        known = {"width": 3} if path.stat().st_size % 2 == len(SHOTS[number]) % 2 else {}
        assert set(pl.read_shots(path, bit_order="as-written", **known).spins().flat) <= {1, -1}

    fuzz(tmp_path / "shots", SHOTS[number], read)


V2 = {
    "encoding_map": [[[0, n], [[0, 1], 1]] for n in (1, 2)],
    "decoding_map": [[0, [[], 1]], [1, [[[0, 1]], 1]]],
}
QUBIT = {"qubit": {"id": {"_data": {"x": 0, "y": 1}, "_cls": "Point2D"}}}
V3 = {"source_operator": QUBIT, "target_product": {"operators": [QUBIT]}, "parity": "odd"}
LAYOUTS = [
    "a: 0 1\nb: 0 2\nc: - 1 2\ncheck a b c\n",
    json.dumps(
        {
            "terms": [[0, 1], [1], [0]],
            "signs": [1, -1, 1],
            "labels": [[0, 1], "b", 2],
            "checks": [[0, 1, 2]],
            "decoding_map": [[1, -1, [0]]],
        }
    ),
    json.dumps({"compiled_problem": {"constraints": [[[[0, 1], [0, 2]], 1]]}, "mappings": V2}),
    json.dumps(
        {"_cls": "", "_data": {"encoding_map": [V3], "decoding_map": [], "constraints": []}}
    ),
]


@pytest.mark.parametrize("number", range(len(LAYOUTS)))
def test_layouts(tmp_path, number):
    pl.Layout([(0,)], checks=[])  # Load the kernel before memory is watched.
    fuzz(tmp_path / "layout", LAYOUTS[number], pl.read_layout)


def test_schedules(tmp_path):
    fuzz(
        tmp_path / "schedule",
        "s,A(s) (GHz),B(s),C\n0,6,0,0\n0.2,2,1,1\n1,0,9,4\n",
        pl.Schedule.read,
    )


def test_empty_cells(tmp_path):
    layout = pl.Layout([(0, 1), (0,), (1,)])
    fuzz(
        tmp_path / "shots",
        "z0_1,z0,z1\n,1,-1\n1,-1,\n",
        lambda path: pl.read_shots(path, layout=layout, empty_is_lost=True),
    )


def test_b8(tmp_path):
    fuzz(tmp_path / "shots.b8", bytes([3, 1, 5, 0]), lambda path: pl.read_shots(path, width=10))


@pytest.mark.parametrize(
    "unit", [b"1", b"1 ", b"\n", b" ", b"[", b"{", b"a\n", b"'", b"#\n", b"(", b"\\"]
)
def test_long_repetitions_do_not_make_a_parser_backtrack(tmp_path, unit):
    """A parser that took quadratic time would not finish these."""
    content = unit * 50_000 + b"x"
    assert not survives(tmp_path / "file", content, pl.read_shots)
    for format in [
        "rudy",
        "edgelist",
        "dict",
        "matrix",
        "terms",
        "pauli",
        "lp",
        "mps",
        "opb",
        "cnf",
        "wcnf",
    ]:
        assert not survives(tmp_path / "file", content, lambda p, f=format: pl.read_problem(p, f))
