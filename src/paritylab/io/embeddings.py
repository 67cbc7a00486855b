"""Read a minor embedding or a solver's properties as Ocean's users save them: JSON, or printed."""

from os import PathLike
from pathlib import Path
from typing import Any

from paritylab.io.text.files import read_document
from paritylab.io.text.literals import parse_literal
from paritylab.placing.working_graphs import properties_of
from paritylab.support.errors import InputError


def read_embedding(path: str | Path) -> dict[Any, Any]:
    chains = parse_literal(path, read_document(path))
    if not isinstance(chains, dict):
        raise InputError(f'{path} holds no embedding; write one like {{"a": [12, 40], "b": [7]}}')
    return chains


def given_working_graph(given: Any) -> Any:
    """Read the properties if a user's ``working_graph`` names a file. Anything else stays."""
    if not isinstance(given, str | PathLike):
        return given
    document = parse_literal(str(given), read_document(str(given)))
    try:
        return properties_of(document)
    except InputError as error:
        raise InputError(f"{given}: {error}") from None


def given_request(embedding: Any) -> Any:
    """Read the chains if a user's ``embedding`` names a file. A kind or a dictionary stays."""
    is_file = isinstance(embedding, str) and (Path(embedding).suffix or Path(embedding).is_file())
    return read_embedding(embedding) if is_file or isinstance(embedding, PathLike) else embedding
