"""Say in words which values a config key takes, for errors and for the table of keys."""

from typing import Any

JsonSchema = dict[str, Any]


def _limits(schema: JsonSchema) -> str:
    def spelt(key: str) -> str:
        value = schema[key]
        return f"{int(value):,}" if value == int(value) else f"{value:g}"

    words = {
        "minimum": "from",
        "exclusiveMinimum": "above",
        "maximum": "to" if "minimum" in schema else "and up to",
        "exclusiveMaximum": "and below",
    }
    return "".join(f" {word} {spelt(key)}" for key, word in words.items() if key in schema)


def _describe(schema: JsonSchema, whole: JsonSchema, many: bool = False) -> str:
    if "$ref" in schema:
        return _describe(whole["$defs"][schema["$ref"].rpartition("/")[2]], whole, many)
    if "x-wanted" in schema:
        return schema["x-wanted"]
    if "anyOf" in schema:
        return ", or ".join(_describe(choice, whole) for choice in schema["anyOf"])
    if schema["type"] == "array":
        least, most = schema["minItems"], schema["maxItems"]
        count = f"{most:,}" if least == most else f"{least} to {most:,}"
        items = _describe(schema["items"], whole, many=True)
        return f"{'lists' if many else 'a list'} of {count} {items}"
    if schema["type"] == "null":
        return "null"
    noun = {"integer": "whole number", "number": "number", "string": "name"}[schema["type"]]
    return (f"{noun}s" if many else f"a {noun}") + _limits(schema)


def wanted_value(schema: JsonSchema, key: str) -> str:
    """Complete the sentence "Give ...". A type may supply its own words, as ``x-wanted``."""
    return _describe(schema["properties"][key], schema)
