"""The config: its checks, its spellings, and what is written from its types."""

import jsonschema
import pytest
import yaml
from running import ROOT

from paritylab import InputError
from paritylab.pipeline.config.files import read_config
from paritylab.pipeline.config.loading import load_config
from paritylab.pipeline.config.reference import written_files
from paritylab.studies.landscape.study import Landscape


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"betas": []}, "betas"),
        ({"betas": [1, float("nan")]}, "betas: nan is not a finite"),
        ({"gammas": [".inf"]}, "gammas"),
        ({"gammas": [-1]}, "gammas"),
        ({"gammas": ["0,5"]}, "gammas"),
        ({"chains": 2.5}, "chains"),
        ({"chains": True}, "chains"),
        ({"chains": None}, "chains"),
        ({"steps": "1e12"}, "steps"),
        ({"steps": 20}, "burn_in"),
        ({"stride": 2}, "period 2"),
        ({"betas": list(range(500)), "gammas": list(range(500))}, "limit of 40,000"),
        ({"point_a": [1]}, "point_a"),
        ({"results": "a{b}"}, "braces"),
        ({"results": "a<b>"}, "placeholders"),
        ({"chains": 0}, "chains: 0 is not allowed. Give a whole number from 1 to 1,000,000"),
        ({"flip_rates": [0.5]}, "Give a list of 1 to 100 numbers above 0 and below 0.5"),
        ({"qac_betas": list(range(500)), "qac_gammas": list(range(500))}, "qac_betas and qac_gam"),
        ({"decoders": [{"name": "mvd", "label": "=1"}]}, "decoders.label"),
        ({"decoders": ["mvd", "MVD"]}, "twice"),
        ({"decoders": ["nearst"]}, "did you mean nearest"),
        ({"decoders": [{"name": "mvd", "rounds": 2}]}, "no option"),
        ({"decoders": ["no_such_module:f"]}, "no_such_module:f cannot be loaded"),
        ({"problem": {"format": "rudy"}}, "path"),
        ({"problem": "a.txt"}, "path: FILE"),
        ({"problem": {"path": "a", "format": "rudy", "maximise": True}}, "did you mean maximize"),
    ],
)
def test_a_bad_value_is_refused_by_its_key(config, message):
    with pytest.raises(InputError, match=message):
        Landscape(load_config(config), str)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_config_reads_alike_however_it_is_saved(tmp_path, encoding):
    path = tmp_path / "config.yaml"
    path.write_bytes("# é\r\nBetas:\r\n\t- 1e-3\r\n\t- 2\r\n\r\nCHAINS: '5'\r\n".encode(encoding))
    assert load_config(read_config(path)) == load_config({"betas": [2.0, 0.001], "chains": 5})


@pytest.mark.parametrize(
    ("text", "line"), [("seed: 1\nchains: 2\nseed: 3\n", 3), ("a: [1\nb: 2", 2)]
)
def test_broken_yaml_is_refused_with_its_line(tmp_path, text, line):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=f"c.yaml, line {line}"):
        read_config(tmp_path / "c.yaml")


def test_options_and_problems_read_in_any_spelling():
    values = load_config(
        {
            "problem": {"Path": 5, "format": " RUDY", "maximize": "No", "optimum": "1e1"},
            "decoders": {"Name": "m:f", "Rounds": "3", "weights": ["0.5", "x"], "fast": "True"},
            "point_a": "None",
            "results": 7,
        }
    ).values
    assert values["problem"] == {"path": "5", "format": "rudy", "maximize": False, "optimum": 10}
    assert values["decoders"] == [{"name": "m:f", "rounds": 3, "weights": [0.5, "x"], "fast": True}]
    assert (values["point_a"], values["results"], values["window"]) == (None, "7", 256)


def test_the_schema_and_the_table_of_keys_are_those_of_the_types():
    for path, text in written_files(ROOT).items():
        assert path.read_text("utf-8") == text, "run make schema"


@pytest.mark.parametrize("name", ["config", "quick", "cluster", "problem"])
def test_the_written_schema_takes_our_configs_and_refuses_a_bad_one(name):
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text("utf-8"))
    config = yaml.safe_load((ROOT / f"config/{name}.yaml").read_text("utf-8"))
    jsonschema.validate(config, schema)
    for wrong in ({"chains": 0}, {"flip_rates": [0.5]}, {"point_a": [1]}, {"chain": 1}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(config | wrong, schema)
