"""Conditions on products of spins, against the enumeration of the states that meet them."""

import json

import numpy as np
import pytest
import reference as ref
from hypothesis import given, settings
from hypothesis import strategies as st
from running import paritylab
from saving import seeded

import paritylab as pl
from paritylab import ocean
from paritylab.decoding.registry import suited
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.conditions import read_conditions

pytestmark = pytest.mark.xdist_group("grid")
TERMS = {"ab": 1.0, "bc": -0.7, "abc": 0.4, "cd": 0.9, "ad": -0.5, "e": 0.3, "de": 1.1, "bde": -0.6}
PROBLEM = pl.Problem.from_terms({tuple(term): value for term, value in TERMS.items()})
CONDITIONS = {("a", "b"): 1, ("c", "d", "e"): -1}
MAKERS = {
    "derived": pl.Layout.for_problem,
    "grid": lambda problem, conditions: pl.Layout.on_grid(
        problem, effort=0.05, conditions=conditions
    ),
}


def meets(states, conditions=CONDITIONS):
    places = [[PROBLEM.labels.index(name) for name in names] for names in conditions]
    products = [states[..., own].prod(axis=-1) for own in places]
    return np.all(
        [p == value for p, value in zip(products, conditions.values(), strict=True)], axis=0
    )


ALLOWED = ref.states(5)[meets(ref.states(5))]
OPTIMUM = PROBLEM.energy(ALLOWED).min()


@pytest.fixture(scope="module", params=MAKERS)
def layout(request):
    return MAKERS[request.param](PROBLEM, CONDITIONS)


@settings(seeded, max_examples=40)
@given(
    st.dictionaries(
        st.sets(st.sampled_from("abcde"), min_size=1).map(sorted).map(tuple),
        st.sampled_from([1, -1]),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from(list(MAKERS)),
)
def test_the_code_states_are_the_states_that_meet_the_conditions(conditions, kind):
    allowed = ref.states(5)[meets(ref.states(5), conditions)]
    if not len(allowed):
        with pytest.raises(pl.InputError, match="contradict each other"):
            MAKERS[kind](PROBLEM, conditions)
        return
    layout = MAKERS[kind](PROBLEM, conditions)
    every = ref.states(layout.size)
    H = parity_encoding(PROBLEM, layout).hamiltonian
    code_states = every[H.at(0, 1).energy(every) < 0.5]
    decoded = pl.decode(code_states, "none", problem=PROBLEM, layout=layout)
    assert decoded.valid.all() and meets(decoded.logical, conditions).all()
    assert H.at(1, 0).energy(code_states) == pytest.approx(PROBLEM.energy(decoded.logical))
    assert set(map(bytes, code_states)) == set(map(bytes, layout.encode(allowed)))


def test_every_decoded_answer_meets_them_also_after_saving(layout, tmp_path):
    assert pl.ground_state(PROBLEM).energy < OPTIMUM
    layout.save(tmp_path / "chip.layout")
    saved = pl.read_layout(tmp_path / "chip.layout")
    readouts = ref.states(layout.size)[:99]
    for decoder in suited(parity_encoding(PROBLEM, saved)):
        assert meets(pl.decode(readouts, decoder.name, problem=PROBLEM, layout=saved).logical).all()
    assert "conditions: a·b = +1, c·d·e = -1" in str(saved)
    assert saved.draw().get_title() == "with a·b = +1, c·d·e = −1"


@pytest.mark.filterwarnings("ignore:.*chains are broken")
@pytest.mark.parametrize(
    "options",
    [
        {"method": "exact", "time": 50},
        {"method": "path-integral", "beta": 5, "sweeps": 200},
        {"method": "thermal", "beta": 9, "sweeps": 200, "chip": "zephyr", "chip_size": 2},
    ],
)
def test_the_annealers_and_compare_find_the_best_allowed_state(layout, options):
    shots = pl.anneal(PROBLEM, "linear", encoding=layout, reads=60, **options)
    states = pl.decode(shots, "nearest").logical
    assert meets(states).all()
    table = pl.compare(shots, decoders="nearest")
    assert table.best_objective.tolist() == pytest.approx([OPTIMUM] * 2)
    assert table.hit["nearest"] == np.isclose(PROBLEM.energy(states), OPTIMUM).mean() > 0


def test_solve_ocean_and_a_target_keep_to_them(layout):
    import dimod

    assert pl.solve(PROBLEM, layout=layout).objective == pytest.approx(OPTIMUM)
    samples = dimod.ExactPolySolver().sample_poly(ocean.to_polynomial(PROBLEM, 1, 9, layout=layout))
    assert samples.first.energy == pytest.approx(OPTIMUM)
    with pytest.raises(pl.InputError, match="misses the layout's condition c·d·e = -1"):
        pl.compare(np.ones(layout.size), PROBLEM, layout=layout, target=np.ones(5))


def test_the_qaoa_circuits_phases_are_the_allowed_states_energies():
    from qiskit.quantum_info import Statevector

    from paritylab.qiskit import qaoa_circuit

    layout = MAKERS["grid"](PROBLEM, CONDITIONS)
    state = Statevector(qaoa_circuit(PROBLEM, layout).assign_parameters([0, 0.3, 0.7])).data
    amplitudes = state[(layout.encode(ALLOWED) < 0) @ (1 << np.arange(layout.size))]
    assert amplitudes * 2 ** (layout.size / 2) == pytest.approx(
        np.exp(-0.3j * PROBLEM.energy(ALLOWED))
    )


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        (
            {("a", "b"): 1, ("e",): 1, ("b", "c"): 1, ("a", "c"): -1},
            r"contradict each other: a·b = \+1, b·c = \+1, a·c = -1; drop",
        ),
        ({("a", "b"): 1, ("b", "a"): -1}, "contradict each other"),
        ({("a", "z"): 1}, "names 'z', which is no variable"),
        ({("a", "b"): 0}, r"is \+1 or -1"),
        ({("a", "a"): 1}, "different variables"),
        ([("a", "b")], "must map tuples"),
        (dict.fromkeys("abcde", 1), "every state has the same energy"),
    ],
)
@pytest.mark.parametrize("kind", MAKERS)
def test_mistakes(conditions, message, kind):
    with pytest.raises(pl.InputError, match=message):
        MAKERS[kind](PROBLEM, conditions)


def test_each_spelling_reads_alike(tmp_path):
    (tmp_path / "c.txt").write_text("# Two of them\na b = +1\n\nc*d*e = −1\n", "utf-16")
    for typed in (
        "a*b=1, c*d*e=-1",
        "a,b=1;c,d,e=-1",
        str(tmp_path / "c.txt"),
        {"a b": 1, "c*d*e": -1},
    ):
        assert read_conditions(typed) == CONDITIONS
    for typed in ("a*b", "a*b=2", "=1", "a*b=1, a*b=-1"):
        with pytest.raises(pl.InputError, match=r"no condition|contradict"):
            read_conditions(typed)


@pytest.mark.workflow
def test_the_commands_take_them(tmp_path):
    (tmp_path / "p.terms").write_text("".join(f"{' '.join(t)} {v}\n" for t, v in TERMS.items()))
    typed = "--conditions", "a*b=1, c*d*e=-1"
    done = paritylab("solve", "p.terms", *typed, "--json", cwd=tmp_path)
    assert json.loads(done.stdout)["objective"] == pytest.approx(OPTIMUM)
    paritylab("anneal", "p.terms", *typed, "--method=thermal", "--out=s.parquet", cwd=tmp_path)
    assert meets(pl.decode(pl.read_shots(tmp_path / "s.parquet"), "nearest").logical).all()
