"""Decoding any layout, with lost spins and unequal error rates."""

import io

import ldpc
import numba
import numpy as np
import pandas as pd
import pytest
import reference as ref
from running import paritylab

import paritylab as pl
from paritylab.decoding.general.descent import Room
from paritylab.decoding.general.proof import Checks, is_provably_nearest
from paritylab.encodings.families import holed_triangle, mixed_order, regular

ANY = ["none", "bit-flip", "bp", "spanning-tree", "nearest", "minimum-weight"]


def sent_through(layout, p, shots, loss=0.0):
    generator = np.random.default_rng(0)
    sent = layout.encode(generator.choice([-1, 1], (shots, layout.K)))
    lost = generator.random(sent.shape) < loss
    return sent, np.where(lost, 0, np.where(generator.random(sent.shape) < p, -sent, sent)), lost


@pytest.mark.parametrize("layout", [holed_triangle(10, 15), mixed_order(9, (4, 8, 20))], ids=repr)
@pytest.mark.parametrize("name", ["nearest", "minimum-weight"])
def test_the_likeliest_state_by_enumeration(layout, name):
    rates = np.random.default_rng(1).uniform(0.02, 0.6, layout.size)
    _, received, lost = sent_through(layout, rates, 300, 0.15)
    votes = received * np.log((1 - rates) / rates)
    out = pl.decode(received, name, layout=layout, lost=lost, error_rate=rates)
    best = (votes @ layout.encode(ref.states(layout.K)).T).max(axis=1)
    assert np.allclose((votes * out.physical).sum(axis=1), best, atol=1e-3)
    assert np.array_equal(layout.encode(out.logical), out.physical)


@numba.njit
def proves(room, checks):
    return is_provably_nearest(room, checks, len(room.gains))


@pytest.mark.parametrize("layout", [holed_triangle(7, 8), mixed_order(6, (3, 4, 6))], ids=repr)
def test_only_a_nearest_state_is_proven_nearest(layout):
    states = layout.encode(ref.states(layout.K))
    room, checks = Room.for_layout(layout), layout.voting_checks
    checks, generator, proven = (
        Checks(checks, checks.transposed(layout.size)),
        np.random.default_rng(2),
        0,
    )
    for readout in sent_through(layout, 0.2, 150)[1]:
        room.costs[:] = generator.integers(0, 5, layout.size)  # A lost spin costs 0.
        distances = (states != readout) @ room.costs
        for state, distance in zip(states, distances, strict=True):
            room.gains[:] = -state * readout * room.costs
            if proves(room, checks):
                assert distance == distances.min()
                proven += distance > 0
    assert proven > 30


@pytest.mark.parametrize(
    ("layout", "p"),
    [
        (mixed_order(16, (16, 60, 100)), 0.2),
        (holed_triangle(20, 90), 0.15),
        (mixed_order(20, (5, 0, 70)), 0.08),
    ],
    ids=repr,
)
def test_nearest_is_nearly_always_nearest(layout, p):
    _, received, _ = sent_through(layout, p, 400)
    ours, exact = (
        (pl.decode(received, name, layout=layout).physical != received).sum(axis=1)
        for name in ("nearest", "minimum-weight")
    )
    assert (ours > exact).mean() <= (0 if layout.K <= 16 else 0.03)


@pytest.mark.parametrize("layout", [regular(80, 8), mixed_order(40, (10, 50, 60))], ids=repr)
def test_nearest_comes_no_farther_than_bp_osd(layout):
    _, received, _ = sent_through(layout, 0.09, 300)
    checks = np.array([np.isin(range(layout.size), check) for check in layout.checks], np.uint8)
    options = {"bp_method": "product_sum", "max_iter": 10, "osd_method": "osd_cs", "osd_order": 7}
    peer = ldpc.BpOsdDecoder(checks, error_rate=0.09, **options)
    theirs = np.array([peer.decode(checks @ (row < 0) % 2).sum() for row in received])
    ours = (pl.decode(received, "nearest", layout=layout).physical != received).sum(axis=1)
    assert (ours > theirs).sum() <= 3 < (ours < theirs).sum()


@pytest.mark.parametrize("name", ANY[1:])
def test_any_one_error_is_corrected(name):
    layout = holed_triangle(10, 8)
    sent = sent_through(layout, 0, 1)[0]
    out = pl.decode(sent * (1 - 2 * np.eye(layout.size, dtype=int)), name, layout=layout)
    assert out.valid.all()
    assert (out.physical == sent).all()


@pytest.mark.parametrize("name", ANY[:-1])
@pytest.mark.parametrize("K", [12, 70])
def test_no_code_state_is_favoured_and_rows_do_not_meet(name, K):
    layout = regular(K, 6)
    layout = pl.Layout(layout.terms, signs=np.resize([1, 1, -1], layout.size))
    sent, received, lost = sent_through(layout, 0.1, 70, 0.03)
    out = pl.decode(received, name, layout=layout, lost=lost)
    other = pl.decode(
        (received * sent * layout.signs)[::-1], name, layout=layout, lost=lost[::-1], threads=2
    )
    assert np.array_equal(out.valid, other.valid[::-1])
    is_read = ~lost if name in ("none", "bit-flip", "bp") else np.ones_like(lost)
    rows = ~lost.any(axis=1) | (name not in ("bit-flip", "bp"))
    assert np.array_equal(
        (out.physical * sent * is_read)[rows], (other.physical[::-1] * layout.signs * is_read)[rows]
    )


