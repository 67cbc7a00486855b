"""Files of readouts, and the decode command."""

import gzip
import io
import json
import warnings

import numpy as np
import pandas as pd
import pytest
import reference as ref
from hypothesis import given
from hypothesis import strategies as st
from running import paritylab
from saving import SAVINGS, save, seeded

import paritylab as pl
from paritylab.io.shots import binary, counts, text
from paritylab.io.shots.shots import Shots

SPINS = ref.noisy_code_states(5, 0.2, 40, 0)[1]
PAIRS = list(zip(*np.triu_indices(5, 1), strict=True))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("readouts") / "shots.txt"


def read(path, **options):
    with warnings.catch_warnings(action="ignore"):  # test_fit.py is about those.
        blocks = list(Shots(path, **options))
    weights = [np.ones(len(b.values)) if b.counts is None else b.counts for b in blocks]
    return np.concatenate([b.values for b in blocks]), np.concatenate(weights)


def strings(spins):
    return ["".join(row) for row in np.where(spins < 0, "1", "0")]


@seeded
@given(
    st.integers(3, 7),
    st.integers(1, 9),
    SAVINGS,
    st.sampled_from(["spins", "floats", "bits", "strings"]),
)
def test_text_round_trip(path, K, shots, saving, form):
    spins = ref.noisy_code_states(K, 0.3, shots, K)[1]
    spins[-1, :2] = 1, -1
    forms = {
        "spins": spins,
        "floats": spins * 1.0,
        "bits": (1 - spins) // 2,
        "strings": np.c_[strings(spins)],
    }
    assert np.array_equal(read(save(path, forms[form].tolist(), **saving))[0], spins)


@seeded
@given(st.integers(0, 99), st.sampled_from([None, 1]), st.sampled_from(["qiskit", "as-written"]))
def test_counts_round_trip(path, seed, indent, order):
    spins = np.unique(ref.noisy_code_states(5, 0.3, 9, seed)[1], axis=0)
    keys = [
        key[:4] + " " + key[4:] for key in strings(spins[:, ::-1] if order == "qiskit" else spins)
    ]
    path.write_text(json.dumps({key: n + 1 for n, key in enumerate(keys)}, indent=indent))
    values, weights = read(path, bit_order=order)
    assert np.array_equal(values, spins)
    assert weights.tolist() == list(range(1, len(spins) + 1))


@seeded
@given(
    st.sampled_from(["i1", ">i4", "f4", "?"]),
    st.sampled_from("CF"),
    st.sampled_from([bytes, gzip.compress]),
)
def test_npy_round_trip(path, dtype, order, pack):
    file = io.BytesIO()
    np.save(file, (SPINS < 0 if dtype == "?" else SPINS).astype(dtype, order=order))
    path.write_bytes(pack(file.getvalue()))
    assert np.array_equal(read(path)[0], SPINS)


@pytest.mark.parametrize("name", ["{}-{}", "z_{}_{}", "({}, {})", "Z{}{}", "q{2}"])
@pytest.mark.parametrize("how", ["csv", "semicolons", "parquet"])
def test_named_columns_are_put_in_order(path, name, how):
    table = pd.DataFrame(
        SPINS, columns=[name.format(i + 1, j + 1, n + 1) for n, (i, j) in enumerate(PAIRS)]
    )
    table = table.assign(energy=0.5, num_occurrences=range(40)).sample(
        frac=1, axis=1, random_state=0
    )
    table.to_parquet(path) if how == "parquet" else table.to_csv(
        path, **({} if how == "csv" else {"sep": ";", "decimal": ","})
    )
    values, weights = read(path)
    assert np.array_equal(values, SPINS)
    assert weights.tolist() == list(range(40))


@pytest.mark.parametrize("options", [{}, {"index": False}, {"header": False}])
def test_unnamed_columns_from_pandas(path, options):
    pd.DataFrame(SPINS).to_csv(path, **options)
    assert np.array_equal(read(path)[0], SPINS)


