"""An experiment's sheet and mapping are checked and expanded before any job starts."""

import re
from pathlib import Path

import pytest
from running import ROOT

from paritylab import InputError
from paritylab.pipeline.config.loading import load_config
from paritylab.studies.experiment.keys import READERS
from paritylab.studies.experiment.study import ExperimentStudy

CLEAN = (
    "shots,problem,format,penalty_weight,Anneal time,note\n"
    "runs/a.csv,g.rudy,rudy,1.5,0.5,café\n"
    "runs/b.csv,g.rudy,rudy,1.5,20,café\n"
)
FLIPS = {"method": "flips", "spins": "8", "error_rate": "0.1"}
ANNEAL = {"method": "thermal", "spins": "6"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lab/runs").mkdir(parents=True)
    for name in ("runs/a.csv", "runs/b.csv", "runs/c.csv", "g.rudy", "h.rudy"):
        (tmp_path / "lab" / name).write_text(name)  # Planning reads none of them.


def planned(experiment, **config):
    return ExperimentStudy(load_config({"experiment": experiment, **config}))


def of_sheet(text, encoding="utf-8", **mapping):
    Path("lab/sheet.csv").write_bytes(text.encode(encoding))
    return planned({"sheet": "lab/sheet.csv", **mapping})


def rows(study):
    return [(row.run, row.cells) for row in study.tables.rows]


def steps(study, folder):
    return [step for step in study._steps.values() if step.folder == folder]


def with_semicolons(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";"))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN, "utf-16"),
        (CLEAN, "cp1252"),
        (CLEAN.replace("\n", "\r\n"), "utf-8"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        (CLEAN.replace(",", "\t"), "utf-8"),
        (CLEAN.replace(",", " , "), "utf-8"),
        (with_semicolons(CLEAN), "utf-8-sig"),
        ("sep=;\n" + with_semicolons(CLEAN), "utf-8"),
        ("Shots;;;;;\n;;;;;\n" + with_semicolons(CLEAN) + ";;;;;\n\n", "utf-8"),
        (
            "Monday's runs, second try\n\n" + CLEAN.replace("\nruns/b", "\n\n# cold\nruns/b"),
            "utf-8",
        ),
        (re.sub(r"(\d)\.(\d)", r'"\1,\2"', CLEAN), "utf-8"),
        (re.sub(r"([^,\n]+)", r'"\1"', CLEAN), "utf-8"),
        (CLEAN.replace("shots,problem", "SHOTS,Problem").replace(",rudy", ",RUDY"), "utf-8"),
        (CLEAN.replace("penalty_weight", "Penalty Weight").replace("\n", ",,\n"), "utf-8"),
        ("," + CLEAN.replace("\nruns/a", "\n0,runs/a").replace("\nruns/b", "\n1,runs/b"), "utf-8"),
        (CLEAN.replace("runs/", "runs\\"), "utf-8"),
    ],
)
def test_a_sheet_as_people_save_it_reads_like_a_clean_one(text, encoding):
    clean = rows(of_sheet(CLEAN))
    assert [cells["Anneal time"] for _, cells in clean] == ["0.5", "20"]
    assert rows(of_sheet(text, encoding)) == clean


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("shots\nruns/a.csv\nruns/x.csv", "row 3, column shots: there is no file runs/x.csv; give"),
        ("A title\n\nshots,format\nruns/a.csv,rudy", "row 4, column format: it does not apply"),
        ("shots\nruns", "row 2, column shots: runs is a folder; name a file"),
        ("shots,problem\n,g.rudy", "row 2, column shots: the run has no shots"),
        ("shots,noise\nruns/a.csv,n.csv", "row 2, column noise: there is no file n.csv.*estimate"),
        ("shots,noise,qubits\nruns/a.csv,g.rudy,1 1", "row 2, column qubits: .* qubit 1 twice"),
        ("shots,final_layout\nruns/a.csv,1 x", "row 2, column final_layout: the list holds 'x'"),
        ("shots,Shots\nruns/a.csv,runs/b.csv", "row 1: the column shots occurs twice"),
        ("shots,note\nruns/a.csv,one,two", "row 2, column 3: 'two' stands under no name"),
        ('shots,note\nruns/a.csv,"one\nruns/b.csv,two\n', "row 2: .*quotation marks"),
        ("shots,layout\nruns/a.csv,derived", "row 2, column layout: .* follows from a problem"),
        ("shots,target\nruns/a.csv,best", "row 2, column target: 'best' is no target"),
        ("shots,decoders\nruns/a.csv,neerest", "row 2, column decoders: .*did you mean nearest"),
        ("method,spins\ntermal,6", "row 2, column method: .*did you mean thermal"),
        ("method,spins\nflips,6", "row 2, column error_rate: the method flips needs this value"),
        ("method,spins,sweeps\nthermal,6,1.5", "row 2, column sweeps: .*give a whole number"),
        ("method;spins;sweeps\nthermal;6;1,000", "row 2, column sweeps: .*or for thousands"),
        ("method;spins;beta;sweeps\nthermal;6;0,5;1.000", "column sweeps: .*or for thousands"),
        ("method,spins,time\nthermal,6,3", "row 2, column time: .* of the method thermal; empty"),
        ("method,spins\nmissing:draw,6", "row 2, column method: .*cannot be loaded"),
        ("method\nthermal", "row 2, column problem: the method thermal needs a problem"),
        ("a,b\n1,2", "has no header"),
        ("shots,problem\n", "has a header but no rows"),
    ],
)
def test_an_error_in_a_sheet_names_the_row_the_column_and_the_cure(text, message):
    with pytest.raises(InputError, match=f"^lab/sheet.csv.*{message}"):
        of_sheet(text)


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        (FLIPS | {"error_rates": "1"}, "experiment.error_rates; did you mean error_rate"),
        (FLIPS | {"error_rate": ["0.1", "0.7"]}, "experiment.error_rate: '0.7' is not allowed"),
        (FLIPS | {"sweeps": "10"}, "experiment.sweeps: it applies to no run"),
        (FLIPS | {"spins": []}, "experiment.spins: the list is empty"),
        (FLIPS | {"layout": "lab/g.rudy"}, "experiment.spins: give either spins"),
        (FLIPS | {"decoders": [{"name": "bp", "round": "3"}]}, "decoders: .*no option 'round'"),
        (FLIPS | {"group_by": "size"}, "experiment.group_by: there is no column size"),
        (FLIPS | {"seed": list(range(200)), "repeats": "200"}, "past the limit of 20,000"),
        (ANNEAL | {key: list(range(1, 999)) for key in ("beta", "sweeps", "scale")}, "the limit"),
        (ANNEAL | {"family": "regular", "spins": "7"}, "no 3-regular graph has 7 nodes"),
        (ANNEAL | {"family": "cubic", "terms": "21"}, "for 6 spins, give from 4 to 20 terms"),
        (ANNEAL | {"family": "cubic", "spins": "500", "terms": "500"}, "give from 805 to 50,000"),
        (FLIPS | {"decoders": [{"name": "iterated", "rounds": "-1"}]}, "decoders: rounds"),
        (ANNEAL | {"encoding": "grid", "layout": "derived"}, "experiment.layout: .*give one of"),
        (ANNEAL | {"schedule": "lineal"}, "experiment.schedule: .*did you mean linear"),
        (ANNEAL | {"pause": "0.5"}, "experiment.pause: `pause` takes the place and the share"),
        ({"method": "thermal", "problem": "*.lp"}, "experiment.problem: there is no file"),
        ("missing.csv", "there is no sheet missing.csv"),
    ],
)
def test_an_error_in_a_mapping_names_its_key(mapping, message):
    with pytest.raises(InputError, match=message):
        planned(mapping)


