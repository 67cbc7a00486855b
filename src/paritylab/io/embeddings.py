"""Read a minor embedding as Ocean's users save it: a dictionary of chains, as JSON or printed."""

from os import PathLike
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


def given_request(embedding: Any) -> Any:
    """Read the chains if a user's ``embedding`` names a file. A kind or a dictionary stays."""
    is_file = isinstance(embedding, str) and (Path(embedding).suffix or Path(embedding).is_file())
    return read_embedding(embedding) if is_file or isinstance(embedding, PathLike) else embedding
