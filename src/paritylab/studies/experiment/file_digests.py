"""Digests of a user's files, which are kept between runs so that planning reads no shots."""

import json
from collections.abc import Iterable
from contextlib import suppress

from paritylab.io.stored.receipts import content_digest
from paritylab.pipeline.freshness.reads import file_stamp
from paritylab.pipeline.project import STATE
from paritylab.studies.experiment.settings import UNREADABLE
from paritylab.support.atomic import write_bytes

_KEPT = STATE / "digests.json"


def file_digests(paths: Iterable[str]) -> dict[str, str]:
    """Give each file's digest. A file is read only if its status has changed since last time."""
    kept: dict[str, str] = {}
    with suppress(OSError, ValueError, TypeError):
        kept = dict(json.loads(_KEPT.read_bytes()))
    now = {}
    digests = {}
    for path in set(paths):
        key = f"{file_stamp(path)} {path}"
        try:
            digests[path] = now[key] = kept.get(key) or content_digest(path)
        except OSError:
            digests[path] = UNREADABLE
    if now.keys() - kept.keys():
        others = {key: own for key, own in kept.items() if key.split(" ", 4)[-1] not in digests}
        with suppress(OSError):
            write_bytes(_KEPT, json.dumps(others | now).encode())
    return digests