def test_a_mapping_sweeps_each_list_over_the_methods_that_take_it():
    lists = {"method": ["thermal", "exact"], "sweeps": [10, 100], "strength": [0.1, 1, "1.0"]}
    study = planned(lists | {"problem": "lab/*.rudy", "time": 3, "decoders": ["none", "nearest"]})
    found = [(c["method"], c.get("sweeps"), c["strength"], c["problem"]) for _, c in rows(study)]
    assert sorted(found, key=str) == [
        (method, sweeps, strength, problem)
        for method, sweeps in [("exact", None), ("thermal", "10"), ("thermal", "100")]
        for strength in ("0.1", "1")
        for problem in ("lab/g.rudy", "lab/h.rudy")
    ]
    assert study.tables.group_by == ("method", "sweeps", "strength", "time")
    assert len(steps(study, "problems")) == 2


def test_rows_that_differ_only_in_a_label_or_in_spelling_are_one_run():
    study = of_sheet(
        "method,spins,sweeps,seed,day\nthermal,6,,,Mon\nThermal,6.0,1e3,0,Tue\nthermal,6,,1,Tue"
    )
    first, second, third = study.tables.rows
    assert (first.run, first.evidence) == (second.run, second.evidence)
    assert third.run != first.run
    assert third.evidence != first.evidence
    assert third.simulation == first.simulation


def test_runs_that_share_shots_are_known_to_do_so():
    Path("lab/runs/c.csv").write_text("runs/a.csv")
    a, b, copy = planned({"shots": "lab/runs/*"}).tables.rows
    assert a.evidence == copy.evidence != b.evidence
    short, long = planned(ANNEAL | {"reads": [10, 20]}).tables.rows
    assert short.evidence == long.evidence
    repeats = planned(ANNEAL | {"repeats": 3, "seed": [0, 1]}).tables.rows
    assert len({row.evidence for row in repeats}) == 6


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (FLIPS, (1000, 100_000, 100)),
        (FLIPS | {"reads": 50}, (50, None, None)),
        (FLIPS | {"max_shots": "1e7"}, (1000, 10**7, 100)),
        (ANNEAL, (100, None, None)),
        (ANNEAL | {"max_shots": 250}, (100, 250, None)),
        (ANNEAL | {"reads": 30, "max_failures": 5}, (30, 3000, 5)),
    ],
)
def test_the_defaults_of_the_sample_size(given, expected):
    (step,) = steps(planned(given), "scores")
    stopping = step.settings.stopping
    limits = (stopping.max_shots, stopping.max_failures) if stopping else (None, None)
    assert (step.inputs[0].settings.reads, *limits) == expected


