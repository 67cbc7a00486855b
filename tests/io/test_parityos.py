"""Mappings that ParityOS has saved, in both versions: decoded as it does, and annealed."""

import json
import sys

import numpy as np
import pytest
from running import ROOT, paritylab, peer_folder

import paritylab as pl
from paritylab.decoding.registry import suited
from paritylab.encodings.encoding import parity_encoding
from paritylab.io.layouts.descriptions import description

pytestmark = pytest.mark.xdist_group("parityos")


@pytest.fixture(scope="module", params=[2, 3])
def cases(request, tmp_path_factory):
    folder, command = (
        tmp_path_factory.mktemp("p"),
        [sys.executable, ROOT / "tests/parityos_peer.py"],
    )
    environment = {"PYTHONPATH": str(peer_folder(f"parityos-{request.param}"))}
    listed = json.loads(paritylab(request.param, folder, command=command, env=environment).stdout)
    return [case | {"path": folder / f"{n}.json"} for n, case in enumerate(listed)]


def problem_of(case, labels=range(1, 7)):
    values = np.random.default_rng(0).normal(size=len(case["terms"]))
    terms = dict(zip(map(tuple, case["terms"]), values, strict=True))
    return pl.Problem.from_terms(terms, labels=labels)


def test_we_decode_as_it_does(cases):
    assert sum(len(answers) == 1 for case in cases for answers in case["answers"]) > 100
    assert {len(case["states"]) for case in cases} == {16, 32, 64}
    for case in cases:
        layout = pl.read_layout(case["path"])
        assert layout.positions.tolist() == [list(divmod(n, 3)) for n in range(9)]
        layout.save(case["path"].with_suffix(".txt"))
        assert description(pl.read_layout(case["path"].with_suffix(".txt"))) == description(layout)
        turned = problem_of(case, range(6, 0, -1))
        plain = pl.decode(case["shots"], "nearest", layout=layout).logical
        fitted = pl.decode(case["shots"], "nearest", layout=layout, problem=turned).logical[:, ::-1]
        for ours in (plain, fitted):
            assert all(Z in own for Z, own in zip(ours.tolist(), case["answers"], strict=True))


def test_every_decoder_gives_allowed_states(cases):
    for case in cases[:6]:
        layout, problem = pl.read_layout(case["path"]), problem_of(case)
        for decoder in suited(parity_encoding(problem, layout)):
            out = pl.decode(case["shots"], decoder.name, layout=layout, problem=problem)
            assert all(Z in case["states"] for Z in out.logical.tolist()), decoder.name
            if not decoder.takes_problem:
                assert out.logical[0].tolist() in case["answers"][0], decoder.name


def test_code_states_have_the_problems_energy_and_solve_finds_the_best_allowed_one(cases):
    for case in cases:
        layout, problem = pl.read_layout(case["path"]), problem_of(case)
        encoding, energies = parity_encoding(problem, layout), problem.energy(case["states"])
        physical = encoding.layout.encode(case["states"])
        assert encoding.hamiltonian.at(1, 5).energy(physical) == pytest.approx(energies)
        for exact in (True, False):
            found = pl.solve(problem, layout=layout, readouts=1, exact=exact)
            assert found.objective == pytest.approx(energies.min())
            assert found.spins.tolist() in case["states"]


def test_a_stored_anneal_keeps_the_mapping(cases, tmp_path):
    case = cases[4]
    problem, layout = problem_of(case), pl.read_layout(case["path"])
    lines = (" ".join(str(v + 1) for v in term) + f" {c}\n" for term, c in problem.terms.items())
    (tmp_path / "p.terms").write_text("".join(lines) + "6 0\n")
    paritylab("anneal", "p.terms", "--layout", case["path"], "--out", "s.parquet", cwd=tmp_path)
    stored, direct = (
        pl.read_shots(tmp_path / "s.parquet"),
        pl.anneal(problem, "dwave", encoding=layout),
    )
    logical = pl.decode(stored, "nearest").logical
    assert np.array_equal(logical, pl.decode(direct, "nearest").logical)
    assert problem.energy(logical).min() == pytest.approx(problem.energy(case["states"]).min())


@pytest.mark.parametrize(
    ("decoding", "constraints", "cause"),
    [
        ([[0, [[], 1]], [1, [[5], -1]]], [], "does not undo.*qubit 5"),
        ([[0, [[], 1]], [1, [[7], 1]]], [], "decoding map holds the qubit 7"),
        ([], [[[5], 1], [[5], -1]], "check 1.*opposite"),
    ],
)
def test_maps_that_contradict_each_other_are_refused(decoding, constraints, cause, tmp_path):
    maps = {"encoding_map": [[5, [[0, 1], 1]]], "decoding_map": decoding}
    saved = {"mappings": maps, "compiled_problem": {"constraints": constraints}}
    (tmp_path / "m.json").write_text(json.dumps(saved))
    with pytest.raises(pl.InputError, match=cause):
        pl.read_layout(tmp_path / "m.json")
