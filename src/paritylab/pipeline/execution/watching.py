"""Note which files a user's decoder reads while a job runs, through Python's audit events.

A worker runs many jobs, and a decoder may load its data only in the first. So each decoder keeps
one record for the life of the process. It also keeps its own copies of the user's modules, so that
it cannot use data that a shared helper loaded for another decoder.
"""

import ast
import os
import site
import sys
import sysconfig
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import source_from_cache
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import Any

from paritylab.io.stored.receipts import Read, ReadKind
from paritylab.kernels.cache import cache_folder
from paritylab.pipeline.freshness.description import Description
from paritylab.pipeline.freshness.named_code import users_entries
from paritylab.pipeline.freshness.reads import MISSING, WHOLE_PACKAGE, read_now
from paritylab.pipeline.project import PACKAGE
from paritylab.support.digest import SOURCE_ROOT

_SYSTEM = ("/proc", "/sys", "/etc", "/usr/lib", "/usr/lib64", "/usr/share")
# A file of this kind may be a log that only other jobs write, so its name alone does not count.
_LOG_ENDINGS = (".log", ".out", ".txt")
_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_EXCL
_KINDS: dict[str, ReadKind] = {
    "open": "data",
    "sqlite3.connect": "data",
    "ctypes.dlopen": "data",
    "os.listdir": "folder",
    "os.scandir": "folder",
}
# Python itself lists the folders on its path, to find modules and installed packages.
_SEARCHING_THE_PATH = ("importlib", "_frozen_importlib", "pkgutil", "pkg_resources")


@cache
def _library_folders() -> tuple[str, ...]:
    """List the folders whose files are no part of a result, each with a final slash."""
    folders = [*_SYSTEM, *site.getsitepackages(), site.getusersitepackages(), cache_folder()]
    folders += [sysconfig.get_path(name) for name in ("stdlib", "platstdlib")]
    folders += [PACKAGE, SOURCE_ROOT / "paritylab", os.path.dirname(os.__file__)]
    elsewhere = (Path(folder) for folder in sys.path if os.path.abspath(folder) != os.getcwd())
    folders += [folder for folder in elsewhere if any(folder.glob("*.dist-info"))]
    prefixes = (f"{os.path.abspath(folder)}/" for folder in folders if folder)
    return tuple(prefix for prefix in prefixes if not f"{os.getcwd()}/".startswith(prefix))


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts(part)


def _texts_in_source(path: str) -> list[str]:
    with suppress(OSError, SyntaxError, ValueError):
        nodes = ast.walk(ast.parse(Path(path).read_bytes()))
        return [text for n in nodes if isinstance(n, ast.Constant) for text in _texts(n.value)]
    return []


class _Record:
    """The files that one decoder has read and written in this process, by absolute paths."""

    def __init__(self, packages: Iterable[str]) -> None:
        self.reads: dict[str, Read] = {}
        self.written: set[str] = set()
        self.modules: dict[str, ModuleType] = {}
        self.python_path = list(sys.path)
        self.jobs_own: set[str] = set()
        self._libraries = _library_folders()
        self._installed = tuple(map("".join, product(self._libraries, packages, ("/", ".py"))))
        self._scanned: set[str] = set()

    def is_users(self, path: str) -> bool:
        """Tell whether a file is the user's. An installed decoder owns its package's files."""
        return path.startswith(self._installed) or not f"{path}/".startswith(self._libraries)

    def note(self, name: str | bytes | os.PathLike[str], kind: ReadKind, flags: int = 0) -> None:
        path = os.path.abspath(os.fsdecode(name))
        if "/__pycache__" in path:
            if flags & _WRITING or not path.endswith(".pyc"):
                return
            path = source_from_cache(path)
        if not self.is_users(path) or path in self.jobs_own:
            return
        if flags & _WRITING:
            self.written.add(path)
            if path in self.reads and self.reads[path].digest == MISSING:  # The file is a cache.
                del self.reads[path]
        elif path not in self.reads and path not in self.written:
            is_special = os.path.exists(path) and not os.path.isfile(path)
            if kind == "folder" or not is_special:
                self.reads[path] = read_now(path, "code" if path.endswith(".py") else kind)

    def note_named_files(self, options: Iterable[str]) -> None:
        """Note each file that a string names, since compiled libraries open files unseen."""
        names = set(options)
        for path in [path for path, read in self.reads.items() if read.kind == "code"]:
            if path not in self._scanned:
                self._scanned.add(path)
                texts = _texts_in_source(path)
                names.update(texts, (os.path.join(os.path.dirname(path), text) for text in texts))
        for name in sorted(filter(os.path.isfile, names)):
            if not name.endswith(_LOG_ENDINGS):
                self.note(name, "data")

    def take_modules(self, before: set[str]) -> None:
        """Take the user's newly loaded modules out of ``sys.modules``, until the next job."""
        for name in sys.modules.keys() - before:
            namespace = getattr(sys.modules[name], "__dict__", {})
            file = namespace.get("__file__")
            places = [file] if file else [*namespace.get("__path__", ())]
            if any(os.path.exists(p) and self.is_users(os.path.abspath(p)) for p in places):
                self.modules[name] = sys.modules[name]
                if file:
                    self.note(file, "data")
        for name in self.modules:
            sys.modules.pop(name, None)