@pytest.mark.parametrize(
    ("text", "group_by"),
    [
        (
            "shots,problem,format,t\n{a},g.rudy,rudy,1\n{b},h.rudy,dimacs,1\n{c},g.rudy,rudy,2",
            ["t"],
        ),
        ("shots,t,name\n{a},1,x\n{b},1,y\n{c},2,z", ["t"]),
        ("shots,device\n{a},old\n{b},new", ["device"]),
        ("shots,problem,graph,t\n{a},g.rudy,G,1\n{b},h.rudy,H,1\n{c},g.rudy,G,2", ["t"]),
        ("shots,problem,layout\n{a},g.rudy,derived\n{b},g.rudy,grid", ["layout"]),
        ("shots,bit_order\n{a},qiskit\n{b},as-written", []),
        ("shots,bit_order\n{a},qiskit\n{a},as-written", ["bit_order"]),
        ("shots,time,seed,hit\n{a},5,1,3\n{b},20,2,4", ["time", "label_hit"]),
    ],
)
def test_the_summary_groups_by_settings_and_not_by_names(text, group_by):
    study = of_sheet(text.format(a="runs/a.csv", b="runs/b.csv", c="runs/c.csv"))
    assert list(study.tables.group_by) == group_by


def test_a_sheet_takes_defaults_and_sweeps_from_the_mapping():
    study = of_sheet("spins,beta\n6,\n7,2", method="thermal", beta=[3, 4], group_by="beta")
    assert [(c["spins"], c["beta"]) for _, c in rows(study)] == [("6", "3"), ("6", "4"), ("7", "2")]
    assert list(study.figures) == ["experiment-by-beta"]


def test_qubits_is_a_key_only_beside_a_calibration():
    (plain,) = of_sheet("shots,Qubits\nruns/a.csv,15").tables.rows
    assert plain.cells["Qubits"] == "15"
    for study in (
        of_sheet('shots,noise,Qubits\nruns/a.csv,g.rudy,"4,0,2"'),
        of_sheet("shots,noise,final_layout\nruns/a.csv,g.rudy,4 0 2"),
        of_sheet("shots,noise\nruns/a.csv,g.rudy", qubits=[4, 0, 2]),
    ):
        (step,) = steps(study, "noise")
        assert step.settings.options == {"qubits": (4, 0, 2)}


@pytest.mark.parametrize("parameters", ["sent, noise, qubits", "sent, **others"])
def test_an_own_function_keeps_its_parameters_noise_and_qubits(parameters, monkeypatch):
    name = f"noisy{len(parameters)}"
    Path(f"{name}.py").write_text(f"def send({parameters}):\n    return sent\n")
    monkeypatch.syspath_prepend(".")
    study = planned({"method": f"{name}:send", "spins": 4, "noise": [0.1, 0.2], "qubits": [3, 5]})
    given = [step.settings.function.options for step in steps(study, "batches")]
    assert given == [{"noise": p, "qubits": n} for p in (0.1, 0.2) for n in (3, 5)]
    assert study.tables.group_by == ("noise", "qubits")


def test_a_misspelt_column_is_a_label_with_a_warning():
    (note,) = of_sheet("method,spins,sweep\nthermal,6,10").tables.notes
    assert "sweep is taken as a label; did you mean sweeps?" in note


def test_the_configs_own_decoders_apply_if_the_user_has_set_them():
    (usual,) = steps(planned(FLIPS), "scores")
    (chosen,) = steps(planned(FLIPS, decoders=["nearest", "none"]), "scores")
    assert not usual.settings.are_named
    assert [own.label for own in chosen.settings.decoders] == ["nearest", "none"]


def test_a_file_is_read_again_only_when_it_has_changed(monkeypatch):
    def digest():
        (step,) = steps(planned({"shots": "lab/runs/a.csv"}), "shots")
        return step.settings.content["lab/runs/a.csv"]

    before = digest()
    with monkeypatch.context() as patch:
        patch.delattr("paritylab.studies.experiment.file_digests.content_digest")
        assert digest() == before
    Path("lab/runs/a.csv").write_text("other shots")
    assert digest() != before


def test_the_manual_names_every_key():
    page = (ROOT / "docs/experiments.md").read_text("utf-8")
    assert [key for key in READERS if f"`{key}`" not in page] == []
