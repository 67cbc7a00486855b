"""docs/tables.md explains every column of every table, and no column that does not exist."""

import re
from fnmatch import fnmatchcase

import pandas as pd
import pytest
from running import ROOT, paritylab

import paritylab as pl

pytestmark = pytest.mark.workflow


def sections():
    """Yield the file patterns and the column patterns of each section of the page."""
    for text in re.split(r"^#+ ", (ROOT / "docs/tables.md").read_text("utf-8"), flags=re.MULTILINE):
        files = "".join(re.findall(r"^Files: (.*)", text, re.MULTILINE))
        columns = "".join(re.findall(r"^\| (`.*?) \|", text, re.MULTILINE))
        if columns:
            yield re.findall("`(.*?)`", files) or ["*"], re.findall("`(.*?)`", columns)


def fits(name, patterns):
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def test_the_reference_of_columns_matches_the_tables(quick_run, tmp_path):
    results = quick_run.folder / "results/quick"
    tables = {
        str(path.relative_to(results).with_suffix("")).removeprefix("tables/"): pd.read_csv(path)
        for path in results.rglob("*.csv")
    }
    problem = pl.read_problem(ROOT / "examples/knapsack.lp")
    noise = pl.ReadoutNoise(0.1, 0.2)
    tables["compare"] = pl.compare(pl.encode([[1] * problem.K], problem), problem, noise=noise)
    decoding = ROOT / "examples/shots.csv", "--problem", ROOT / "examples/ring.rudy"
    paritylab("decode", *decoding, "--format", "rudy", "--out", tmp_path / "states.csv")
    tables["decode"] = pd.read_csv(tmp_path / "states.csv")

    # The tests of the experiments check the columns of their tables.
    documented = [own for own in sections() if not own[0][0].startswith("experiment")]
    for name, table in tables.items():
        known = [column for files, columns in documented if fits(name, files) for column in columns]
        stems = (re.sub("_(low|high)$", "", column) for column in table)
        assert [stem for stem in stems if not fits(stem, known)] == [], name
    for files, patterns in documented:
        columns = {column for name in tables if fits(name, files) for column in tables[name]}
        missing = {own for own in patterns if not any(fits(column, [own]) for column in columns)}
        # That example has neither counts nor constraints.
        assert missing <= ({"feasible", "num_occurrences"} if files == ["decode"] else set()), files
