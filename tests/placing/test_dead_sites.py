"""Layouts on chips with dead sites."""

import re

import numpy as np
import pytest
from grids import CUBIC, assert_valid, problem_of, regular
from running import paritylab

import paritylab as pl
from paritylab.encodings.families import mixed_order
from paritylab.io.sites import read_sites
from paritylab.placing.grid.sweep import Sweep
from paritylab.placing.grid.verifier import WrongLayoutError, verify

pytestmark = pytest.mark.xdist_group("grid")
DEAD = [(1, 2), (3, 3), (4, 0)]


def assert_on_the_chip(problem, layout, is_dead):
    assert_valid(problem, layout)
    assert (layout.positions >= 0).all()
    assert not is_dead[tuple(layout.positions.T)].any()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shape", [(13, 13), (9, 18)])
def test_three_percent_of_dead_sites_cost_few_qubits(seed, shape):
    problem = regular(16, seed) if seed % 2 else problem_of(mixed_order(14, (3, 0, 21), seed).terms)
    is_dead = np.random.default_rng(seed).random(shape) < 0.03
    layout = pl.Layout.on_grid(problem, seed, 0.1, shape, dead=np.argwhere(is_dead).tolist())
    assert_on_the_chip(problem, layout, is_dead)
    assert layout.size <= 1.3 * pl.Layout.on_grid(problem, seed, 0.1).size


def test_a_sweep_steers_round_sites_that_no_shift_avoids():
    is_dead = np.zeros((11, 11), bool)
    is_dead[2::4, 2::4] = True
    problem = regular(14)
    layouts = [
        pl.Layout.on_grid(problem, 0, 0.3, (11, 11), dead=is_dead, threads=n) for n in (1, 2)
    ]
    assert_on_the_chip(problem, layouts[0], is_dead)
    assert np.array_equal(layouts[0].positions, layouts[1].positions)
    labels = [sum(1 << v for v in term) for term in problem.terms]
    patch = Sweep.planned(labels, 2000, "test", (11, 11)).search(2000, 100, is_dead)
    assert not any(is_dead[row, column - 2] for row, column in patch.labels)


def test_loose_terms_fill_every_working_site():
    problem = problem_of([(n,) for n in range(7)])
    is_dead = np.eye(3, dtype=bool) & [True, True, False]
    assert_on_the_chip(problem, pl.Layout.on_grid(problem, shape=(3, 3), dead=is_dead), is_dead)


def test_no_dead_site_is_a_perfect_chip():
    layouts = [pl.Layout.on_grid(CUBIC, 0, 0.1, (8, 8), dead=dead) for dead in (None, [])]
    assert np.array_equal(layouts[0].positions, layouts[1].positions)


def test_the_error_names_a_shape_that_works():
    dead = [(row, column) for row in (1, 3) for column in range(6)]
    with pytest.raises(pl.InputError, match="6 × 6 with 12 dead sites; on a perfect chip") as error:
        pl.Layout.on_grid(CUBIC, 0, 0.1, (6, 6), dead=dead)
    shape = tuple(map(int, re.search(r"it fits (\d+) × (\d+)", str(error.value)).groups()))
    assert_valid(CUBIC, pl.Layout.on_grid(CUBIC, 0, 0.1, shape, dead=dead))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dead": [(1, 1)]}, "give its shape too"),
        ({"shape": (8, 8), "dead": [(8, 1)]}, r"\(8, 1\) is not on a chip of 8 × 8"),
        ({"shape": (8, 8), "dead": [(-1, 1)]}, "count rows and columns from 0"),
        ({"shape": (8, 8), "dead": (2, 3)}, "by their row and column"),
        ({"shape": (8, 8), "dead": [(1.5, 2)]}, "by their row and column"),
        ({"shape": (4, 4), "dead": [(1, 1)]}, "with 1 dead site has fewer; they need 5 × 5"),
        ({"shape": (999, 999), "dead": [(1, 1)]}, "up to 250,000 sites"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(pl.InputError, match=message):
        pl.Layout.on_grid(CUBIC, **options)


def test_the_verifier_finds_a_qubit_on_a_dead_site():
    with pytest.raises(WrongLayoutError, match="dead site"):
        verify([(0,)], [(0,)], [(2, 3)], [], [(2, 3)])


@pytest.mark.parametrize(
    "text",
    [
        "1,2\n3,3\n4,0",
        "# dead\n1 2\n\n3 3\n4 0\n",
        "Chip 7\nColumn;Row;why\n2;1;open\n3;3;short\n0;4;",
        "(1, 2)\n(3, 3)\n(4, 0)",
        "[[1, 2], [3, 3], [4, 0]]",
        "[(1, 2), (3, 3), (4, 0)]",
    ],
)
def test_files_of_dead_sites(text, tmp_path):
    (tmp_path / "dead").write_text(text, "utf-16")
    assert read_sites(tmp_path / "dead") == DEAD


@pytest.mark.parametrize(
    ("text", "message"),
    [("1,2\n3", "line 2: give each"), ("a,b\n1,2", "name the two"), ("1,2.5", "a whole number")],
)
def test_mistakes_in_a_file(text, message, tmp_path):
    (tmp_path / "dead").write_text(text)
    with pytest.raises(pl.InputError, match=message):
        read_sites(tmp_path / "dead")


def test_dead_sites_are_saved_and_drawn(tmp_path):
    pl.Layout.on_grid(CUBIC, 0, 0.1, (8, 8), dead=DEAD).save(tmp_path / "chip.layout")
    ax = pl.read_layout(tmp_path / "chip.layout").draw()
    centres = {tuple(np.mean(s, axis=0).round(6)) for s in ax.collections[-1].get_segments()}
    assert centres == {(column, row) for row, column in DEAD}
    assert "dead site" in [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.workflow
@pytest.mark.long
def test_the_command_the_config_and_an_experiment_agree_with_the_library(tmp_path):
    import pyarrow.parquet as pq
    import yaml
    from running import ROOT

    (tmp_path / "dead.csv").write_text("row,column\n1,2\n3,3\n4,0\n")
    names = CUBIC.labels[:3]
    layout = pl.Layout.on_grid(CUBIC, 0, 0.1, (7, 7), dead=DEAD, conditions={names: -1})
    layout.save(tmp_path / "wanted")
    source = str(ROOT / "examples/cubic.terms")
    keys = {
        "shape": "7x7",
        "dead": "dead.csv",
        "effort": 0.1,
        "conditions": f"{'*'.join(names)}=-1",
    }
    done = paritylab("compile", source, *(f"--{k}={v}" for k, v in keys.items()), cwd=tmp_path)
    assert done.stdout == (tmp_path / "wanted").read_text()

    keys["layout"] = "grid"
    experiment = {"problem": source, "method": "flips", "error_rate": 0.1, "reads": 9, **keys}
    config = {"seed": 0, "results": "r", "problem": {"path": source, **keys}}
    config["experiment"] = experiment | {"decoders": ["nearest"]}
    (tmp_path / "c.yaml").write_text(yaml.safe_dump(config))
    targets = "r/instances/J.layout", "r/tables/experiment.csv"
    paritylab("reproduce", *targets, "--configfile", "c.yaml", cwd=tmp_path)
    assert (tmp_path / "r/instances/J.layout").read_text() == done.stdout
    (batch,) = tmp_path.glob("r/experiment/batches/*/0.parquet")
    assert b'"format": 6' in pq.read_schema(batch).metadata[b"paritylab"]
    assert np.array_equal(pl.read_shots(batch).layout.positions, layout.positions)
