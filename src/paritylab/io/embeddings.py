"""A minor embedding as Ocean's users save it: a dictionary of chains, as JSON or printed."""

from pathlib import Path
from typing import Any

from paritylab.io.text.files import read_document
from paritylab.io.text.literals import parse_literal
from paritylab.support.errors import InputError


def read_embedding(path: str | Path) -> dict[Any, Any]:
    chains = parse_literal(path, read_document(path))
    if not isinstance(chains, dict):
        raise InputError(f'{path} holds no embedding; write one like {{"a": [12, 40], "b": [7]}}')
    return chains