def test_a_header_in_a_comment_and_counts_beside_bit_strings(path):
    np.savetxt(path, SPINS[:, ::-1], header=" ".join(f"{i}-{j}" for i, j in PAIRS[::-1]))
    assert np.array_equal(read(path)[0], SPINS)
    for heading in ("", "bitstring,count\n"):
        path.write_text(heading + "".join(f"{s},101\n" for s in strings(SPINS)))
        values, weights = read(path)
        assert np.array_equal(values, SPINS)
        assert set(weights) == {101}


def test_titles_units_and_remarks_do_not_hide_the_names(path):
    path.write_text("Run 5\n1-2,0-2,0-1,note\nspin,spin,spin,text\n1,1,-1,fine\n")
    assert read(path)[0].tolist() == [[-1, 1, 1]]


def test_blocks_join_up_and_keep_their_line_numbers(path, monkeypatch):
    for module in (binary, counts, text):
        monkeypatch.setattr(module, "CELLS_AT_ONCE", 64)
    late = np.vstack([np.ones((30, 10), int), SPINS])
    np.savetxt(path, late, "%d")
    assert len(list(Shots(path))) > 3
    assert np.array_equal(read(path)[0], late)
    path.write_text(path.read_text() + "\n0 1 1 1 1 1 1 1 1 1\n")
    with pytest.raises(pl.InputError, match="line 72: 0 mixes bits and spins, since line 31"):
        read(path)
    path.write_text("{" + ",\n".join(f'"{s}": 2' for s in strings(SPINS)) + "}")
    assert np.array_equal(read(path, bit_order="as-written")[0], SPINS)


def test_nothing_but_ones_needs_an_option(path):
    path.write_text("1 1 1\n1 1 1\n")
    with pytest.raises(pl.InputError, match=r"ambiguous.*--values"):
        read(path)
    assert (read(path, values="spins")[0] == 1).all()
    assert (read(path, values="bits")[0] == -1).all()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,-1,1\n1,10,1\n", "line 2: 10 is no spin"),
        ("1,-1,1\n1,257,1\n", "line 2: 257 is no spin"),
        ("1,-1,1\n1,0.5,1\n", "line 2: 0.5 is no spin"),
        ("1,-1,1\n\n1,nan,1\n", "line 3: nan is no spin"),
        ("1,x,-1\n1,1,1\n", "line 1: 'x' is no spin"),
        ("1,0,-1\n", "line 1: -1 mixes"),
        ("1,1,-1\n#DIV/0!,1,1\n", "line 2: '#DIV/0!' is no spin"),
        ("1,-1,1\n1,1\n", "line 2: 2 cells"),
        ("1,-1,1,1\n", r"widths that fit: 3 \(K = 3\) or 6"),
        ("011\n11\n", "line 2: '11' is not a string of 3 bits"),
        ("0-1,0-2,1-3\n1,-1,1\n", "line 1: no column holds the pair"),
        ("0-1,0-2,1-2,freq\n1,-1,1,1\n", "line 1: the column 'freq'"),
        ("0-1,0-2,1-2,count\n1,-1,1,-2\n", "line 2: a count"),
        ("0-1,0-2,1-2,count\n1,-1,1,2.5\n", "line 2: a count"),
        ('{"011": 2}', "--bit-order"),
        ("", "no readouts"),
        ("PAR1 and no more", "truncated"),
    ],
)
def test_mistakes_are_refused_with_their_place(path, content, message):
    path.write_text(content)
    with pytest.raises(pl.InputError, match=f"shots.txt.*{message}"):
        read(path)


@pytest.mark.parametrize(
    "content", ['{"011": 2,\n"01": 1}', '{"011": 2,\n"010": 1', '{"011": 2,\n"0x3": 1}']
)
def test_broken_counts_are_refused_with_their_line(path, content):
    path.write_text(content)
    with pytest.raises(pl.InputError, match="line 2"):
        read(path, bit_order="qiskit")


