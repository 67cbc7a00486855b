"""The quick config from end to end, and what it leaves."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
import reference as ref
import yaml
from running import ROOT, paritylab, stamps, tables

import paritylab as pl
from paritylab.report.contents import formatted
from paritylab.report.distinct import CLAIMS

pytestmark = pytest.mark.workflow
FIGURES = [
    name
    for captions in ROOT.glob("src/paritylab/studies/*/captions.yaml")
    if captions.parent.name != "experiment"  # The quick config has no experiment.
    for name in yaml.safe_load(captions.read_text("utf-8"))
]


@pytest.fixture
def results(quick_run):
    return quick_run.folder / "results/quick"


def spins_of(table, count):
    packed = np.frombuffer(b"".join(table.readout), np.uint8).reshape(len(table), -1)
    return 1 - 2 * np.unpackbits(packed, axis=1, count=count, bitorder="little").astype(int)


def test_every_figure_has_both_formats_a_table_and_a_receipt(results):
    receipts = [json.loads(path.read_text()) for path in results.glob("provenance/**/*.json")]
    covered = {output for receipt in receipts for output in receipt["outputs"]}
    made = {
        name for name in stamps(results, "**/*.*") if not name.startswith(("logs", "provenance"))
    }
    assert made == covered
    assert all(receipt["versions"]["numba"] and receipt["code"] for receipt in receipts)
    assert {"fig02", "fig08", "figA4", "qac-glass", "nishimori", "verdict-flips"} <= set(FIGURES)
    for name in FIGURES:
        assert {f"figures/{name}.png", f"figures/{name}.pdf", f"tables/{name}.csv"} <= made


def test_fig08_comes_first_and_shows_what_the_full_landscape_holds(quick_run, results):
    assert "is ready: results/quick/figures/fig08.png" in quick_run.done.stderr
    drawn = (results / "figures/fig08.png").stat().st_mtime_ns
    ended = list(stamps(results / "logs").values())
    assert np.mean(np.array(ended) < drawn) < 1 / 3

    shown = pd.read_csv(results / "tables/fig08.csv")
    grid = shown[shown.point.isna()]
    keys = ["instance", "decoder", "beta", "gamma", "budget", "chains", "hits", "low", "high"]
    assert len(grid.merge(pd.read_csv(results / "tables/landscape.csv"), on=keys)) == len(grid) > 0
    points = pd.read_csv(results / "tables/points.csv")
    assert list(shown.merge(points, on=["point", "beta", "gamma"]).point) == ["A", "B"]


def test_the_claims_and_the_closing_lines(quick_run, results):
    claims = pd.read_csv(results / "claims.csv").set_index("id")
    assert claims.index.is_unique
    assert list(claims)[:6] == ["claim", "paper", "measured", "low", "high", "verdict"]
    assert {
        "speedup",
        "disjoint-regions",
        "large-gamma-trapping",
        "speedup-cpu",
        "nishimori",
    } <= set(claims.index)
    assert (claims.low <= claims.high).all()
    assert claims.verdict["row-error-bound"] == "not reproduced"
    assert (
        claims.verdict[["code-states-unchanged", "toy-stationary-laws", "qac-pb"]] == "reproduced"
    ).all()
    assert list(claims)[6:11] == ["n", "criterion", "source", "holds_on", "group"]
    assert claims.source["speedup-per-instance"] == "the paper"
    assert claims.source["qac-best-gamma-vs-replica"] == "another publication"
    assert claims.source["beats-unencoded"] == "our own question"
    report, *tallies = quick_run.done.stderr.splitlines()[-4:]
    assert report == "Report: results/quick/report.html"
    sources = ["the paper", "another publication", "our own question"]
    assert set(claims.source) == set(sources)
    for source, tally in zip(sources, tallies, strict=True):
        verdicts = claims[claims.source == source].groupby("group").group_verdict.first()
        assert f": {(verdicts == 'reproduced').sum()} of {len(verdicts)} reproduced" in tally


def test_variants_count_once_and_changed_criteria_are_judged_both_ways(results):
    claims = pd.read_csv(results / "claims.csv", index_col="id")
    assert claims.group.value_counts()[["speedup", "errors-fall-with-n"]].tolist() == [2, 4]
    assert claims.drop_duplicates("group").role.value_counts()["identity or toy model"] == 8
    assert {claim.id for claim in CLAIMS} <= set(claims.group)  # No pattern is idle.
    first = pd.read_csv(results / "tables/first-criteria.csv", index_col="id")
    name = "iteration-reaches-target"
    assert first.measured[name] == claims.measured[name]
    assert first.criterion[name] == claims.criterion[name].replace("0.74", "0.95")
    wrong = pd.read_csv(results / "tables/fig16.csv").query("panel == 'wrong spins'")
    wrong = wrong[wrong.group == "B"].value.to_numpy()
    assert first.measured["errors-fall-with-n"] == pytest.approx(wrong[-1] - wrong[0])
    of_qac = pd.read_csv(results / "tables/first-criteria-qac.csv", index_col="id")
    assert set(of_qac.index) < set(claims.index) and (of_qac.n == 12).all()


def test_an_ensembles_claim_follows_from_its_table_of_instances(results):
    claim = pd.read_csv(results / "claims.csv", index_col="id").loc["speedup-per-instance"]
    table = pd.read_csv(results / "tables/paper-instances.csv")
    ratios = table["J_none_flips_a_hit"] / table["J_two-vote_flips_a_hit"]
    assert ratios.nunique() == claim.n == 3
    assert claim.measured == pytest.approx(ratios.median())
    assert claim.holds_on == pytest.approx((ratios >= 200).mean())


def test_the_first_answer_gives_all_three_speed_ups(results):
    claims = pd.concat(pd.read_csv(results / n) for n in ("claims.csv", "tables/timing-paper.csv"))
    tuned, single, cpu = claims.set_index("id").measured[
        ["speedup-per-instance", "speedup-single-setting", "speedup-per-instance-cpu"]
    ]
    table = pd.read_csv(results / "tables/paper-instances.csv")
    ratios = table["J_none_single_flips_a_hit"] / table["J_two-vote_single_flips_a_hit"]
    assert single == pytest.approx(ratios.median())
    assert table["J_two-vote_single_beta"].nunique() == 1
    answer = re.search(r'class="answer">(.*?)</p>', (results / "report.html").read_text())[1]
    assert all(f" {formatted(float(value))} (" in answer for value in (tuned, single, cpu))


def test_an_undecided_row_says_what_it_knows(results):
    claims, page = pd.read_csv(results / "claims.csv"), (results / "report.html").read_text()
    rows = claims[claims.id.str.match("nishimori|mpm-")]
    assert set(rows.verdict) >= {"inconclusive", "reproduced"}
    for row in rows.itertuples():
        words = re.findall("<i>(.*)</i>", re.search(f'id="claim-{row.id}".*?</li>', page, re.S)[0])
        expected = f"between {formatted(row.low)} and {formatted(row.high)}"
        assert [expected in text for text in words] == [True] * (row.verdict == "inconclusive")


def test_every_decoders_landscape_has_the_same_budget(results):
    table = pd.read_csv(results / "tables/decoder-landscapes.csv").dropna(subset="budget")
    assert set(table.budget) == {200}
    readouts = pd.read_parquet(results / "readouts/landscape/J/beta2_gamma3.parquet")
    problem, early = pl.Problem.random(8, 0), readouts[readouts.step <= 200]
    is_target = (spins_of(early, 28) == ref.encode(pl.ground_state(problem).spins)).all(axis=1)
    row = table.query("decoder == 'none' and beta == 2 and gamma == 3")
    assert 0 < row.hits.item() == early[is_target].chain.nunique()


def test_a_run_prints_few_lines_and_keeps_snakemakes_log(quick_run):
    assert len((quick_run.done.stdout + quick_run.done.stderr).splitlines()) <= 9
    assert len(quick_run.done.waits) <= 10
    log = quick_run.folder / re.search(r"log is (\S+)", quick_run.done.stderr)[1]
    jobs = stamps(quick_run.folder / "results/quick/logs")
    assert log.read_text().count("Finished jobid") == len(jobs) + 1


def test_the_report_stands_alone_and_starts_with_the_answers(results):
    page = (results / "report.html").read_text()
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    assert page.index('class="answer"') < page.index("<img") < page.index("row-error-bound")
    assert set(re.findall(r'href="#([^"]+)', page)) <= set(re.findall(r' id="([^"]+)', page))
    claims = re.findall(r'<li id="claim-([^"]+)(.*?)</li>', page, re.DOTALL)
    assert sorted(name for name, _ in claims) == sorted(pd.read_csv(results / "claims.csv").id)
    assert [name for name, text in claims if ">Figure</a>" not in text] == []
    assert page.count("<img") == len(FIGURES)


def test_a_second_run_does_nothing_and_keeps_the_studies(quick_run, results):
    """It is the checkout's, on the results of an installed copy."""
    before = stamps(results, "**/*.*")
    again = paritylab("reproduce", "--quick", cwd=quick_run.folder)
    assert stamps(results, "**/*.*") == before
    assert again.stderr.splitlines()[-4:] == quick_run.done.stderr.splitlines()[-4:]


