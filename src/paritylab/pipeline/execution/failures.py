"""Keep one line for each failed job until the end of the run. A cluster's nodes write here too."""

from contextlib import suppress

from paritylab.pipeline.project import STATE

_FILE = STATE / "failures"


def note(complaint: str) -> None:
    with suppress(OSError), open(_FILE, "a", encoding="utf-8") as file:
        print(complaint, file=file)


def forget() -> None:
    _FILE.unlink(missing_ok=True)


def noted() -> list[str]:
    return list(dict.fromkeys(_FILE.read_text("utf-8").splitlines())) if _FILE.is_file() else []
