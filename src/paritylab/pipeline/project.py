"""Where the workflow's own files are: inside an installed package, or around a checkout's."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
PROJECT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parent.parent