@pytest.mark.parametrize("name", ANY)
def test_lost_spins_on_the_triangle(name):
    sent = pl.encode(ref.states(7)[:40])
    lost = np.random.default_rng(0).random(sent.shape) < 0.2
    lost[0], lost[1, :6] = False, True  # Nothing is left of node 0's line.
    out = pl.decode(np.where(lost, np.nan, sent), name, lost=lost)
    assert out.valid.tolist() == [True, False] + [True] * 38
    assert np.array_equal(out.physical[out.valid], sent[out.valid])


@pytest.mark.parametrize("fields", [False, True])
@pytest.mark.parametrize("name", ["iterated", "bit-flip", "nearest", "best-line"])
def test_a_layout_that_is_the_triangle_decodes_like_it(fields, name):
    problem = pl.Problem.random(7, fields=fields)
    spins = ref.noisy_code_states(7 + fields, 0.25, 50, 0)[1]
    plain = pl.decode(spins, name, problem=problem)
    same = pl.decode(spins, name, problem=problem, layout=pl.Layout.for_problem(problem))
    assert np.array_equal(plain.logical, same.logical)


@pytest.mark.parametrize("layout", ["derived", None])
def test_lowest_energy_improves_on_nearest(layout):
    problem = pl.Problem.random(9, fields=True)
    if layout:
        problem = pl.Problem.from_terms({**problem.terms, (0, 1, 2): 0.2})
    spins = pl.sample(problem, 4, 0.5, 300, layout=layout).spins()[0]
    rates = np.linspace(0.1, 0.12, spins.shape[1])
    near, low = (
        problem.energy(
            pl.decode(spins, name, problem=problem, layout=layout, error_rate=rates).logical
        )
        for name in ("nearest", "lowest-energy")
    )
    assert (low <= near + 1e-12).all()
    assert (low < near - 1e-9).mean() > 0.1


def test_an_own_decoder_is_told_the_layout_and_the_losses(tmp_path, monkeypatch):
    (tmp_path / "told.py").write_text(
        "import paritylab as pl\n"
        "def both(r, layout, lost): return pl.decode(r, 'nearest', layout=layout, lost=lost)\n"
        "def neither(r): return r\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    layout = holed_triangle(7, 4)
    _, received, lost = sent_through(layout, 0.1, 20, 0.1)
    ours, theirs = (
        pl.decode(received, n, layout=layout, lost=lost) for n in ("nearest", "told:both")
    )
    assert np.array_equal(ours.logical, theirs.logical)
    with pytest.raises(pl.InputError, match="lost spins"):
        pl.decode(received, "told:neither", layout=layout, lost=lost)


@pytest.mark.parametrize("how", ["labels", "terms", "no names", "parquet"])
def test_empty_cells_in_files(tmp_path, how):
    terms = mixed_order(5, (2, 6, 4)).terms
    layout = pl.Layout(
        terms, labels=[(n % 4, n // 4) for n in range(12)] if how == "labels" else None
    )
    _, received, lost = sent_through(layout, 0, 30, 0.2)
    lost[0, [0, -1]] = True
    names = layout.labels if how == "labels" else terms
    table = pd.DataFrame(
        received, columns=["z_" + "_".join(map(str, name)) for name in names]
    ).mask(lost)
    table, path = table if how == "no names" else table.iloc[:, ::-1], tmp_path / "shots"
    table.to_parquet(path) if how == "parquet" else table.to_csv(
        path, header=how != "no names", index=how == "terms"
    )
    with pytest.raises(pl.InputError, match=r"shots, (line|row) [12]"):
        pl.read_shots(path, layout=layout)
    shots = pl.read_shots(path, layout=layout, empty_is_lost=True)
    assert np.array_equal(shots.lost, lost)
    assert np.array_equal(shots.spins()[~lost], received[~lost])
    expected = pl.decode(received, "nearest", layout=layout, lost=lost)
    assert np.array_equal(pl.decode(shots, "nearest").logical, expected.logical)


@pytest.mark.parametrize("text", ["q0,q1,q2,\n1,,-1,\n,1,,\n", "q0\tq1\tq2\n1\t\t-1\n\t1\t\n"])
def test_empty_cells_beside_tabs_and_trailing_separators(tmp_path, text):
    (tmp_path / "shots").write_text(text)
    shots = pl.read_shots(tmp_path / "shots", empty_is_lost=True)
    assert (shots.spins() * ~shots.lost).tolist() == [[1, 0, -1], [0, 1, 0]]


def test_the_command(tmp_path):
    (tmp_path / "chip.txt").write_text("a b\na c\n- b c\na b d\nd\n")
    (tmp_path / "p.terms").write_text("d -1\na b 1\na c 1\nb c 1\n")
    (tmp_path / "s.csv").write_text("-1,1,1,-1,1\n,1,1,-1,1\n1,1,1,-1,1\n")
    (tmp_path / "rates").write_text("0.3\n0.1\n0.1\n0.1\n0.1\n")
    arguments = "s.csv --layout chip.txt --problem p.terms --decoder nearest --error-rates rates"
    done = paritylab(
        "decode", *arguments.split(), "--empty-is-lost", "--plot", "p.png", cwd=tmp_path
    )
    out = pd.read_csv(io.StringIO(done.stdout))
    assert (
        out[["Z_d", "Z_a", "Z_b", "Z_c", "energy"]].to_numpy().tolist() == [[1, 1, -1, 1, -2]] * 3
    )
    assert "share of lost spins: 6.67%" in done.stderr
    assert "share of violated checks: 50% " in done.stderr
    assert (tmp_path / "p.png").stat().st_size
