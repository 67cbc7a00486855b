"""Write the config's JSON schema and the tables of keys and decoders, for ``make schema``."""

import sys
from pathlib import Path

import yaml

from paritylab.decoding.codes import Needs
from paritylab.decoding.registry import DECODERS
from paritylab.pipeline.config.allowed_values import JsonSchema, wanted_value
from paritylab.pipeline.config.loading import load_config, sections
from paritylab.pipeline.project import PROJECT
from paritylab.support.atomic import write_bytes
from paritylab.support.errors import InputError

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


def _with_decoders(page: str) -> str:
    """Regenerate the table that follows the marker in the page."""
    marker = "<!-- Written by `make schema`, from decoding/registry.py. -->\n"
    rows = ["| name | what it does | needs | uses | options |", "| --- " * 5 + "|"]
    for decoder in sorted(DECODERS, key=lambda d: -list(Needs).index(d.needs)):
        options = (f"`{k}`" if v is None else f"`{k}={v}`" for k, v in decoder.options.items())
        names = ", ".join(f"`{name}`" for name in decoder.names)
        cells = names, decoder.description, decoder.needs.value, decoder.sees.value
        rows.append(f"| {' | '.join(cells)} | {', '.join(options)} |")
    before, _, after = page.partition(marker)
    return before + marker + "\n".join(rows) + after[after.index("\n\n") :]


def written_files(checkout: Path = PROJECT) -> dict[Path, str]:
    """Return the content that each file should have. The text around a table is kept."""
    schema = _schema()
    readme = checkout / "config/README.md"
    rows = [
        f"| `{key}` | {value['description']} | {wanted_value(schema, key)} |\n"
        for key, value in schema["properties"].items()
    ]
    decoders = checkout / "docs/decoders.md"
    marker = f"<!-- {_NOTE} -->\n"
    table = "".join([marker, "| key | meaning | values |\n| --- | --- | --- |\n", *rows])
    text = yaml.safe_dump(schema, sort_keys=False, allow_unicode=True, width=100)
    return {
        checkout / "workflow/schemas/config.schema.yaml": f"# {_NOTE}\n{text}",
        readme: readme.read_text("utf-8").partition(marker)[0] + table,
        decoders: _with_decoders(decoders.read_text("utf-8")),
    }


if __name__ == "__main__":
    try:
        for path, text in written_files().items():
            write_bytes(path, text.encode())
    except InputError as error:
        sys.exit(f"paritylab: {error}")
