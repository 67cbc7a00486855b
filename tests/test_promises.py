"""A program written against the last release works, and its seeds give what they gave."""

import ast
import json
import pickle
from collections import Counter
from typing import get_type_hints

import numpy as np
import pandas as pd
import pytest
import released
from running import ROOT

import paritylab as pl

RELEASED = json.loads((ROOT / "tests/stored/released.json").read_text())


@pytest.mark.parametrize("name", released.PROBLEMS)
def test_seeds_give_the_same_chains_anneals_and_decoded_states(name):
    assert dict(released.seeded_results(released.PROBLEMS[name])) == RELEASED[name]


def test_every_released_call_still_binds():
    now = dict(released.signatures())
    for name, parameters in RELEASED["signatures"].items():
        kept = now[name][: len(parameters)]
        for (argument, kind, default), later in zip(parameters, kept, strict=True):
            assert later[:2] == [argument, kind], name
            assert default == later[2] or "empty" in default, name
        assert not [p for p in now[name][len(parameters) :] if "empty" in p[2]], name


def test_every_result_type_is_exported():
    functions = [getattr(pl, name) for name in pl.__all__ if name.islower()]
    results = {get_type_hints(function)["return"] for function in functions} - {
        np.ndarray,
        pd.DataFrame,
    }
    assert all(getattr(pl, kind.__name__) is kind for kind in results)
    assert issubclass(pl.InputError, ValueError)


def test_readouts_can_be_sent_to_another_process():
    problem = released.FIELDS
    for readouts in (
        pl.sample(problem, 1, 1, 9),
        pl.anneal(problem, "linear", encoding="qac", sweeps=2),
    ):
        copy = pickle.loads(pickle.dumps(readouts))
        assert np.array_equal(pl.decode(copy, "none").physical, readouts.spins())


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text()) for path in (ROOT / "src").rglob("*.py"))
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert {name for name, count in names.items() if count > 1} == {"StudyKeys"}  # One a study.
