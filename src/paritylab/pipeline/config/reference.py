"""``make schema``: write the config's JSON schema and its table of keys from the types."""

from pathlib import Path

import yaml

from paritylab.pipeline.config.allowed_values import JsonSchema, wanted_value
from paritylab.pipeline.config.loading import load_config, sections
from paritylab.pipeline.project import PROJECT
from paritylab.support.atomic import write_bytes

_NOTE = "Written by `make schema`, from the types in each study's config.py."


def _schema() -> JsonSchema:
    parts = [kind.model_json_schema() for kind in sections()]
    keys = {key: value for part in parts for key, value in part["properties"].items()}
    for value in keys.values():
        value.pop("title", None)
        value["description"] = " ".join(value["description"].split())
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "type": "object",
        "additionalProperties": False,
        "properties": {key: keys[key] for key in load_config({}).values},
        "$defs": {name: value for part in parts for name, value in part.get("$defs", {}).items()},
    }


def written_files() -> dict[Path, str]:
    """What the two files should hold. The text above the table stays as it is."""
    schema, readme = _schema(), PROJECT / "config/README.md"
    rows = [
        f"| `{key}` | {value['description']} | {wanted_value(schema, key)} |\n"
        for key, value in schema["properties"].items()
    ]
    marker = f"<!-- {_NOTE} -->\n"
    table = "".join([marker, "| key | meaning | values |\n| --- | --- | --- |\n", *rows])
    text = yaml.safe_dump(schema, sort_keys=False, allow_unicode=True, width=100)
    return {
        PROJECT / "workflow/schemas/config.schema.yaml": f"# {_NOTE}\n{text}",
        readme: readme.read_text("utf-8").partition(marker)[0] + table,
    }


if __name__ == "__main__":
    for path, text in written_files().items():
        write_bytes(path, text.encode())
