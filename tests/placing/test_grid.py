"""The grid compiler, against the definition of a valid layout and against enumeration."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from grids import CUBIC, assert_valid, problem_of, regular
from hypothesis import example, given
from hypothesis import strategies as st
from running import ROOT, paritylab
from saving import seeded

import paritylab as pl
from paritylab import ocean
from paritylab.encodings.families import mixed_order
from paritylab.placing.grid.constructions import in_rows, rows_bound
from paritylab.placing.grid.relations import bits_of, relations_of
from paritylab.placing.grid.verifier import WrongLayoutError, verify

pytestmark = pytest.mark.xdist_group("grid")  # So that its kernels are compiled once.
TERMS = st.sets(st.frozensets(st.integers(0, 6), min_size=1, max_size=5), min_size=1, max_size=12)


@seeded
@given(TERMS, st.sampled_from([0, 0.02]))
@example({frozenset({3})}, 1)
@example({frozenset(term) for term in [(0, 1), (1, 2), (0, 2), (3, 4), (3,), (4,), (5, 6)]}, 1)
def test_any_problem_gets_a_valid_layout(terms, effort):
    problem = problem_of(sorted(terms, key=sorted))
    assert_valid(problem, pl.Layout.on_grid(problem, effort=effort))


@pytest.mark.parametrize("rank", [1, 2, 3, 4, 5])
def test_the_rows_reach_every_term_within_their_bound(rank):
    basis = [1 << n for n in range(rank)]
    others = [label for label in range(1, 2**rank) if label not in basis]
    for more in [[], others, *([label] for label in others), *map(list, combinations(others, 2))]:
        labels = basis + more
        patch = in_rows(labels)
        place = {cell: n for n, cell in enumerate(patch.labels)}
        terms = [[list(bits_of(label)) for label in own] for own in (labels, patch.labels.values())]
        checks = [[place[cell] for cell in check] for check in patch.checks]
        verify(*terms, list(place), checks)
        assert len(place) <= rows_bound(len(labels), len(labels) - len(relations_of(labels)))


CROSS = [(1, 1), (0, 1), (1, 2), (2, 1), (1, 0)]


@pytest.mark.parametrize(
    ("terms", "positions", "checks", "cause"),
    [
        ([[0], [1], [0, 1]], [(0, 0), (0, 1), (0, 1)], [(0, 1, 2)], "share a cell"),
        ([[0], [0, 1]], [(0, 0), (0, 1)], [], "no qubit"),
        ([[0], [1], [0, 1]], [(0, 0), (0, 1), (0, 2)], [(0, 1, 2)], "unit square"),
        ([[0], [1], [0, 1]], [(0, 0), (0, 1), (1, 1)], [(0, 1, 2)] * 2, "two checks"),
        ([[0], [1], [1]], [(0, 0), (0, 1), (1, 1)], [(0, 1, 2)], "does not hold"),
        ([[0], [1], [2]], [(0, 0), (0, 1), (1, 1)], [], "no product"),
        ([[0], [1], [0, 1]], [(0, 0), (0, 1), (1, 1)], [], "do not fix"),
        # Four triangles round one cell are as many checks as are needed, but dependent.
        (
            [[0], [1], [0, 1], [1], [0, 1], [1]],
            [*CROSS, (5, 5)],
            [(0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 1)],
            "dependent",
        ),
    ],
)
def test_the_verifier_finds_each_kind_of_fault(terms, positions, checks, cause):
    with pytest.raises(WrongLayoutError, match=cause):
        verify([[0], [1]], terms, positions, checks)


@pytest.mark.parametrize(
    "graph",
    [
        nx.complete_graph(12),
        *(nx.grid_2d_graph(*sides) for sides in ((6, 6), (3, 11), (2, 20), (12, 9))),
    ],
    ids=str,
)
def test_complete_graphs_and_lattices_need_no_ancilla(graph):
    numbers = dict(
        zip(graph, np.random.default_rng(0).permutation(len(graph)).tolist(), strict=True)
    )
    problem = problem_of(nx.relabel_nodes(graph, numbers).edges)
    layout = pl.Layout.on_grid(problem)
    assert layout.size == len(problem.terms)
    assert_valid(problem, layout)


def test_the_search_improves_on_the_constructions():
    for problem in (regular(20), problem_of(mixed_order(20, (0, 0, 30)).terms)):
        built, found = (pl.Layout.on_grid(problem, effort=effort) for effort in (0, 0.1))
        assert found.size < 0.8 * built.size
        assert_valid(problem, found)


def test_large_problems_are_built_and_larger_ones_refused():
    for terms in (nx.gnp_random_graph(100, 0.3, 0).edges, mixed_order(40, (0, 0, 100, 100)).terms):
        assert pl.Layout.on_grid(problem_of(terms), effort=0).size <= rows_bound(200, 40)
    for problem in (pl.Problem.random(400), problem_of(mixed_order(200, (0, 0, 600)).terms)):
        with pytest.raises(pl.InputError, match="limit is 50,000"):
            pl.Layout.on_grid(problem)


def test_terms_in_no_check_fill_the_gaps():
    terms = [*combinations(range(5), 2), *((n,) for n in range(5, 11))]
    assert np.ptp(pl.Layout.on_grid(problem_of(terms)).positions, axis=0).tolist() == [3, 3]


def test_a_seed_gives_the_same_layout_on_any_machine_and_any_threads(tmp_path):
    problem, steps = regular(16), []
    layout = pl.Layout.on_grid(
        problem, 3, 0.1, threads=2, progress=lambda *both: steps.append(both)
    )
    assert steps == sorted(steps) and len(steps) > 3 and steps[-1][0] == steps[-1][1]
    layout.save(tmp_path / "two")
    pl.Layout.on_grid(problem, 3, 0.1).save(tmp_path / "one")
    pl.Layout.on_grid(problem, 4, 0.1).save(tmp_path / "other")
    one, two, other = ((tmp_path / name).read_bytes() for name in ("one", "two", "other"))
    assert one == two != other
    pl.Layout.on_grid(CUBIC, effort=0.1).save(tmp_path / "cubic")
    assert (tmp_path / "cubic").read_text() == (
        ROOT / "tests/stored/format-3/grid.layout"
    ).read_text()


def test_a_shape_is_fitted_or_the_smallest_one_is_named():
    problem = regular(12)
    for shape in ((4, 14), (14, 4)):
        layout = pl.Layout.on_grid(problem, effort=0.1, shape=shape)
        assert layout.positions.min() == 0 and (layout.positions < shape).all()
        assert_valid(problem, layout)
    with pytest.raises(pl.InputError, match=r"smallest found is (\d+) × (\d+)") as refusal:
        pl.Layout.on_grid(problem, effort=0.1, shape=(2, 9))
    shape = tuple(map(int, str(refusal.value).split("found is ")[1].split(",")[0].split("×")))
    assert (pl.Layout.on_grid(problem, effort=0.1, shape=shape).positions < shape).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"shape": 5}, "rows and columns"),
        ({"shape": (1, 2)}, "need a qubit each"),
        ({"effort": -1}, "effort"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(pl.InputError, match=cause):
        pl.Layout.on_grid(CUBIC, **options)


def test_grid_works_wherever_a_layout_is_taken():
    problem = problem_of([(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)])
    layout, best = pl.Layout.on_grid(problem), pl.ground_state(problem).energy
    runs = (
        pl.sample(problem, 0.3, 3, 900, layout="grid"),
        pl.anneal(problem, "dwave", "thermal", encoding="grid", rescale=True),
    )
    for run in runs:
        assert np.array_equal(run.layout.positions, layout.positions)
        out = pl.decode(run.spins(), "nearest", problem=problem, layout="grid")
        assert problem.energy(out.logical).min() == best
    assert pl.solve(problem, layout="grid").decoded_objective == best
    assert len(ocean.to_polynomial(problem, 1, 1, layout="grid").variables) == layout.size == 6


@pytest.mark.parametrize(
    "labels",
    [
        range(5),
        [4, 2, 3, 0, 1],
        "edcba",
        ["check", "at", "x[0]", "a b", "$"],
        [(0, 1), 2, "2", 0.5, "é"],
    ],
)
def test_a_layout_is_saved_whole(labels, tmp_path):
    base = pl.Layout.on_grid(problem_of([(0, 1), (1, 2), (2, 3), (0,), (3,)]))
    names = list(labels)
    for spin_labels in (None, list(map(tuple, base.positions.tolist()))):
        options = {
            "positions": base.positions - 1,
            "ancillas": base.ancillas,
            "labels": spin_labels,
        }
        layout = pl.Layout(
            base.terms, signs=[1, -1] * 3, checks=base.checks, variables=names, **options
        )
        layout.save(tmp_path / "chip")
        read = pl.read_layout(tmp_path / "chip")
        for key in ("terms", "labels", "checks", "variables", "ancillas", "digest"):
            assert getattr(read, key) == getattr(layout, key)
        assert np.array_equal(read.positions, layout.positions)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: 0 at (0, 0)\nb: 1", "line 2.*every spin"),
        ("a: 0 at (0, 0)\nb: 1 at (0, 0)", "line 2.*position of an earlier"),
        ('variables ["u"]\na: v at (0, 0)', "line 2.*variables"),
        ("ancillas [7]\na: v at (0, 0)", "ancillas"),
    ],
)
def test_bad_positions_in_a_file(text, cause, tmp_path):
    (tmp_path / "chip").write_text(text)
    with pytest.raises(pl.InputError, match=cause):
        pl.read_layout(tmp_path / "chip")


def test_the_triangle_has_its_own_positions():
    problem = pl.Problem.random(6, fields=True)
    assert_valid(problem, pl.sample(problem, 1, 1, 1).encoding.layout)


@pytest.mark.workflow
@pytest.mark.long
def test_the_workflow_stores_the_layout_that_the_command_gives(tmp_path):
    path, results = ROOT / "examples/cubic.terms", tmp_path / "results/quick/problems/cubic.terms"
    setting = f"problem={{path: {path}, layout: grid, effort: 0.1}}"
    paritylab(
        "reproduce",
        "--quick",
        results.relative_to(tmp_path) / "tables/points.csv",
        "--config",
        setting,
        cwd=tmp_path,
    )
    expected = pl.read_layout(ROOT / "tests/stored/format-3/grid.layout")
    shots = pl.read_shots(next(results.glob("readouts/landscape/J/*.parquet")))
    for layout in (shots.layout, pl.read_layout(results / "instances/J.layout")):
        assert (layout.digest, layout.positions.tolist()) == (
            expected.digest,
            expected.positions.tolist(),
        )