class _Listener:
    """The process's one audit hook, which cannot be removed. It serves the current ``record``."""

    def __init__(self) -> None:
        self.record: _Record | None = None
        self.records: dict[str, _Record] = {}
        self._thread = threading.local()
        sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in _KINDS or self.record is None or getattr(self._thread, "is_busy", False):
            return
        name = arguments[0]
        kind = _KINDS[event]
        if kind == "folder":
            if sys._getframe(1).f_globals.get("__name__", "").startswith(_SEARCHING_THE_PATH):
                return
            name = "." if name is None else name
        self._thread.is_busy = True  # Taking a digest opens the file again.
        try:
            with suppress(TypeError, ValueError):  # A descriptor, or no name of a file.
                self.record.note(name, kind, arguments[2] if event == "open" else 0)
        finally:
            self._thread.is_busy = False


_listener = cache(_Listener)


def _for_receipt(reads: dict[str, Read], followed: Iterable[str]) -> dict[str, Read]:
    """Name the files from the current folder, so that a project can be moved.

    A file outside that folder is also named in full, since the decoder may use either name.
    ``followed`` holds the digests of the code that the job's key already covers.
    """
    named = {}
    known = set(followed)
    for path, read in sorted(reads.items()):
        relative = os.path.relpath(path)
        named[relative] = read
        if relative.startswith("../"):
            named[path] = read
        if read.kind == "code" and read.digest not in known:  # Its imports are not tracked.
            named[WHOLE_PACKAGE] = read_now(WHOLE_PACKAGE, "package")
    return named


@contextmanager
def watching_reads(job: Description, own_files: set[str]) -> Iterator[dict[str, Read]]:
    """Yield a dictionary that holds, once the block has ended, what the job's decoder has read.

    The job's inputs and outputs do not count, and nor do the paths that it adds to ``own_files``.
    """
    reads: dict[str, Read] = {}
    entries = users_entries(job.recipe.settings)
    if not entries:
        yield reads
        return
    listener = _listener()
    key = repr(entries)
    if key not in listener.records:
        packages = (entry["import_path"].partition(":")[0].split(".")[0] for entry in entries)
        listener.records[key] = _Record(packages)
    record = listener.records[key]
    before = set(sys.modules)
    python_path = list(sys.path)
    own = (path for files in (*job.inputs.values(), job.output_files) for path in files)
    own_files.update(map(os.path.abspath, own))
    record.jobs_own = own_files
    sys.modules.update(record.modules)
    sys.path[:] = record.python_path
    listener.record = record
    try:
        yield reads
    finally:
        listener.record = None
        record.take_modules(before)
        record.python_path = list(sys.path)
        sys.path[:] = python_path
    if record.modules:  # Other jobs only name the decoder, and do not run it.
        record.note_named_files(_texts(entries))
        reads |= _for_receipt(record.reads, job.recipe.files.values())
