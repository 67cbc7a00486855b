"""Follow the advice of every message that names an option, on the command line and in the config.

A case gives a command, the words of its message that are the cure, and what the user then types.
Where that is left out, the user types those very words. Then the message must be gone.
"""

import ast
import json
import re
import shlex
import signal
import sys
import warnings
from functools import cache
from typing import NamedTuple

import dimod
import numpy as np
import pytest
from running import ROOT

import paritylab as pl
from paritylab.cli import main
from paritylab.io.stored import parquet
from paritylab.pipeline.config.loading import load_config
from paritylab.studies.landscape.own_problem import own_encoding

STATES = pl.encode(np.random.default_rng(0).choice([-1, 1], (200, 7)))
KEYS = ["".join(map(str, row)) for row in (STATES < 0).astype(int)]
GLASS = np.triu(np.random.default_rng(1).choice([-1, 1], (12, 12)), 1)
MODEL = dimod.BQM({"a": 1}, {"ab": -1}, 0, "SPIN")


def table(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


FILES = {
    "cut.txt": "3 2\n1 2 1\n2 3 1",
    "two.txt": "2\n3 1\n1 2 1\n3 1\n2 3 1",
    "one.txt": "1\n3 2\n1 2 1\n2 3 1",
    "cubic.terms": "a b c 1\na b -1\nc 1",
    "square.terms": "a^2 + a*b - b*c",
    "x.terms": "x0*x1 - x1*x2",
    "pauli.terms": "IZZ 1\nZZI 1\nZIZ 1",
    "clauses.txt": "p cnf 3 2\n1 2 0\n-2 3 0",
    "named.coo": "a b 1\nb b 1",
    "pairs.txt": "{(0, 1): 1, (1, 2): -1}",
    "uneven.txt": "0 1 1\n2 0 1\n1 3 0",
    "market.txt": "%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 2",
    "model.json": json.dumps(MODEL.to_serializable()),
    "chain.coo": table((n, n + 1, 1) for n in range(33)),
    "glass.txt": table(GLASS),
    "faint.txt": table(GLASS / 1000),
    "loud.txt": table(GLASS * 1000),
    "bare.csv": "0,6,0,0\n1,0,12,1",
    "current.csv": "s,A,B,C\n0,6,0,0\n1,0,12,1",
    "words.csv": "x,y,z\n0,0,2\n1,3,0",
    "back.csv": "s,A,B\n0,0,1\n0.5,1,1\n1,0,1",
    "states.csv": "1,-1,1\n1,1,-1",
    "ones.csv": "1,1,1",
    "mixed.csv": "1,-1,-1\n1,1,1",
    "gaps.csv": "1,,-1\n1,1,1",
    "named.csv": "0-1,0-2,1-2\n1,-1,-1",
    "counts.json": '{"011": 2}',
    "numbers.json": '{"0x3": 2}',
    "results.json": '[{"counts": {"011": 2}}, {"counts": {"000": 2}}]',
    "inverted.csv": table(-STATES),
    "reversed.txt": "\n".join(key[::-1] for key in KEYS),
    "halves.txt": "\n".join(f"{key[9:]} {key[:9]}" for key in KEYS),
    "extra.json": '{"11 011": 2, "10 000": 1}',
    "idle.json": '{"011 000": 2, "101 000": 1}',
    "maybe.txt": "011,100\n101,110",
    "shot.b8": "\x03",
    "wide.b8": "\x03\x09",
    "quoted.json": '{"(0,)": "1.5", "(0, 1)": "-1"}',
    "digits.json": '{"1": 2, "10": 1}',
    "zeros.json": '{"000": 500}',
    "plus.py": "f = abs",
    "three.layout": "0 1\n0 2\n- 1 2",
}
OUT = "--sweeps 50 --out s.parquet"


CHAINS = "--encoding chimera --method thermal --out s.parquet"


class Case(NamedTuple):
    """``typed`` is added to the command. A word such as ~--width takes that option away."""

    command: str
    cure: str
    typed: str = ""


PROBLEM_CASES = [
    Case("solve cut.txt", "--format, one of biqmac, orlib, rudy", "--format rudy"),
    Case("solve clauses.txt", "--format cnf"),
    Case("solve market.txt", "--format mtx"),
    Case("solve J.npy --format coo", "--format matrix"),
    Case("solve pauli.terms", "--format pauli"),
    Case("solve two.txt --format orlib", "--problem-number, from 1 to 2", "--problem-number 2"),
    Case("solve one.txt --format biqmac", "--maximize"),
    Case("solve one.txt --format biqmac", "--minimize"),
    Case("solve square.terms", "--vartype binary"),
    Case("solve x.terms", "--vartype spin"),
    Case("solve named.coo", "--vartype spin"),
    Case("solve pairs.txt --format dict", "--vartype binary"),
    Case("solve uneven.txt --format matrix", "--vartype binary"),
    Case("solve cut.txt --format rudy --vartype binary", "leave that out", "~--vartype"),
    Case("solve quoted.json --format dict", "--vartype binary"),
    Case("solve J.npy --penalty-weight 2", "leave --penalty-weight out", "~--penalty-weight"),
    Case("decode states.csv --problem cubic.terms", "--layout derived"),
]
CASES = [
    *PROBLEM_CASES,
    Case("solve chain.coo --readouts 1 --exact", "leave --exact out", "~--exact"),
    Case(f"anneal cubic.terms {OUT}", "--layout derived"),
    Case(f"anneal cubic.terms {OUT} --encoding none --layout derived", "give one", "~--layout"),
    Case(f"anneal faint.txt --format matrix {OUT}", "--rescale"),
    Case(f"anneal loud.txt --format matrix {OUT}", "--rescale"),
    Case(f"anneal glass.txt --format matrix {CHAINS}", "--chain-strength auto"),
    Case(f"anneal glass.txt --format matrix {CHAINS} --beta 0.02", "--chain-strength 6.6"),
    Case("anneal J.npy --method exact --out s.parquet", "--time 10"),
    Case(f"anneal J.npy --schedule bare.csv {OUT}", "--schedule-columns s,A,B,-"),
    Case(f"anneal J.npy --schedule current.csv {OUT}", "--schedule-columns s,A,B,-"),
    Case(f"anneal J.npy --schedule current.csv {OUT}", "--schedule-columns s,A,B,C"),
    Case(f"anneal J.npy --schedule words.csv {OUT}", "--schedule-columns s,B,A"),
    Case(
        f"anneal J.npy --schedule bare.csv {OUT} --schedule-columns s,A",
        "give each a word",
        "--schedule-columns s,A,B,-",
    ),
    Case(
        f"anneal J.npy {OUT} --schedule-columns s,A,B",
        "leave --schedule-columns out",
        "~--schedule-columns",
    ),
    Case(
        f"anneal J.npy --schedule back.csv {OUT}", "--initial-states", "--initial-states ones.csv"
    ),
    Case(f"anneal J.npy --initial-states states.csv {OUT} --reads 5", "--reads 2"),
    Case(f"anneal J.npy {OUT} --pause x", "0.4:0.5", "--pause 0.4:0.5"),
    Case(f"anneal J.npy {OUT} --pause 0.4", "0.4:0.5", "--pause 0.4:0.5"),
    Case(f"anneal J.npy {OUT} --constraints x", "0,0.5,4", "--constraints 0,0.5,4"),
    Case("decode mixed.csv --qubits 0,1,2", "leave it out", "~--qubits"),
    Case("compile cubic.terms --shape big", "8x8", "--shape 8x8"),
    Case("compare mixed.csv --target best", "+--+", "--target +-+"),
    Case(
        "compare mixed.csv --problem J.npy --target 110",
        "--target=--+",
        "!compare mixed.csv --problem J.npy --target=--+",
    ),
    Case("compare zeros.json --bit-order qiskit --target +++ --decoder plus:f", "--gauge"),
    Case("decode ones.csv", "--values bits"),
    Case("decode mixed.csv --values bits", "--values says bits", "~--values"),
    Case("decode gaps.csv", "--empty-is-lost"),
    Case("decode named.csv --bit-order qiskit", "leave it out", "~--bit-order"),
    Case("decode counts.json", "--bit-order qiskit"),
    Case("decode counts.json --bit-order qiskit --values spins", "leave --values out", "~--values"),
    Case("decode numbers.json --bit-order qiskit", "--width", "--width 3"),
    Case("decode numbers.json --bit-order qiskit --width 1", "--width", "--width 3"),
    Case("decode digits.json --bit-order qiskit --width 6", "--keys decimal"),
    Case("decode digits.json --bit-order qiskit --width 6", "--keys bits"),
    Case("decode mixed.csv --width 6", "--width says 6", "--width 3"),
    Case("decode shot.b8", "--width", "--width 3"),
    Case("decode wide.b8 --width 3", "--width", "--width 6"),
    Case(
        "decode results.json --bit-order qiskit",
        "--result-number, from 1 to 2",
        "--result-number 2",
    ),
    Case("decode mixed.csv --result-number 2", "leave --result-number out", "~--result-number"),
    Case("decode inverted.csv", "--values inverted-spins"),
    Case("decode reversed.txt", "--bit-order qiskit"),
    Case("decode halves.txt --bit-order as-written", "--registers 2,1"),
    Case("decode extra.json --bit-order qiskit", "--registers, from 1", "--registers 2"),
    Case("decode idle.json --bit-order qiskit", "--registers 1"),
    Case("decode extra.json --bit-order qiskit --registers 2,2", "at most once", "--registers 2"),
    Case("decode mixed.csv --registers 1", "leave --registers out", "~--registers"),
    Case("decode maybe.txt", "--bit-order qiskit"),
    Case("decode model.json", "give it as --problem", "!decode mixed.csv --problem model.json"),
    Case("decode own.parquet --problem model.json", "leave --problem out", "~--problem"),
    Case("decode own.parquet --layout three.layout", "leave --layout out", "~--layout"),
    Case("decode mixed.csv --vartype spin", "--problem; give one", "--problem J.npy"),
    Case("compare flips.parquet", "--where p=0.1"),
    Case("compare flips.parquet --where 0.1", "p=0.2", "--where p=0.2"),
    Case("compare mixed.csv --where p=0.1", "leave --where out", "~--where"),
    Case("compare own.parquet --where p=0.1", "leave --where out", "~--where"),
    Case("decode mixed.csv --plot a.gif", ".png", "--plot a.png"),
    Case(
        "decode mixed.csv --decoder bp --error-rate 0.1 --error-rates ones.csv",
        "give one",
        "~--error-rates",
    ),
]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """A function from a command to what it complains of, which is empty if all is well."""
    folder = tmp_path_factory.mktemp("advice")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    np.save(folder / "J.npy", [[0, 1, 1], [1, 0, -1], [1, -1, 0]])
    flips = {"p": np.array([0.1, 0.2]), "readout": parquet.as_bytes(np.zeros((2, 1), np.uint64), 3)}
    parquet.write(folder / "flips.parquet", "readouts", {"spins": 3}, [flips])

    @cache
    def complaints(command):
        with (
            pytest.MonkeyPatch.context() as patch,
            warnings.catch_warnings(record=True, action="always") as caught,
        ):
            patch.chdir(folder)
            patch.setattr(sys, "argv", ["paritylab", *shlex.split(command)])
            patch.setattr(warnings, "formatwarning", warnings.formatwarning)
            patch.setattr(signal, "signal", lambda *_: None)
            with pytest.raises(SystemExit) as ending:
                main()
        errors = [str(ending.value.__context__)] * bool(ending.value.code)
        return "\n".join([*errors, *(str(w.message) for w in caught if w.category is UserWarning)])

    assert not complaints("anneal J.npy --out own.parquet")
    complaints.folder = folder
    return complaints


def followed(case):
    typed = case.typed or case.cure
    if typed.startswith("!"):
        return typed[1:]
    option = typed.split()[0].lstrip("~")
    rest = re.sub(rf" {option}( [^-]\S*)?(?= |$)", "", case.command)
    return rest if typed.startswith("~") else f"{rest} {typed}"


pytestmark = pytest.mark.xdist_group("advice")


@pytest.mark.parametrize("case", CASES, ids=followed)
def test_on_the_command_line(run, case):
    assert case.cure in run(case.command)
    assert run(followed(case)) == ""


def config_complaints(command):
    """The same problem, as the key `problem`."""
    path, *words = (
        command.removeprefix("solve ").removeprefix("decode states.csv --problem ").split()
    )
    text = (
        " ".join(words)
        .replace("--maximize", "--maximize true")
        .replace("--minimize", "--maximize false")
    )
    keys = {key.replace("-", "_"): value for key, value in re.findall(r"--(\S+) (\S+)", text)}
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            own_encoding(load_config({"problem": {"path": path, **keys}}).problem)
        except pl.InputError as error:
            return str(error), keys
    return "\n".join(str(warning.message) for warning in caught), keys


@pytest.mark.parametrize("case", PROBLEM_CASES, ids=followed)
def test_in_the_config(run, case, monkeypatch):
    monkeypatch.chdir(run.folder)
    (message, before), (left, after) = map(config_complaints, (case.command, followed(case)))
    assert message.startswith("config key problem: ") and not left
    assert "--" not in message and "=" not in message
    for key, value in after.items() - before.items():
        assert f"`{key}: {value}`" in message or f"`{key}`" in message


def test_every_message_that_names_an_option_has_a_case(run):
    """Not those about Snakemake's own options, which tests/workflow follows."""
    said, missing = "\n".join(run(case.command) for case in CASES), []
    package = ROOT / "src/paritylab"
    for path in sorted(set(package.rglob("*.py")) - set(package.glob("pipeline/**/*.py"))):
        tree = ast.parse(path.read_text("utf-8"))
        helps = (
            n for n in ast.walk(tree) if isinstance(n, ast.Call) and ast.unparse(n.func) == "Option"
        )
        docstrings = (
            n
            for n in ast.walk(tree)
            if isinstance(n, ast.Expr) and isinstance(n.value, ast.Constant)
        )
        others = {inner for node in (*helps, *docstrings) for inner in ast.walk(node)}
        for node in set(ast.walk(tree)) - others:
            text = node.value if isinstance(node, ast.Constant) else None
            if (
                isinstance(text, str)
                and re.search(r"(^| )--[a-z].* | --[a-z]", text)
                and text not in said
            ):
                missing.append(f"{path.name}: {text}")
    assert [text for text in missing if not text.startswith("wording.py")] == []
