"""A receipt says which code and settings made a job's outputs. It is written after all of them.

Receipts live with the results, so they outlast Snakemake's own records.
"""

import json
from pathlib import Path
from typing import Any

from paritylab.support.atomic import write_bytes

FORMAT_VERSION = 1


def receipt_path(results: str, first_output: str) -> str:
    return f"{results}/provenance/{Path(first_output).relative_to(results)}.json"


def write_receipt(path: str, key: str, outputs: list[str], provenance: dict[str, Any]) -> None:
    receipt = {"format": FORMAT_VERSION, "key": key, "outputs": outputs, **provenance}
    write_bytes(path, json.dumps(receipt, indent=1).encode())


def read_receipt(path: str) -> dict[str, Any]:
    """The receipt, or nothing if it is missing or damaged."""
    try:
        receipt = json.loads(Path(path).read_bytes())
    except (OSError, ValueError):
        return {}
    return receipt if isinstance(receipt, dict) else {}