def test_the_command_weighs_every_statistic_by_the_counts(tmp_path):
    (tmp_path / "g.txt").write_text("3 3\n1 2 5\n1 3 1\n2 3 2\n")
    (tmp_path / "s.csv").write_text("0-1,0-2,1-2,count\n-1,1,-1,6\n1,1,1,3\n-1,1,1,1\n")
    options = ["--decoder", "none", "--problem", "g.txt", "--format", "rudy", "--plot", "p.png"]
    done = paritylab("decode", "s.csv", *options, cwd=tmp_path)
    out = pd.read_csv(io.StringIO(done.stdout))
    assert out[["Z_1", "Z_2", "Z_3"]].to_numpy()[:2].tolist() == [[1, -1, 1], [1, 1, 1]]
    assert out.valid.tolist() == [True, True, False]
    assert out.objective.fillna(-1).tolist() == [7, 0, -1]
    for text_ in (
        "shots: 10,",
        "violated checks: 10% (95% interval 0% to 40.4%)",
        "state: 9 of 10 shots, or 90% (",
        "mean objective: 4.6666667",
        "optimum: 7, in 6 of 10 shots, or 60% (95% interval 31.3% to 83.2%)",
    ):
        assert text_ in done.stderr
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_a_late_mistake_loses_nothing(tmp_path):
    (tmp_path / "s.csv").write_text("1,-1,1\n" * 700_000 + "1,2,1\n")
    (tmp_path / "out.csv").write_text("earlier")
    done = paritylab("decode", "s.csv", "--out", "out.csv", cwd=tmp_path, succeeds=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "line 700001" in done.stderr
    assert (
        "already an input"
        in paritylab("decode", "s.csv", "--out", "s.csv", cwd=tmp_path, succeeds=False).stderr
    )
    assert sorted(p.name for p in tmp_path.iterdir()) == ["out.csv", "s.csv"]
    assert (tmp_path / "out.csv").read_text() == "earlier"


def test_own_decoders(tmp_path, monkeypatch):
    (tmp_path / "own_ones.py").write_text(
        "import numpy as np\n"
        "def row(r): return np.insert(r[:, :4], 0, 1, axis=1), r[:, 0] > 0\n"
        "def short(r): return r[:, :2]\n"
        "def zeros(r): return 0 * r\n"
        "def broken(r): return r.nothing\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    out = pl.decode(SPINS, "own_ones:row")
    assert np.array_equal(out.logical, pl.decode(SPINS, "none").logical)
    assert np.array_equal(out.valid, SPINS[:, 0] > 0)
    for name, message in (
        ("short", r"\(40, 2\)"),
        ("zeros", "is 0"),
        ("broken", "line 5"),
        ("gone", "loaded"),
    ):
        with pytest.raises(pl.InputError, match=f"the decoder own_ones:{name} .*{message}"):
            pl.decode(SPINS, f"own_ones:{name}")


def test_probabilities_weigh_the_summary_and_give_no_intervals(tmp_path):
    (tmp_path / "p.json").write_text('{"011": 0.75, "001": 0.25}')
    done = paritylab(*["decode", "p.json", "--bit-order=qiskit", "--decoder", "none"], cwd=tmp_path)
    assert pd.read_csv(io.StringIO(done.stdout)).probability.tolist() == [0.75, 0.25]
    assert "violated checks: 25%;" in done.stderr
    assert "state: 75% of the probability" in done.stderr
    assert "95%" not in done.stderr


def test_a_repeated_option_is_not_dropped_in_silence(tmp_path):
    (tmp_path / "s.csv").write_text("1,-1,-1\n")
    twice = ["decode", "s.csv", "--decoder", "mvd", "--decoder=bp"]
    assert "once for each decoder" in paritylab(*twice, cwd=tmp_path, succeeds=False).stderr
    done = paritylab(*["decode", "s.csv", "--rounds", "1", "--rounds", "2"], cwd=tmp_path)
    assert "paritylab: warning: --rounds is given more than once (1, 2)" in done.stderr


@pytest.mark.parametrize("nodes", ["123", "abc"])
def test_the_logical_spins_are_called_as_in_the_header(nodes, tmp_path):
    a, b, c = nodes
    (tmp_path / "s.csv").write_text(f"{b}-{c},{a}-{b},{a}-{c}\n-1,1,-1\n,,\n1,,1\n")
    done = paritylab("decode", tmp_path / "s.csv", "--empty-is-lost")
    assert done.stdout == f"Z_{a},Z_{b},Z_{c},valid\n1,1,-1,true\n1,1,1,true\n"
