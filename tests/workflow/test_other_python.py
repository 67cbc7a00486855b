"""The quick config here and in .venv. Run by ``make test-python`` and ``make test-lowest``."""

from io import BytesIO

import pandas as pd
import pytest
import scipy
from running import ROOT, paritylab, tables

pytestmark = pytest.mark.other_python


def test_both_give_the_same_tables_and_take_each_others_results_as_current(tmp_path):
    usual = [ROOT / ".venv/bin/paritylab"]
    # The two targets share the run of .venv, which is brought up to date each time.
    here, there = tmp_path, ROOT / ".venv/quick-run"
    there.mkdir(exist_ok=True)
    paritylab("reproduce", "--quick", "everything", cwd=here)
    why = paritylab("why", "--quick", "everything", cwd=here, command=usual)
    assert why.stdout.startswith("Nothing would run")
    paritylab("reproduce", "--quick", "everything", cwd=there, command=usual)
    ours, theirs = (tables(folder / "results/quick") for folder in (here, there))
    del ours["claims.csv"], theirs["claims.csv"]  # Some of its rows read a clock.
    assert len(ours) > 40
    if f"scipy=={scipy.__version__}" in (ROOT / "envs/requirements.txt").read_text().split():
        assert ours == theirs
    # Student's quantiles differ in the tenth digit between versions of SciPy.
    assert ours.keys() == theirs.keys()
    for name in ours:
        frames = (pd.read_csv(BytesIO(side[name])) for side in (ours, theirs))
        pd.testing.assert_frame_equal(*frames, rtol=1e-8, atol=1e-9, obj=name)
