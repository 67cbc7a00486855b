"""Digests of all the code that a module can run.

A digest changes only when the meaning of that code can have changed. It is the same on every
version of Python, and wherever the code is installed. If a module loads code in a way that cannot
be followed, its digest covers the whole package.
"""

import ast
import hashlib
import os
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from paritylab.support.references import References
from paritylab.support.syntax import meaning

SOURCE_ROOT = Path(__file__).resolve().parents[2]
_OURS, _LAZY_IMPORTS = "paritylab", "support/lazy_imports.py"
_DRAWING = _OURS + ".plotting.layouts"  # In one piece, this name would itself be followed.


def short_hash(data: str | bytes) -> str:
    """Return sixteen hexadecimal digits that identify ``data``."""
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()[:16]


@cache
def source_file(root: str, module: str) -> str | None:
    """Find the file of a module or a package, as a path within ``root``."""
    base = module.replace(".", "/")
    return next(
        (f for f in (f"{base}/__init__.py", f"{base}.py") if os.path.isfile(f"{root}/{f}")), None
    )


@cache
def _is_package(root: str, module: str) -> bool:
    return os.path.isdir(f"{root}/{module.replace('.', '/')}")


@cache
def _scan(root: str, file: str) -> tuple[str, References]:
    source = Path(root, file).read_bytes()
    package = file.split("/")[:-1]
    try:
        tree = ast.parse(source, file)
    except (SyntaxError, ValueError):  # Whatever imports it will say so.
        return short_hash(source), References(ast.Module([], []), package)
    return short_hash(meaning(tree, is_users=package[:1] != [_OURS])), References(tree, package)


@cache
def _may_draw(root: str, file: str) -> bool:
    """Tell whether a file names a drawing method of Layout, as an attribute or in a string."""
    try:
        nodes = list(ast.walk(ast.parse(Path(root, file).read_bytes())))
    except (SyntaxError, ValueError):
        return False
    words = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    return any(name in words or name in texts for name in ("draw", "_repr_png_"))


class Reach:
    """The source files that a module can run.

    ``files`` maps each file to its digest.

    The files of paritylab have names like ``decoding/copies.py``, and a user's files have names
    like ``./mine.py``. A user's files lie below the folder ``theirs``. If that folder also holds
    other libraries, only the files of ``package`` count.
    """

    def __init__(
        self, module: str, ours: Path = SOURCE_ROOT, theirs: Path | None = None, package: str = ""
    ) -> None:
        self._ours = str(ours)
        self._theirs = theirs and str(theirs)
        self._package = package
        self._found, self._whole = dict[str, str](), set[str]()
        self._pending = {(module, module == _OURS)}
        seen = set[tuple[str, bool]]()
        while self._pending:
            steps = self._pending - seen
            self._pending = set()
            seen |= steps
            for name, is_used in steps:
                self._follow(name, is_used)
        if not self._found:
            raise ModuleNotFoundError(f"no source file for {module}")
        self.files = dict(sorted(self._found.items()))

    def _cover(self, root: str, file: str) -> None:
        top, slash, rest = file.partition("/")
        name = rest if top == _OURS else f"./{file}"
        if name not in self._found:
            self._found[name], references = _scan(root, file)
            if name == _LAZY_IMPORTS:
                steps = references.steps if self._theirs else ()
                self._pending |= {step for step in steps if step[0] != _DRAWING}
                return
            self._pending |= references.steps
            if top != _OURS and _may_draw(root, file):
                self._pending.add((_DRAWING, True))
            if references.is_dynamic:
                self._cover_all(self._ours, _OURS)
                self._cover_all(root, top if slash else "")

    def _cover_all(self, root: str, package: str) -> None:
        """Add every file of a package. With no package, add the modules in the user's folder."""
        if package not in self._whole and (package or not self._package):
            self._whole.add(package)
            for path in Path(root).glob(f"{package}/**/*.py" if package else "*.py"):
                self._cover(root, path.relative_to(root).as_posix())

    def _follow(self, name: str, is_used: bool) -> None:
        """Add the modules along a dotted name, and follow the rest of the name to its origin."""
        top, *rest = name.split(".")
        root = self._ours if top == _OURS else self._theirs
        if not root or not top or (top != _OURS and self._package not in ("", top)):
            return
        module = ""
        rest = [top, *rest]
        references = None
        while rest and rest[0]:
            inner = f"{module}.{rest[0]}".lstrip(".")
            if not (file := source_file(root, inner)) and not _is_package(root, inner):
                break
            module = inner
            rest = rest[1:]
            references = _scan(root, file)[1] if file else None
            if file and module != _OURS:  # The top module has only the version and lazy names.
                self._cover(root, file)
        if not rest and is_used and _is_package(root, module):
            self._cover_all(root, top)  # A package is handed on, so any of it may be used.
        elif references and not rest and is_used:
            self._pending |= {(origin, True) for own in references.bound.values() for origin in own}
        elif references and rest and rest[0] not in ("*", "__version__"):
            origins = references.origins(rest[0])
            if references.is_lazy and not origins:
                self._cover_all(root, top)
            for origin in origins - {f"{module}.{rest[0]}"}:
                self._pending.add((".".join([origin, *rest[1:]]), is_used))


@cache
def code_files(module: str) -> Mapping[str, str]:
    """Return the digest of each file that one of paritylab's modules can run."""
    return Reach(module).files


def import_path_of(definition: Callable[..., object]) -> str:
    """Name a function as ``module:name``. A job's digest follows such names in its settings."""
    return f"{definition.__module__}:{definition.__name__}"


def joint_digest(files: Mapping[str, str]) -> str:
    return short_hash(" ".join(f"{name} {files[name]}" for name in sorted(files)))


def code_digest(module: str) -> str:
    return joint_digest(code_files(module))