@pytest.mark.long
def test_the_studies_do_not_depend_on_the_cores(results, tmp_path):
    names = [
        "verdict-instances.csv",
        "independent-flips.csv",
        "nishimori.csv",
        "qac-glass.csv",
        "paper-instances.csv",
    ]
    paritylab(
        "reproduce", "--quick", *(f"results/quick/tables/{n}" for n in names), "-c", 1, cwd=tmp_path
    )
    alone = tables(tmp_path / "results/quick")
    assert set(names) <= alone.keys()
    assert alone.items() <= tables(results).items()


def test_the_landscape_follows_from_the_readouts_in_plain_pandas(results):
    path = results / "readouts/landscape/J/beta2_gamma3.parquet"
    header = json.loads(pq.read_metadata(path).metadata[b"paritylab"])
    assert [header[key] for key in ("format", "beta", "gamma", "seed")] == [1, 2, 3, 0]
    table, problem = pd.read_parquet(path), pl.Problem.random(8, 0)
    spins, least = spins_of(table, 28), problem.energy(ref.states(8)).min()
    landscape = pd.read_csv(results / "tables/landscape.csv").query(
        "instance == 'J' and beta == 2 and gamma == 3"
    )
    for decoder, rounds, budget in (("none", 0, 4000), ("bit-flip", 5, 200)):
        estimates = [ref.bit_flip(r, rounds) for r in spins]
        hit = [ref.violated(z) == 0 and z @ ref.upper(problem.J) < least + 1e-9 for z in estimates]
        first = table[np.array(hit) & (table.step <= budget)].groupby("chain").step.min()
        row = landscape[landscape.decoder == decoder].iloc[0]
        assert 0 < row.hits == len(first)
        assert row.steps_spent == first.sum() + budget * (24 - len(first))


def test_spectra_and_marginals_follow_from_the_series(results):
    patterns, spectra = (pd.read_csv(results / f"tables/{name}.csv") for name in ("fig09", "fig10"))
    point = f"beta{spectra.beta[0]:g}_gamma{spectra.gamma[0]:g}"
    spins = spins_of(
        pd.read_parquet(results / f"readouts/series/J/{point}.parquet").query("step > 50"), 28
    )
    agreement = (spins == ref.encode(pl.ground_state(pl.Problem.random(8, 0)).spins)).mean(axis=0)
    assert np.allclose(patterns.query("panel == 'marginals' and row < column").value, agreement)
    penalties = np.bincount([ref.violated(r) for r in spins]) / len(spins)
    assert np.allclose(spectra.query("energy == 'H_pen'").groupby("left").share.sum(), penalties)


def test_stored_readouts_go_through_the_decode_command(results, tmp_path):
    path = results / "readouts/landscape/J/beta6_gamma0.5.parquet"
    paritylab("decode", path, "--decoder", "nearest", "--out", tmp_path / "states.csv")
    out, table = pd.read_csv(tmp_path / "states.csv"), pd.read_parquet(path)
    assert out.step.tolist() == table.step.tolist()
    assert np.array_equal(out.filter(like="Z_"), pl.decode(spins_of(table, 28), "nearest").logical)


@pytest.mark.long
def test_empty_classes_and_censored_runs_do_not_stop_the_run(tmp_path):
    config = [
        "spins=16",
        "betas=0",
        "gammas=0",
        "chains=2",
        "steps=60",
        "window=5",
        "series_chains=2",
        "ensemble_instances=2",
    ]
    paritylab("reproduce", "--quick", "paper", "-c", 1, "--config", *config, cwd=tmp_path)
    claims = pd.read_csv(tmp_path / "results/quick/claims.csv", index_col="id")
    assert claims.verdict["speedup"] == "inconclusive"
    assert pd.read_csv(tmp_path / "results/quick/tables/fig13.csv").value.isna().all()


@pytest.mark.long
def test_an_own_problem_behaves_the_same_at_any_scale(tmp_path):
    base, landscapes = pl.Problem.random(34, 1, fields=True), []
    for scale in (1e-3, 1e6):
        np.savetxt(tmp_path / f"{scale}.txt", scale * (base.J + np.diag(base.h)))
        problem = f"problem={{path: {scale}.txt, format: matrix}}"
        small = ["betas=[16]", "gammas=[0, 1]", "chains=8", "steps=100", "series_chains=2"]
        target = [f"results/problems/{scale}.txt/tables/landscape.csv"] * len(landscapes)
        paritylab("reproduce", *target, "-c", 1, "--config", problem, *small, cwd=tmp_path)
        landscapes.append(tables(tmp_path / f"results/problems/{scale}.txt")["landscape.csv"])
    assert landscapes[0] == landscapes[1]
    assert (
        "best found, not proven"
        in (tmp_path / "results/problems/0.001.txt/report.html").read_text()
    )


@pytest.mark.long
def test_an_own_problem_of_higher_order_on_its_own_layout(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    problem = "problem={path: examples/cubic.terms, format: terms, layout: examples/chip.layout}"
    small = ["betas=[4]", "gammas=[0.5, 3]", "chains=8", "steps=400", "series_chains=2"]
    paritylab("reproduce", "-c", 1, "--config", problem, *small, cwd=tmp_path)
    results = tmp_path / "results/problems/cubic.terms"
    assert pd.read_csv(results / "tables/points.csv").decoder.tolist() == ["none", "nearest"]
    # The stored readouts bring their layout, and give the hits that the table has.
    own = pl.read_problem(tmp_path / "examples/cubic.terms")
    path = results / "readouts/landscape/J/beta4_gamma3.parquet"
    out, table = pl.decode(pl.read_shots(path, own), "none"), pd.read_parquet(path)
    is_hit = out.valid & (own.energy(out.logical) < pl.ground_state(own).energy + 1e-9)
    first = table[is_hit].groupby("chain").step.min()
    row = pd.read_csv(results / "tables/landscape.csv").query("decoder == 'none' and gamma == 3")
    assert 0 < len(first) == row.hits.item()
    assert row.steps_spent.item() == first.sum() + row.budget.item() * (8 - len(first))
